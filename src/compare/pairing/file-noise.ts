import type { Cursor } from '../../load/cursor.js';
import type { Api } from '../../model/api.js';
import type { Both } from '../../support/both.js';
import type { Fact } from '../fact.js';

/** Leaves out what is true of one file of a composed API, but not of the API. */
export function withoutFileNoise(facts: Fact[], [old, next]: Both<Api>): Fact[] {
  if (old.documents.length + next.documents.length === 2) return facts;
  const has = (api: Api, { subject }: Fact): boolean =>
    api.components(subject.in ?? '').some(({ key }) => key === subject.name);
  const placeOf = (at: Cursor | undefined): string =>
    at?.source.name ? `${at.source.url} ${at.segments.join('/')}` : '';
  const editOf = (fact: Fact): string => `${fact.kind} ${placeOf(fact.old)} ${placeOf(fact.new)}`;
  const isPlaced = (fact: Fact): boolean => Boolean(placeOf(fact.old ?? fact.new));
  const reached = new Set(facts.filter((fact) => fact.routes.length && isPlaced(fact)).map(editOf));
  const isLibrary = old.operations.length + next.operations.length === 0;
  return facts.flatMap((fact): Fact[] => {
    // A component that moved along with its endpoints.
    if (fact.kind === 'component-added') return has(old, fact) ? [] : [fact];
    if (fact.kind === 'component-renamed') return has(next, fact) ? [] : [fact];
    if (fact.kind === 'component-removed')
      return has(next, fact) ? [] : [isLibrary ? fact : { ...fact, effect: undefined }];
    // A component that its own file does not use, but another one does.
    return fact.routes.length === 0 && reached.has(editOf(fact)) ? [] : [fact];
  });
}
