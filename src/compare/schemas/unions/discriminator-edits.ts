import type { Cursor } from '../../../load/cursor.js';
import type { Api } from '../../../model/api.js';
import type { Alternative } from '../../../schema/alternatives.js';
import {
  discriminatorIn,
  discriminatorOf,
  propertyOf,
  schemaNamedBy,
  valuesFor,
} from '../../../schema/discriminator.js';
import { ALL_KINDS } from '../../../schema/kinds.js';
import { allOf, conjuncts, type Schema, schemaOf } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import { remember, split, unique, uniqueBy } from '../../../support/collections.js';
import type { Visit } from '../graph/pair.js';
import { componentOf, tagOf } from '../naming/describe-schema.js';

/** Empty where the variant lists its own values, since those are compared as an enum. */
export function discriminatorValues(alternative: Alternative): string[] {
  const discriminator = discriminatorOf(alternative);
  const name = discriminator && componentOf(alternative);
  const at = alternative.own.core.at;
  return discriminator && name && at && !tagOf(alternative, propertyOf(discriminator) ?? '')
    ? valuesFor(at, name, discriminator)
    : [];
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
  // A variant that is compared for its union leaves the discriminator to that union.
  if (visit.pair.kinds !== ALL_KINDS) return;
  const [old, next] = both(
    [0, 1] as const,
    (index) => discriminatorIn(visit.pair.schemas[index]) ?? alternatives[index].map(discriminatorOf).find(Boolean),
  );
  const [before, after] = both([old, next], propertyOf);
  const place = { old, new: next, near: visit.pair.schemas[1].at };
  if (before !== after) {
    // Where every variant requires the field and lists its values, the keyword only helps tools.
    const isRedundant = (name: string | undefined, all: Alternative[]): boolean =>
      name === undefined || all.every((alternative) => !alternative.fieldNames.length || tagOf(alternative, name));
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
    const [fallback, newFallback] = both([old, next], (at) => at?.find('defaultMapping'));
    if (fallback && !newFallback) reportValues(visit, [], ['any other value'], place);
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

function reportValues(visit: Visit, added: string[], removed: string[], place: { old?: Cursor; new?: Cursor }): void {
  if (added.length + removed.length === 0) return;
  const details = { keyword: 'mapping', added: unique(added).sort(), removed: unique(removed).sort() };
  visit.report({
    kind: 'discriminator-changed',
    details,
    effect: { narrows: removed.length > 0, widens: added.length > 0 },
    ...place,
  });
}

const heirs = new WeakMap<Api, Map<unknown, Cursor[]>>();

/** The named schemas that extend a schema through `allOf`, at any remove. */
function subtypesOf(api: Api, base: Cursor): Cursor[] {
  const direct = remember(heirs, api, () => {
    const found = new Map<unknown, Cursor[]>();
    for (const schema of api.components('schemas')) {
      for (const member of schema.resolve().get('allOf').items())
        remember(found, member.resolve().value, () => []).push(schema);
    }
    return found;
  });
  const all = new Set(direct.get(base.value));
  for (const schema of all) for (const heir of direct.get(schema.resolve().value) ?? []) all.add(heir);
  return [...all];
}

/** A discriminator without variants makes every schema that extends its owner a possible value, though nothing refers to them. */
export function linkSubtypes(visit: Visit): void {
  const { context, pair } = visit;
  const bases = both(pair.schemas, (schema) => schema.core.at);
  const [old, next] = both(bases, (base) => base?.find('discriminator'));
  const hasVariants = pair.schemas.some((schema) =>
    conjuncts(schema).some(({ keywords }) => keywords.oneOf ?? keywords.anyOf),
  );
  if (!old || !next || hasVariants) return;
  const tableOf = (api: Api, discriminator: Cursor): [string, Cursor][] => {
    const mapped = new Set(discriminator.entries('mapping').map(schemaNamedBy));
    const named = mapped.size
      ? api.components('schemas').filter(({ key, value }) => mapped.has(key) && value !== discriminator.parent?.value)
      : [];
    const subtypes = uniqueBy([...subtypesOf(api, discriminator.parent as Cursor), ...named], ({ key }) => key);
    return subtypes.flatMap((schema) =>
      valuesFor(schema.resolve(), schema.key, discriminator).map((value): [string, Cursor] => [value, schema]),
    );
  };
  const { added, removed, kept } = split(tableOf(context.old, old), tableOf(context.next, next), ([value]) => value);
  reportValues(
    visit,
    added.map(([value]) => value),
    removed.map(([value]) => value),
    { old, new: next },
  );
  for (const [[, before], [, after]] of kept) {
    const schemas = [context.old.schema(before, pair.side), context.next.schema(after, pair.side)] as const;
    visit.link(schemas, { step: { to: 'related' }, parentSchemas: pair.schemas });
  }
}
