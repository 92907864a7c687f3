import type { Cursor } from '../../../load/cursor.js';
import { remember } from '../../../support/collections.js';

/** Where a schema object stands in a named schema: `User` and `.address.zip`. */
export interface ComponentPath {
  schema: string;
  path: string;
  /** It is the named schema itself, and not a variant or `allOf` member written inside it. */
  isWhole: boolean;
}

const SCHEMA_MAPS = new Set(['schemas', 'definitions', '$defs']);
const SCHEMA_KEYS = ['type', 'properties', 'allOf', 'anyOf', 'oneOf', 'enum', 'const', 'items'];
const INDEXED = new Set(['allOf', 'anyOf', 'oneOf', 'dependentSchemas', 'dependencies']);

const knownComponentPaths = new WeakMap<Cursor, ComponentPath | null>();

/** Nothing for a schema written inline in an operation. */
export function componentPathOf(at: Cursor): ComponentPath | undefined {
  return remember(knownComponentPaths, at, () => findComponentPath(at) ?? null) ?? undefined;
}

function findComponentPath(at: Cursor): ComponentPath | undefined {
  const [file, ...steps] = at.ancestry().reverse() as [Cursor, ...Cursor[]];
  const keys = steps.map((step) => step.key);
  const map = keys[0] === 'components' ? 1 : 0;
  if (SCHEMA_MAPS.has(keys[map] ?? '') && !looksLikeSchema(file)) return below(keys[map + 1], keys.slice(map + 2));
  // A file of its own, or one of several schemas at the top of a file.
  if (looksLikeSchema(file)) return below(/([^/]*?)(\.\w+)?$/.exec(file.source.name ?? '')?.[1], keys);
  return steps[0] && !/^(paths|x-ms-paths|webhooks|components)$/.test(steps[0].key) && looksLikeSchema(steps[0])
    ? below(keys[0], keys.slice(1))
    : undefined;
}

function looksLikeSchema(at: Cursor): boolean {
  return at.raw('in') === undefined && SCHEMA_KEYS.some((key) => at.raw(key) !== undefined);
}

function below(schema: string | undefined, keys: string[]): ComponentPath | undefined {
  if (schema === undefined) return undefined;
  let path = '';
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] ?? '';
    const next = keys[index + 1];
    if (SCHEMA_MAPS.has(key) && next !== undefined) return below(next, keys.slice(index + 2));
    if (key === 'properties' && next !== undefined) path += `.${keys[++index]}`;
    else if (key === 'prefixItems' || key === 'items') path += /^\d+$/.test(next ?? '') ? `[${keys[++index]}]` : '[]';
    else if (key === 'additionalItems') path += '[]';
    else if (/^(additional|pattern|unevaluated)Properties$/.test(key)) path += '.*';
    if (INDEXED.has(key) || key === 'patternProperties') index++;
  }
  return { schema, path, isWhole: keys.length === 0 };
}

/** The named schema that is written at a place, and not a part of one. */
export function componentNamed(at: Cursor | undefined): string | undefined {
  const path = at && componentPathOf(at);
  return path?.isWhole ? path.schema : undefined;
}
