import { createHash } from 'node:crypto';
import type { Fact } from '../compare/fact.js';
import { canonical } from '../support/json.js';

const ID_LENGTH = 12;

/**
 * A change's id: what was done and where, with nothing that an unrelated edit would move. Users store ids, so what goes
 * into one must never change.
 */
export function fingerprint(fact: Fact, isBreaking: boolean): string {
  const { subject, anchor, routes } = fact;
  const endpoints = (): string[] =>
    routes
      .map(({ old, new: next }) => `${(old ?? next)?.method.toUpperCase()} ${(old ?? next)?.template.shape}`)
      .sort();
  // An inline edit is its own break in each operation; one in a named component is the same whatever uses it.
  const isShared = subject.kind === 'api';
  const name = subject.kind === 'endpoint' ? undefined : subject.name;
  const place = anchor ?? [subject.kind, subject.in, subject.error, name, isShared ? [] : endpoints()];
  const digest = createHash('sha256')
    .update(canonical([fact.side, place, essenceOf(fact, isBreaking)]))
    .digest('hex');
  // The leading letter keeps YAML from reading an id as a number.
  return `c${digest}`.slice(0, ID_LENGTH);
}

function essenceOf({ kind, side, before, after, signature, details = {} }: Fact, isBreaking: boolean): unknown {
  const { added, removed, keyword } = details;
  // Of a list, only the values that hurt: a later harmless edit to the same list is no new break.
  if (added || removed) {
    const hurting = side === 'response' ? added : removed;
    return isBreaking && hurting?.length ? [kind.split('-')[0], hurting] : [kind, added, removed];
  }
  if (kind.endsWith('-removed'))
    return [kind, kind.startsWith('field') || kind.startsWith('parameter') ? undefined : before];
  // Examples and extensions can be large, and their place tells them apart.
  if (kind === 'example-changed' || kind === 'extension-changed') return [kind, keyword];
  const inOrder = (value: Fact['before']): unknown => (Array.isArray(value) ? value.map(canonical).sort() : value);
  const stored = (value: Fact['before']): unknown => (isTypeOfNothing(kind, value) ? 'no value' : inOrder(value));
  return [kind, keyword, stored(before), stored(signature ?? after)];
}

/** Stored ids have one text for the type of a schema that takes no value but null. */
function isTypeOfNothing(kind: Fact['kind'], type: Fact['before']): boolean {
  if (kind === 'type-changed') return type === 'nothing';
  return /^(field|parameter|header)-added$/.test(kind) && (type === 'nothing' || type === 'null');
}
