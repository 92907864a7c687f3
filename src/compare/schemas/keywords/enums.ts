import { kindOf } from '../../../schema/kinds.js';
import { hasOpenEnum } from '../../../schema/read/idioms/enums.js';
import { schemaOf } from '../../../schema/schema.js';
import { claimOf } from '../../../schema/solve/formula.js';
import type { VersionIndex } from '../../../support/both.js';
import { type Both, both, eachVersion } from '../../../support/both.js';
import { byText, split, uniqueBy } from '../../../support/collections.js';
import { canonical, isObject, type Json } from '../../../support/json.js';
import type { Layers } from '../../annotations.js';
import { outermostValue } from '../../annotations.js';
import type { Edit } from '../../edit.js';
import type { KeywordVisit } from '../graph/visit.js';
import { isImpossible } from '../malformed/impossible.js';
import { placesOfKeys } from './judge.js';
import { compareLimit } from './limits.js';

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
  visit.report({
    ...enumEdit([before, after], [removed, added], isOpen[0]),
    narrows: schemaOf({ values: removed }),
    widens: schemaOf({ values: added }),
    ...placesOfKeys(visit, 'enum', 'const'),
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
function reportOpenness(visit: KeywordVisit, lists: Both<Json[]>, isNowOpen: boolean): void {
  const closing = { undecided: 'the list was marked open, so clients may send values that it lacks' };
  visit.report({
    kind: 'constraint-changed',
    before: isNowOpen ? lists[0] : undefined,
    after: isNowOpen ? undefined : lists[1],
    details: { keyword: 'enum' },
    effect: { narrows: !isNowOpen && closing, widens: isNowOpen },
    isConvention: true,
    ...placesOfKeys(visit, 'enum', 'const'),
  });
}

/** Zalando lists the known values of an open type in `x-extensible-enum`. */
export function compareExtensibleValues(layers: Both<Layers>): Edit[] {
  const [old, next] = both(layers, (all) => outermostValue(all, 'x-extensible-enum'));
  if (!Array.isArray(old?.value) || !Array.isArray(next?.value)) return [];
  const valuesOf = (list: Json[]): Json[] => list.map((item) => (isObject(item) ? (item.value ?? item) : item));
  const [before, after] = [valuesOf(old.value), valuesOf(next.value)];
  const { added, removed } = split(before, after, canonical);
  if (added.length + removed.length === 0) return [];
  return [{ ...enumEdit([before, after], [removed, added], true), old, new: next }];
}

function enumEdit([before, after]: Both<Json[]>, [removed, added]: Both<Json[]>, isOpen: boolean): Edit {
  const kind =
    added.length && removed.length ? 'enum-changed' : added.length ? 'enum-value-added' : 'enum-value-removed';
  const effect = { narrows: removed.length > 0, widens: added.length > 0 };
  return { kind, before, after, details: { added, removed, extensible: isOpen || undefined }, effect };
}
