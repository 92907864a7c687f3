import { type Schema, schemaOf } from '../../../schema/schema.js';
import { isInhabited } from '../../../schema/solve/containment.js';
import { type Both, both, eachVersion } from '../../../support/both.js';
import type { KeywordVisit } from '../graph/visit.js';
import { linkInner, placesOfKeys, reportConstraint } from './judge.js';

/** Each position of a tuple, then the items after it. */
export function compareArrays(visit: KeywordVisit): void {
  const tupleLength = Math.max(
    0,
    ...visit.alternatives.flatMap((alternative) => alternative.all('prefixItems').map((items) => items.length)),
  );
  for (let index = 0; index <= tupleLength; index++) {
    const items = both(visit.alternatives, (alternative) => alternative.item(index));
    const step = { to: 'item', index, isRest: index === tupleLength } as const;
    const isBeyondEnd = both(visit.alternatives, (alternative) =>
      alternative.all('maxItems').some((most) => most <= index),
    );
    // An item that one version cannot have at all is a matter of length, which `maxItems` or `false` reports.
    const isAbsent = eachVersion((version) => isBeyondEnd[version] || items[version].isNever);
    if (!isAbsent[0] && !isAbsent[1]) linkInner(visit, items, step);
    else if (
      items[0].isNever !== items[1].isNever &&
      items.some((item) => isInhabited(visit.context.solver, { within: [item] }))
    )
      compareEnd(visit, index, items);
  }
}

function compareEnd(visit: KeywordVisit, index: number, items: Both<Schema>): void {
  const [before, after] = both(items, ({ isNever }) => (isNever ? index : undefined));
  const limits = both(items, ({ isNever }) => (isNever ? schemaOf({ maxItems: index }) : undefined));
  const places = placesOfKeys(visit, 'items', 'prefixItems');
  reportConstraint(visit, limits, {
    kind: 'constraint-changed',
    before,
    after,
    details: { keyword: 'maxItems' },
    ...places,
  });
}
