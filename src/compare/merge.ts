import { commonTo, groupBy } from '../support/collections.js';
import { canonical } from '../support/json.js';
import { bestEvidence } from './evidence/evidence.js';
import type { Fact } from './fact.js';

/** Makes one fact of the same edit found by several ways, or made inline in several operations. */
export function mergeRepeats(facts: readonly Fact[]): Fact[] {
  return [
    ...groupBy(facts, (fact) => `${editKey(fact)} ${JSON.stringify([fact.side, fact.effect, fact.unused])}`).values(),
  ].map(combine);
}

/** Equal for facts that describe the same edit, whichever side they are judged on. */
export function editKey({ kind, subject, anchor, before, after, details, lifecycle }: Fact): string {
  // Lists that gain the same values are the same edit even if they held different ones.
  const values = kind === 'enum-value-added' ? [] : [before, after];
  const place = anchor?.startsWith('schema ')
    ? anchor
    : [subject.kind, subject.in, subject.name, subject.via, subject.error];
  const key = [kind, place, values, { ...details, closed: undefined }, lifecycle];
  try {
    return JSON.stringify(key);
  } catch {
    // `JSON.stringify` is faster, but throws on a `bigint`.
    return canonical(key);
  }
}

export function combine(group: Fact[]): Fact {
  const [first] = group as [Fact];
  if (group.length === 1) return first;

  // The route that is nearest to each finding comes first.
  const routes = new Set(group.flatMap((fact) => fact.routes.slice(0, 1)));
  for (const fact of group) for (const route of fact.routes) routes.add(route);
  const subject = { ...first.subject, via: commonTo(group, (fact) => fact.subject.via) };
  return {
    ...first,
    subject,
    routes: [...routes],
    evidence: (withProof) => bestEvidence(group, withProof).evidence,
    merged: group.flatMap((fact) => fact.merged ?? fact),
    anchor: commonTo(group, (fact) => fact.anchor),
    side: commonTo(group, (fact) => fact.side),
  };
}
