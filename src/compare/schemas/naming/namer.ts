import type { Cursor } from '../../../load/cursor.js';
import { alternativesOf } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import { both } from '../../../support/both.js';
import { byText, groupBy, isDefined, remember, sole, uniqueBy } from '../../../support/collections.js';
import type { Context } from '../../context.js';
import type { Subject } from '../../subject.js';
import type { Edge, Pair, SchemaEdit, Use } from '../graph/pair.js';
import { climb } from '../graph/ways.js';
import { type ComponentPath, componentPathOf } from './component-paths.js';

/** A path from a named schema that both versions have. `entry` is the edge that leaves that schema towards the edit. */
interface InSchema {
  schema: string;
  oldName: string;
  path: string;
  entry?: Edge;
}

/** A path from a body or a parameter. */
interface InMessage {
  use: Use;
  path: string;
  entry?: undefined;
}

type NamedPath = InSchema | InMessage;

export interface Naming {
  subject: Subject;
  anchor?: string;
  /** The ways to the edit that belong to its other names. */
  otherWays: Set<Edge | Use>;
  /** The edge that leads straight to the edited schema. */
  entry?: Edge;
}

/** When more places than this switch to another schema, they are one change, named after the first. */
const MAX_NAMES = 30;

/**
 * Names an edit by its path from the nearest schema that both versions have, or else from the body or parameter.
 * Change ids hash these names.
 */
export class Namer {
  private readonly known = new Map<Pair, InSchema[]>();

  constructor(private readonly context: Context) {}

  /** The named schemas that hold a pair in both versions. */
  schemasOf(pair: Pair): string[] {
    return this.ownPaths(pair).map(({ schema }) => schema);
  }

  /** Usually one name. But two fields that both switch from `Cat` to `Dog` share a pair, and are an edit each. */
  names(pair: Pair, edit: SchemaEdit): Naming[] {
    const suffix = edit.field === undefined ? '' : `.${edit.field}`;
    const own = this.pathOfEdit(pair, edit);
    const all = own ? [own] : this.nearestPaths(pair);
    const groups = [...groupBy(all, sortKey).values()];
    if (groups.length === 0) return [{ subject: { kind: 'schema' }, otherWays: new Set() }];
    return (groups.length > MAX_NAMES ? [all] : groups).map((group) => {
      const [first] = group as [NamedPath];
      const anchor = 'schema' in first ? `schema ${first.oldName}` : first.use.anchor;
      const shown = 'schema' in first && !first.path && !suffix ? (this.onlyUser(pair) ?? first) : first;
      const others = group.length === all.length ? [] : all.filter((other) => !group.includes(other));
      return {
        subject: subjectAt(shown, suffix),
        anchor: anchor && anchor + first.path + suffix,
        otherWays: new Set(others.flatMap((other) => ('use' in other ? other.use : (other.entry ?? [])))),
        entry: first.entry?.child === pair ? first.entry : undefined,
      };
    });
  }

  /** Where the edit is written, so that an edit to a base schema is one change for all that extend it. */
  private pathOfEdit(pair: Pair, edit: SchemaEdit): InSchema | undefined {
    const ownerOf = (at: Cursor | undefined): Cursor | undefined =>
      edit.field === undefined ? at?.parent : at?.parent?.parent;
    const written = [edit.owner, ownerOf(edit.new), ownerOf(edit.old)]
      .filter(isDefined)
      .map(componentPathOf)
      .filter(isDefined);
    const shared = [
      ...this.ownPaths(pair),
      ...(edit.owner && pair.innerUnions ? this.pathsInBoth(pair.innerUnions) : []),
    ];
    const find = ({ schema, path }: ComponentPath): InSchema | undefined =>
      shared.find((one) => one.path === path && (one.schema === schema || one.oldName === schema));
    return written.map(find).find(isDefined);
  }

  private ownPaths(pair: Pair): InSchema[] {
    return remember(this.known, pair, () => this.pathsInBoth(pair.parts));
  }

  private pathsInBoth(versions: Pair['parts']): InSchema[] {
    const paths = both(versions, (parts) => parts.map(({ at }) => at && componentPathOf(at)).filter(isDefined));
    const present = paths[1].map(({ schema, path }) => schema + path);
    return paths[0]
      .map(({ schema, path }) => ({ schema: this.context.renames.get(schema) ?? schema, oldName: schema, path }))
      .filter(({ schema, path }) => present.includes(schema + path));
  }

  /** Each way up ends at the first named schema. `skipsOwn` looks past the one that the pair itself is. */
  private nearestPaths(start: Pair, skipsOwn = false): NamedPath[] {
    const found: NamedPath[] = [];
    const seen = new Set<Pair>();
    climb(start, ({ pair, path, down }) => {
      if (skipsOwn && !down) return true;
      const [named] = this.ownPaths(pair);
      if (named) found.push({ ...named, path: named.path + path, entry: down?.edge });
      if (named || seen.has(pair)) return false;
      seen.add(pair);
      for (const use of pair.uses) found.push({ use, path });
      return true;
    });
    return found.sort((a, b) => byText(sortKey(a), sortKey(b)));
  }

  /** A named string or number that only one field uses is known to clients as that field. */
  private onlyUser(pair: Pair): NamedPath | undefined {
    if (alternativesOf(pair.schemas[1]).some((alternative) => alternative.kinds & Kind.object)) return undefined;
    const direct = pair.uses.filter((use) => use.route).map((use) => ({ use, path: '' }));
    return sole(uniqueBy([...this.nearestPaths(pair, true), ...direct], sortKey));
  }
}

function sortKey(named: NamedPath): string {
  if ('schema' in named) return named.schema + named.path;
  const { subject } = named.use;
  return `~${subject.kind} ${subject.in} ${subject.name}${named.path} ${subject.error}`;
}

function subjectAt(named: NamedPath, suffix: string): Subject {
  const path = named.path + suffix;
  const field = path.replace(/^\./, '');
  if ('schema' in named) {
    const { schema } = named;
    return path ? { kind: 'field', name: schema + path, schema, field } : { kind: 'schema', name: schema, schema };
  }
  const { subject } = named.use;
  if (!path) return subject;
  return subject.kind === 'body'
    ? { kind: 'field', name: field, field, via: subject.via, error: subject.error }
    : { ...subject, name: subject.name + path };
}
