import { type Alternative, alternativesOf } from '../../../schema/alternatives.js';
import { ALL_KINDS, Kind, type Kinds } from '../../../schema/kinds.js';
import { ANY, allOf, conjoin, type Keywords, type Schema, schemaOf } from '../../../schema/schema.js';
import { both } from '../../../support/both.js';
import { compact, sole, unique } from '../../../support/collections.js';
import type { SchemaEdit } from '../graph/pair.js';
import type { KeywordVisit } from '../graph/visit.js';
import { linkInner, placesOfKeys, reportConstraint, withContents, withoutFields } from './judge.js';

/** `additionalProperties` and `patternProperties`: the fields that neither version names. */
export function compareAdditionalProperties(visit: KeywordVisit): void {
  const { alternatives } = visit;
  const patterns = both(alternatives, (alternative) =>
    unique(alternative.all('patternProperties').flatMap((map) => [...map.keys()])).sort(),
  );
  const rests = both(alternatives, (alternative) => conjoin(alternative.all('additionalProperties')));
  if (rests.every((rest) => rest.isAny) && patterns.every((list) => list.length === 0)) return;
  const named = unique(alternatives.flatMap((alternative) => alternative.fieldNames));
  const open = (keys: Iterable<string>): Map<string, Schema> => new Map([...keys].map((key) => [key, ANY]));
  const isSimple = patterns[0].join('\n') === patterns[1].join('\n') && alternatives.every(hasOneMap);
  const patterned = (isSimple ? patterns[0] : []).map((pattern) => ({
    schemas: both(alternatives, (alternative) =>
      conjoin(alternative.all('patternProperties').flatMap((map) => map.get(pattern) ?? [])),
    ),
    selector: (schema: Schema): Keywords => ({ patternProperties: new Map([[pattern, schema]]) }),
  }));
  const selector = (additionalProperties: Schema): Keywords => ({
    properties: open(named),
    patternProperties: open(patterns[0]),
    additionalProperties,
  });
  const places = placesOfKeys(
    visit,
    ...(isSimple ? [] : ['patternProperties']),
    'additionalProperties',
    'unevaluatedProperties',
  );

  if (!isSimple) {
    const constraintOf = (alternative: Alternative): Schema =>
      allOf(
        ...alternative.parts.map(({ keywords: { patternProperties, additionalProperties } }) =>
          schemaOf(compact({ properties: open(named), patternProperties, additionalProperties })),
        ),
      );
    // A named field that both versions describe is compared as that field.
    const compared = named.filter((name) =>
      alternatives.every((alternative) => !alternative.field(name).isAny && !alternative.required.has(name)),
    );
    const options = { assuming: () => withoutFields(compared), implied: withContents(visit) };
    const [before, after] = both(alternatives, (alternative) => alternative.written('patternProperties')?.value);
    const edit: SchemaEdit = {
      kind: 'schema-changed',
      before,
      after,
      details: { keyword: 'patternProperties' },
      ...places,
    };
    reportConstraint(visit, both(alternatives, constraintOf), edit, options);
    return;
  }
  for (const { schemas, selector } of patterned) linkInner(visit, schemas, { to: 'values', selector });
  // The idiom `map-of-bare-objects`.
  if (visit.pair.side === 'response' && takesAll(rests[0], Kind.object) && takesAll(rests[1], ALL_KINDS)) return;
  if (!rests.some((rest) => rest.isNever)) linkInner(visit, rests, { to: 'values', selector });
  else if (!rests.every((rest) => rest.isNever)) {
    const closings = both(rests, (rest) => (rest.isNever ? schemaOf(selector(rest)) : undefined));
    const [before, after] = both(rests, (rest) => !rest.isNever);
    reportConstraint(visit, closings, { kind: 'extra-fields-changed', before, after, ...places });
  }
}

/** Whether a schema takes every value of these kinds and no other, null aside. */
function takesAll(schema: Schema, kinds: Kinds): boolean {
  const only = sole(alternativesOf(schema));
  const isBare = ({ keywords }: Schema): boolean =>
    Object.keys(keywords).every((key) => ['kinds', 'nullable', 'allOf'].includes(key));
  return only?.kinds === (kinds & ~Kind.null) && only.parts.every(isBare);
}

/** Whether patterns and `additionalProperties` split the names between them, as they do within one schema object. */
function hasOneMap(alternative: Alternative): boolean {
  const maps = alternative.parts.filter(({ keywords }) => keywords.patternProperties ?? keywords.additionalProperties);
  return (
    maps.length <= 1 || !alternative.all('patternProperties').length || !alternative.all('additionalProperties').length
  );
}
