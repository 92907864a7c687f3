import type { Cursor } from '../load/cursor.js';
import type { Gap } from '../load/gaps.js';
import type { Spec } from '../load/spec.js';
import { SchemaReader, type Side } from '../schema/read/reader.js';
import type { Schema } from '../schema/schema.js';
import type { Both } from '../support/both.js';
import { remember, uniqueBy } from '../support/collections.js';
import type { Notice } from '../support/errors.js';
import { type Operation, operationsOf } from './operation.js';
import type { Dialect } from './types.js';

const SWAGGER_SECTIONS = {
  schemas: 'definitions',
  parameters: 'parameters',
  responses: 'responses',
  securitySchemes: 'securityDefinitions',
} as const;

/** One description, the same whether it is Swagger 2.0 or OpenAPI 3.0, 3.1 or 3.2. Details are read on first use. */
export class Api implements Dialect {
  readonly root: Cursor;
  readonly info: Cursor;
  readonly isSwagger: boolean;
  /** Whether `$ref` hides the constraints beside it, as before 3.1. */
  readonly isLegacy: boolean;
  readonly notices: Notice[];
  readonly gaps: readonly Gap[];
  /** Endpoints, then webhooks. */
  readonly operations: Operation[];
  /** Path items whose reference leads nowhere. */
  readonly unreadable: Cursor[];
  /** The descriptions that it is made of: itself, unless it is composed of several. */
  readonly documents: readonly Api[] = [this];
  private readonly readers = new Map<Side, SchemaReader>();

  constructor(spec: Spec) {
    const { root } = spec;
    const version = root.text('openapi');
    this.root = root;
    this.info = root.get('info').resolve();
    this.notices = [...spec.notices];
    this.gaps = spec.gaps;
    this.isSwagger = version === undefined && looksLikeSwagger(root);
    this.isLegacy = this.isSwagger || /^3(\.0|$)/.test(version ?? '');
    // Azure's `x-ms-paths` holds operations that share a path and a method; a query string in the key tells them apart.
    const paths = [...root.entries('paths'), ...root.entries('x-ms-paths')].filter(({ key }) => !key.startsWith('x-'));
    // `x-webhooks` is how 3.0 descriptions, GitHub's among them, write webhooks.
    const webhooks = uniqueBy([...root.entries('webhooks'), ...root.entries('x-webhooks')], ({ key }) => key);
    this.operations = [
      ...paths.flatMap((item) => operationsOf(item, 'endpoint', 'request', this)),
      ...webhooks.flatMap((item) => operationsOf(item, 'webhook', 'response', this)),
    ];
    this.unreadable = [...paths, ...webhooks].filter((item) => item.brokenReference);
  }

  schema(at: Cursor, side: Side): Schema {
    const create = (): SchemaReader =>
      new SchemaReader(this.isLegacy, side, (message, place) => this.notice(message, place));
    return remember(this.readers, side, create).read(at);
  }

  notice(message: string, at: Cursor): void {
    this.notices.push({ message, location: at.location });
  }

  /** The components of one section, named as in OpenAPI 3. */
  components(section: string): Cursor[] {
    if (!this.isSwagger) return this.root.get('components').resolve().entries(section);
    return Object.hasOwn(SWAGGER_SECTIONS, section) ? this.root.entries(SWAGGER_SECTIONS[section as 'schemas']) : [];
  }
}

/** A fragment has no version key, so its other keys must tell. */
function looksLikeSwagger(root: Cursor): boolean {
  if (['swagger', 'definitions', 'securityDefinitions', 'basePath'].some((key) => root.get(key).exists)) return true;
  if (root.get('components').exists) return false;
  const operations = root.entries('paths').flatMap((item) => item.members());
  return operations.some(
    (operation) =>
      operation
        .get('parameters')
        .items()
        .some((parameter) => /^(body|formData)$/.test(parameter.text('in') ?? '')) ||
      operation.entries('responses').some((response) => response.get('schema').exists),
  );
}

/** Versions without operations are a library of components, which other descriptions refer to. */
export function isLibrary(apis: Both<Api>): boolean {
  return apis.every(({ operations }) => operations.length === 0);
}
