import type { Cursor } from '../load/cursor.js';
import { compact } from '../support/collections.js';
import { canonical, deepEqual, type Json } from '../support/json.js';
import type { Context } from './context.js';
import type { Edit, EditPlace, Lifecycle } from './edit.js';
import type { Payloads } from './payloads.js';

/** The objects that describe one thing, outermost first: a reference overrides what it refers to. */
export type Layers = readonly Cursor[];

const LIFECYCLE_KEYS = ['deprecated', 'x-sunset', 'x-stability-level'];
const TEXTS = ['title', 'summary', 'description', 'externalDocs'];
/** Extensions that are compared for their meaning elsewhere. */
const UNDERSTOOD = new Set([
  'x-nullable',
  'x-sunset',
  'x-stability-level',
  'x-extensible-enum',
  'x-webhooks',
  'x-ms-paths',
]);

/** Extensions from which generators take the name of a type, a member, an argument or a method. */
export const NAMING_EXTENSIONS = new Set([
  ...['x-enum-varnames', 'x-enumNames', 'x-enumnames', 'x-enum-names'],
  ...['x-ms-client-name', 'x-ms-enum', 'x-ms-parameter-grouping', 'x-ms-requestBody-name'],
  ...['x-codegen-request-body-name', 'x-name', 'x-go-name', 'x-go-type-name', 'x-operation-name'],
  ...['x-speakeasy-name-override', 'x-speakeasy-group', 'x-speakeasy-enums'],
  ...['x-fern-sdk-method-name', 'x-fern-sdk-group-name', 'x-fern-type-name', 'x-fern-property-name'],
  ...['x-fern-parameter-name', 'x-fern-request-name', 'x-fern-enum'],
]);

export function outermostValue(layers: Layers, key: string): Cursor | undefined {
  for (const layer of layers) if (layer.raw(key) !== undefined) return layer.get(key);
  return undefined;
}

/** The rules whose payload may be any two values of a named key. */
type KeyRule = {
  [Id in keyof Payloads]: { before?: Json; after?: Json; details: { keyword: string } } extends Payloads[Id]
    ? Id
    : never;
}[keyof Payloads];

/** An edit of one key, if its value differs. */
export function compareKey(kind: KeyRule, keyword: string, before: Layers, after: Layers): Edit<KeyRule>[] {
  const [old, next] = [outermostValue(before, keyword), outermostValue(after, keyword)];
  if (deepEqual(old?.value, next?.value)) return [];
  return [{ kind, before: old?.value, after: next?.value, details: { keyword }, old, new: next, near: after[0] }];
}

/** Descriptions, examples and extensions. */
export function compareAnnotations(context: Context, before: Layers, after: Layers): Edit[] {
  const edits = compareExtensions(context, before, after);
  if (context.options.ignoreDescriptions) return edits;
  for (const key of TEXTS) {
    if (!deepEqual(trimmedText(before, key), trimmedText(after, key)))
      edits.push(...compareKey('description-changed', key, before, after));
  }
  const old = outermostValue(before, 'examples') ?? outermostValue(before, 'example');
  const next = outermostValue(after, 'examples') ?? outermostValue(after, 'example');
  if (old && next && context.same(old, next)) return edits;
  const [oldExamples, newExamples] = [examplesAt(old), examplesAt(next)];
  if (!deepEqual(oldExamples, newExamples)) {
    edits.push({ kind: 'example-changed', before: oldExamples, after: newExamples, old, new: next, near: after[0] });
  }
  return edits;
}

/** YAML's block styles differ in their last line break, which is no edit. */
function trimmedText(layers: Layers, key: string): Json {
  const value = outermostValue(layers, key)?.value ?? '';
  return typeof value === 'string' ? value.trim() : value;
}

export function compareExtensions(context: Context, before: Layers, after: Layers): Edit[] {
  const { ignoreExtensions, generatedCode } = context.options;
  if (ignoreExtensions && !generatedCode) return [];
  const isCompared = (key: string): boolean =>
    ignoreExtensions ? NAMING_EXTENSIONS.has(key) : key.startsWith('x-') && !UNDERSTOOD.has(key);
  const keys = new Set<string>();
  for (const layer of [...before, ...after]) for (const key of layer.keys()) if (isCompared(key)) keys.add(key);
  return keys.size ? [...keys].flatMap((key) => compareKey('extension-changed', key, before, after)) : [];
}

function examplesAt(at: Cursor | undefined): Json | undefined {
  if (at?.key !== 'examples') return at?.value;
  if (Array.isArray(at.value)) return at.value.length === 1 ? at.value[0] : at.value;
  return Object.fromEntries(
    at
      .resolve()
      .members()
      .map((example) => [example.key, example.resolve().value ?? null]),
  );
}

export function lifecycleOf(layers: Layers): Lifecycle {
  const deprecated = layers.find((layer) => layer.raw('deprecated') !== undefined)?.flag('deprecated') ?? false;
  const written = outermostValue(layers, 'x-sunset')?.value;
  return compact({
    deprecated,
    sunset:
      written === undefined || written === null
        ? undefined
        : sunsetDay(typeof written === 'object' ? canonical(written) : String(written)),
  });
}

/** `YYYY-MM-DD` for a date written year first, or as the `Sunset` header has it. Anything else is ambiguous and stays as it is. */
function sunsetDay(written: string): string {
  const yearFirst = /^(\d{4})[-/](\d\d?)[-/](\d\d?)/.exec(written.trim());
  const named = /^(?:\w{3}, )?(\d\d? [A-Z][a-z]{2} \d{4})\b/.exec(written.trim());
  return (
    yearFirst
      ?.slice(1)
      .map((part) => part.padStart(2, '0'))
      .join('-') ??
    (named && new Date(`${named[1]} UTC`).toJSON()?.slice(0, 10)) ??
    written
  );
}

export function compareLifecycle(context: Context, before: Layers, after: Layers): Edit[] {
  const isMarked = (layer: Cursor): boolean => LIFECYCLE_KEYS.some((key) => layer.raw(key) !== undefined);
  if (!before.some(isMarked) && !after.some(isMarked)) return [];
  const [was, is] = [lifecycleOf(before), lifecycleOf(after)];
  const places = (key: string): EditPlace => ({
    old: outermostValue(before, key),
    new: outermostValue(after, key),
    near: after[0],
  });
  const written = outermostValue(after, 'x-sunset');
  if (written && !/^\d{4}-\d\d-\d\d$/.test(is.sunset ?? '')) {
    context.next.notice('x-sunset is not a date of the form YYYY-MM-DD, so it is not enforced', written);
  }
  const edits: Edit[] = compareKey('stability-changed', 'x-stability-level', before, after);
  if (was.deprecated !== is.deprecated) {
    const details = is.deprecated ? { sunset: is.sunset } : undefined;
    edits.push({ kind: is.deprecated ? 'deprecated' : 'undeprecated', details, ...places('deprecated') });
  }
  const isPartOfDeprecation = was.deprecated !== is.deprecated && (!was.sunset || !is.sunset);
  if (was.sunset !== is.sunset && !isPartOfDeprecation) {
    edits.push({ kind: 'sunset-changed', before: was.sunset, after: is.sunset, ...places('x-sunset') });
  }
  return edits;
}
