import { InputError } from '../../support/errors.js';
import { isObject, type Json, type JsonObject, setMember, toPointer } from '../../support/json.js';
import type { Cursor } from '../cursor.js';
import { MAX_DEPTH, TOO_DEEP } from '../limits.js';
import { isData, NAME_MAPS } from '../refs/find-links.js';

/** What a value is, as far as the meaning of a `$ref` in it depends on that. */
type Role =
  | 'object'
  | 'names'
  | 'data'
  | 'path items'
  | 'callbacks'
  | 'links'
  | 'link'
  | 'path item'
  | 'schemas'
  | 'schema'
  | 'in schema';

const ROLES_BY_KEY = new Map<string, Role>([
  ['paths', 'path items'],
  ['webhooks', 'path items'],
  ['pathItems', 'path items'],
  ['callbacks', 'callbacks'],
  ['links', 'links'],
  ['security', 'data'],
  ['schemas', 'schemas'],
  ['schema', 'schema'],
]);
const ROLES_OF_MEMBERS: Partial<Record<Role, Role>> = {
  names: 'object',
  data: 'data',
  callbacks: 'path items',
  links: 'link',
  link: 'data',
  'path items': 'path item',
  schemas: 'schema',
  schema: 'in schema',
  'in schema': 'in schema',
};

/** A description as one document, in which every reference is a plain pointer. What other files hold is copied to where it is first used. */
export class BundledDocument {
  readonly document: Json;
  /** The outermost schemas, and those that schemas refer to. */
  readonly schemas: Cursor[] = [];
  /** The references that stand for one whole object, and may only describe it. */
  readonly references: Cursor[] = [];
  /** The objects with a `$ref` that is not linked: it leads nowhere, or it is example data. */
  readonly unlinked: Cursor[] = [];
  private readonly copied = new Map<unknown, string[]>();

  /** Since 3.1 the keywords beside a schema's `$ref` count. Those beside a path item's always did. */
  constructor(
    private readonly root: Cursor,
    private readonly schemasHaveSiblings: boolean,
  ) {
    this.document = this.copy(root, [], 'object', 0);
  }

  private copy(at: Cursor, path: string[], role: Role, depth: number): Json {
    const { value, target } = at;
    if (depth > MAX_DEPTH) throw new InputError(TOO_DEEP, at.location);
    if (role === 'schema') this.schemas.push(at);
    const copyOf = (child: Cursor): Json => this.copy(child, [...path, child.key], roleOf(child, role), depth + 1);
    if (Array.isArray(value)) return at.items().map(copyOf);
    if (!isObject(value)) return typeof value === 'bigint' ? Number(value) : (value ?? null);
    const isSchema = role === 'schema' || role === 'in schema';
    const isReference = at.text('$ref') !== undefined;
    let object: JsonObject = {};
    if (isReference && target) {
      if (isSchema) this.schemas.push(target);
      else if (role !== 'path item') this.references.push(at);
      const hasSiblings = isSchema ? this.schemasHaveSiblings : role === 'path item';
      const referred = this.refer(target, path, role, depth);
      if (!hasSiblings || !isObject(referred)) return referred;
      object = referred;
    } else if (isReference) this.unlinked.push(at);
    // An `$id` would move the base of the pointers.
    const members = at
      .members()
      .filter(({ key, value }) => typeof value !== 'string' || (key !== '$ref' && key !== '$id'));
    for (const member of members) setMember(object, member.key, copyOf(member));
    return object;
  }

  private refer(target: Cursor, path: string[], role: Role, depth: number): Json {
    const home = target.source === this.root.source ? target.segments : this.copied.get(target.value);
    if (home) return { $ref: `#${encodeURI(toPointer(home)).replaceAll('#', '%23')}` };
    this.copied.set(target.value, path);
    return this.copy(target, path, role, depth + 1);
  }
}

function roleOf({ key, value, parent }: Cursor, outer: Role): Role {
  const isItem = Array.isArray(parent?.value);
  if (outer === 'path items' && key.startsWith('x-')) return 'data';
  const fixed = ROLES_OF_MEMBERS[outer];
  if (fixed || isItem) return fixed ?? 'object';
  if (isData(key, value ?? null)) return 'data';
  return ROLES_BY_KEY.get(key) ?? (NAME_MAPS.has(key) ? 'names' : 'object');
}
