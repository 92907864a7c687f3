import { kindOf } from '../../../schema/kinds.js';
import { hasOpenEnum } from '../../../schema/read/idioms/enums.js';
import { schemaOf } from '../../../schema/schema.js';
import { claimOf } from '../../../schema/solve/formula.js';
import type { VersionIndex } from '../../../support/both.js';
import { type Both, both, eachVersion } from '../../../support/both.js';
import { byText, split, uniqueBy } from '../../../support/collections.js';
import { canonical, type Json } from '../../../support/json.js';
import type { KeywordVisit } from '../graph/visit.js';
import { isImpossible } from '../malformed/impossible.js';
import { compareLimit } from './limits.js';
import { enumKind } from './non-validating.js';

/** `enum` and `const`. */
export function compareValues(visit: KeywordVisit): void {
  const { context, alternatives, kinds } = visit;
  const lists = both(
    alternatives,
    (alternative) =>
      alternative.values &&
      uniqueBy(
        alternative.values.filter((value) => kindOf(value) & kinds),
        canonical,
      ),
  );
  const [before, after] = lists;
  if (!before && !after) return;
  const isOpen = openness(visit);
  if (!before || !after) {
    const limits = both(lists, (values) => values && { shown: values, schema: schemaOf({ values }) });
    if (!isOpen[before ? 0 : 1]) compareLimit(visit, ['enum', 'const'], limits);
    return;
  }
  if (isOpen[0] !== isOpen[1]) reportOpenness(visit, [before, after], isOpen[1]);
  const delta = split(before, after, canonical);
  const validIn = (version: VersionIndex, values: Json[]): Json[] =>
    values.filter(
      (value) =>
        [false, true].some(
          (strict) => context.solver.meets(claimOf(alternatives[version].context, strict), value) !== false,
        ) || isImpossible(visit, version),
    );
  const inOrder = (values: Json[]): Json[] => values.sort((a, b) => byText(canonical(a), canonical(b)));
  const [removed, added] = [inOrder(validIn(0, delta.removed)), inOrder(validIn(1, delta.added))];
  if (added.length + removed.length === 0) return;
  const [old, next] = both(alternatives, (alternative) => alternative.written('enum', 'const'));
  visit.report({
    kind: enumKind(added, removed),
    before,
    after,
    details: { added, removed, extensible: isOpen[0] || undefined },
    effect: { narrows: removed.length > 0, widens: added.length > 0 },
    narrows: schemaOf({ values: removed }),
    widens: schemaOf({ values: added }),
    old,
    new: next,
  });
}

/** A union of constants is marked open as a whole. */
function openness({ pair, alternatives }: KeywordVisit): Both<boolean> {
  const unions = pair.parents.flatMap(({ step, parent }) =>
    step.to === 'self' && pair.parents.length === 1 ? [parent] : [],
  );
  return eachVersion((version) =>
    [...alternatives[version].parts, ...unions.flatMap(({ parts }) => parts[version])].some(
      ({ at }) => at && hasOpenEnum(at),
    ),
  );
}

/** An enum gained or lost a mark such as `x-extensible-enum`. Whether the server goes by that mark is unknown. */
function reportOpenness({ alternatives, report }: KeywordVisit, lists: Both<Json[]>, isNowOpen: boolean): void {
  const [old, next] = both(alternatives, (alternative) => alternative.written('enum', 'const'));
  const closing = { undecided: 'the list was marked open, so clients may send values that it lacks' };
  report({
    kind: 'constraint-changed',
    before: isNowOpen ? lists[0] : undefined,
    after: isNowOpen ? undefined : lists[1],
    details: { keyword: 'enum' },
    effect: { narrows: !isNowOpen && closing, widens: isNowOpen },
    isConvention: true,
    old,
    new: next,
  });
}
