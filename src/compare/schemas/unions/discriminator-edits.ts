import type { Cursor } from '../../../load/cursor.js';
import { schemaNamedBy } from '../../../load/refs/named-references.js';
import type { Alternative } from '../../../schema/alternatives.js';
import { discriminatorIn, discriminatorOf, propertyOf, valuesFor } from '../../../schema/discriminator.js';
import { ALL_KINDS } from '../../../schema/kinds.js';
import { allOf, type Schema, schemaOf } from '../../../schema/schema.js';
import { type Both, both, eachVersion } from '../../../support/both.js';
import { remember, split, unique } from '../../../support/collections.js';
import { STORED_OTHER_TAGS } from '../../change-id.js';
import type { Visit } from '../graph/visit.js';
import { componentOf, tagValuesOf } from '../naming/describe-schema.js';

const knownValues = new WeakMap<Alternative, string[]>();

/** Empty where the variant lists its own values, since those are compared as an enum. */
export function discriminatorValues(alternative: Alternative): string[] {
  return remember(knownValues, alternative, () => {
    const discriminator = discriminatorOf(alternative);
    const name = discriminator && componentOf(alternative);
    const at = alternative.own.core.at;
    return discriminator && name && at && !tagValuesOf(alternative, propertyOf(discriminator) ?? '')
      ? valuesFor(at, name, discriminator)
      : [];
  });
}

/** The alternative's values as a client writes them: with the tag that selects it. */
export function taggedSchema(alternative: Alternative): Schema {
  const [values, name = ''] = [discriminatorValues(alternative), propertyOf(discriminatorOf(alternative))];
  if (values.length === 0) return alternative.schema;
  return allOf(alternative.schema, schemaOf({ properties: new Map([[name, schemaOf({ values })]]), required: [name] }));
}

export function compareDiscriminators(
  visit: Visit,
  alternatives: Both<Alternative[]>,
  pairs: Both<Alternative>[],
): void {
  // For a variant inside a union, the union's own pair compares the discriminator.
  if (visit.pair.kinds !== ALL_KINDS) return;
  const [old, next] = eachVersion(
    (index) => discriminatorIn(visit.pair.schemas[index]) ?? alternatives[index].map(discriminatorOf).find(Boolean),
  );
  const [before, after] = both([old, next], propertyOf);
  const place = { old, new: next, near: visit.pair.schemas[1].at };
  if (before !== after) {
    // Where every variant requires the field and lists its values, the keyword only helps tools.
    const isRedundant = (name: string | undefined, all: Alternative[]): boolean =>
      name === undefined ||
      all.every((alternative) => !alternative.fieldNames.length || tagValuesOf(alternative, name));
    const [dropsMeaning, addsMeaning] = [!isRedundant(before, alternatives[0]), !isRedundant(after, alternatives[1])];
    const wasSentAnyway =
      after !== undefined && alternatives[0].every((alternative) => alternative.required.has(after));
    const isStillSent =
      before !== undefined && alternatives[1].every((alternative) => alternative.required.has(before));
    const isSwap = before !== undefined && after !== undefined;
    const effect = {
      narrows: isSwap || (addsMeaning && !wasSentAnyway),
      widens: isSwap || (dropsMeaning && !isStillSent),
      reshapes: isSwap,
    };
    visit.report({
      kind: 'discriminator-changed',
      before,
      after,
      details: { keyword: 'propertyName' },
      effect,
      ...place,
    });
  } else if (before !== undefined) {
    compareDefaultVariants(visit, [old, next], pairs);
    const named = pairs.filter((pair) => pair.every((alternative) => discriminatorValues(alternative).length));
    const changes = named.map((pair) => split(discriminatorValues(pair[0]), discriminatorValues(pair[1]), String));
    reportValues(
      visit,
      changes.flatMap(({ added }) => added),
      changes.flatMap(({ removed }) => removed),
      place,
    );
  }
}

/** `defaultMapping` names the variant of a value whose tag is missing or unknown. */
function compareDefaultVariants(
  visit: Visit,
  discriminators: Both<Cursor | undefined>,
  pairs: Both<Alternative>[],
): void {
  const [old, next] = both(discriminators, (at) => at?.find('defaultMapping'));
  if (old && !next) reportValues(visit, [], [STORED_OTHER_TAGS], { old: discriminators[0], new: discriminators[1] });
  if (!next) return;
  const [before, after] = [old && schemaNamedBy(old), schemaNamedBy(next)];
  const isRenamed = pairs.some(([a, b]) => componentOf(a) === before && componentOf(b) === after);
  if (
    before === after ||
    (old && (isRenamed || visit.context.same(old.asReference().resolve(), next.asReference().resolve())))
  )
    return;
  const effect = { narrows: old !== undefined, widens: true, reshapes: old !== undefined };
  visit.report({
    kind: 'discriminator-changed',
    before,
    after,
    details: { keyword: 'defaultMapping' },
    effect,
    old,
    new: next,
  });
}

export function reportValues(
  visit: Visit,
  added: string[],
  removed: string[],
  place: { old?: Cursor; new?: Cursor },
): void {
  if (added.length + removed.length === 0) return;
  const details = { keyword: 'mapping', added: unique(added).sort(), removed: unique(removed).sort() };
  visit.report({
    kind: 'discriminator-changed',
    details,
    effect: { narrows: removed.length > 0, widens: added.length > 0 },
    ...place,
  });
}
