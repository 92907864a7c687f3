import type { Part } from '../load/gaps.js';
import type { Operation } from '../model/operation.js';
import type { Credential, Serialisation } from '../model/types.js';
import type { Bound } from '../schema/schema.js';
import { digestOf } from '../support/digest.js';
import { canonical, type Json } from '../support/json.js';
import type { Payload, RuleId, ValueType } from './payloads.js';
import type { Subject } from './subject.js';

const ID_LENGTH = 12;

type Identified = Payload & {
  subject: Subject;
  anchor?: string;
  side?: 'request' | 'response';
  signature?: Json;
  routes: readonly { old?: Operation; new?: Operation }[];
};

/** A hash of what was done and where, with nothing that an unrelated edit would move. */
export function changeId(fact: Identified, isBreaking: boolean): string {
  const { subject, anchor, routes } = fact;
  const endpoints = (): string[] =>
    routes
      .map(({ old, new: next }) => `${(old ?? next)?.method.toUpperCase()} ${(old ?? next)?.template.shape}`)
      .sort();
  // An inline edit is its own break in each operation; one in a named component is the same whatever uses it.
  const isShared = subject.kind === 'api';
  const name = subject.kind === 'endpoint' ? undefined : subject.name;
  const place = anchor ?? [subject.kind, subject.in, subject.error, name, isShared ? [] : endpoints()];
  const hashed = canonical([fact.side, place, hashedValues(fact, isBreaking)]);
  // The leading letter keeps YAML from reading an id as a number.
  return `c${digestOf(hashed, ID_LENGTH - 1)}`;
}

/** The rules whose ids were stored with other parts than the usual ones. A later rule needs no row. */
const NAME_ONLY = new Set<RuleId>(['field-removed', 'parameter-removed']);
const OLD_VALUE_ONLY = new Set<RuleId>([
  'endpoint-removed',
  'webhook-removed',
  'callback-removed',
  'server-removed',
  'body-removed',
  'media-type-removed',
  'status-removed',
  'header-removed',
  'link-removed',
  'component-removed',
]);
/** Their values can be large, and their place tells them apart. */
const KEYWORD_ONLY = new Set<RuleId>(['example-changed', 'extension-changed']);

function hashedValues(fact: Identified, isBreaking: boolean): unknown {
  const { kind, side, before, after, signature, types, details: { added, removed, keyword } = {} } = fact;
  // Of a list, only the values that hurt: a later harmless edit to the same list is no new break.
  if (added || removed) {
    const hurting = side === 'response' ? added : removed;
    return isBreaking && hurting?.length ? [kind.split('-')[0], signature ?? hurting] : [kind, added, removed];
  }
  if (NAME_ONLY.has(kind)) return [kind, undefined];
  if (OLD_VALUE_ONLY.has(kind)) return [kind, before];
  if (KEYWORD_ONLY.has(kind)) return [kind, keyword];
  const hashed = (value: Json | undefined): unknown => {
    if (types && (value === 'nothing' || (value === 'null' && kind !== 'type-changed'))) return 'no value';
    return Array.isArray(value) ? value.map(canonical).sort() : value;
  };
  return [kind, keyword, hashed(before), hashed(signature ?? after)];
}

/** `string (uuid)`, `array of integer`, `string or null`. */
export function storedType({ names, isAny, format, items }: ValueType): string {
  if (isAny) return 'any type';
  const spelled = names.map((name) => {
    if (name === 'array' && items) return `array of ${items}`;
    return format && name !== 'null' ? `${name} (${format})` : name;
  });
  return spelled.join(' or ') || 'nothing';
}

/** The values of a `type-changed`. */
export function storedTypes(before: ValueType, after: ValueType): Payload<'type-changed'> {
  return { kind: 'type-changed', before: storedType(before), after: storedType(after), types: { before, after } };
}

export function storedBound({ value, exclusive }: Bound): Json {
  return exclusive ? `${value} (exclusive)` : value;
}

/** What a variant is known by, best first. */
export interface VariantMarks {
  name?: string;
  values?: readonly Json[];
  /** A field that takes one value, and that value as JSON. */
  tag?: readonly [string, string];
  fields: readonly string[];
  type: ValueType;
}

export function storedVariant({ name, values, tag, fields, type }: VariantMarks): string {
  if (name !== undefined) return name;
  if (values) return values.slice(0, 3).map(canonical).join(', ') + (values.length > 3 ? ', …' : '');
  if (tag) return `object with ${tag[0]} ${tag[1]}`;
  return fields.length ? `object with ${fields.toSorted().slice(0, 3).join(', ')}` : storedType(type);
}

/** A credential, with the scopes and URLs that tell it from the others of its change. */
export interface CredentialInUse {
  credential: Credential;
  scopes: string[];
  urls: [key: string, url: string][];
}

/** One way to authenticate. */
export function storedOption(option: CredentialInUse[]): string {
  const spelled = option.map(
    ({ credential, scopes, urls }) =>
      storedCredential(credential) +
      (scopes.length ? ` with scope ${scopes.join(', ')}` : '') +
      urls.map(([key, url]) => ` (${key} ${url})`).join(''),
  );
  return spelled.sort().join(' and ') || 'no credentials';
}

/** One way to authenticate, where only the names of its schemes tell it from another. */
export function storedSchemes(option: Credential[]): string {
  return option.map((credential) => `${storedCredential(credential)} "${credential.name}"`).join(' and ');
}

function storedCredential({ kind, name, key, scheme }: Credential): string {
  return {
    key: `API key in ${key?.in === 'query' ? 'query parameter' : key?.in} "${key?.name}"`,
    bearer: 'bearer token',
    http: `HTTP ${scheme} authentication`,
    oauth: scheme === undefined ? 'OAuth2 token' : `OAuth2 ${scheme} token`,
    openId: 'OpenID Connect token',
    certificate: 'client certificate (mutual TLS)',
    unknown: `"${name}" credentials`,
  }[kind];
}

/** The values of a `not-compared`. `why` is a clause that can follow "because", and is in no id. */
export function notCompared(part: Part, why: string): Payload<'not-compared'> {
  return { kind: 'not-compared', after: storedPart(part), details: { undecided: why } };
}

function storedPart([kind, name, pointer]: Part): string {
  if (name === undefined) return `the ${kind}`;
  if (kind === 'endpoint') return name;
  if (kind === 'keyword') return `"${name}" in ${pointer || 'a schema'}`;
  if (kind === 'reference') return `the reference at ${name}`;
  if (kind === 'referenced schema') return `the schema behind "${name}"`;
  if (kind === 'callbacks') return `the callbacks of ${name}`;
  if (kind === 'media type') return `the ${name} body`;
  return kind === 'server' || kind === 'response' ? `the ${kind} ${name}` : `the ${kind} "${name}"`;
}

export function storedCallback({ name, operation }: { name: string; operation: Operation }): string {
  return `${name} (${operation.label})`;
}

/** `form, exploded`, or the media type that takes the place of a style. */
export function storedStyle({ style, explode, mediaType, inner }: Serialisation): string {
  return mediaType ?? `${style}${explode ? ', exploded' : ''}${inner ? ` of ${inner}` : ''}`;
}

/** Media types or URLs. */
export function storedList(items: readonly string[]): string {
  return items.join(', ');
}

export function storedPatterns(patterns: readonly string[]): string {
  return patterns.join(' and ');
}

/** Stands for the tags that a `defaultMapping` took. */
export const STORED_OTHER_TAGS = 'any other value';
