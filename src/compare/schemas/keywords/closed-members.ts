import { Alternative } from '../../../schema/alternatives.js';
import { ANY, conjoin, omit, Schema } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';

/**
 * Some generators close every member of an `allOf`, so that by the letter each forbids the others' fields. Clients use
 * those fields all the same. Where both versions forbid a field that one declares, this lets it through for comparing.
 */
export function withShadowedFields(alternatives: Both<Alternative>): Both<Alternative> {
  if (
    !alternatives.every(
      (alternative) =>
        alternative.parts.length > 1 && alternative.all('additionalProperties').some((rest) => rest.isNever),
    )
  )
    return alternatives;
  const isShadowed = (name: string): boolean =>
    alternatives.every(
      (alternative) =>
        alternative.parts.some(
          ({ keywords }) => keywords.additionalProperties?.isNever && !keywords.properties?.has(name),
        ) && alternative.field(name).isNever,
    );
  const names = both(alternatives, (alternative) =>
    alternative.fieldNames.filter((name) => alternative.declares(name) && isShadowed(name)),
  );
  if (names.flat().length === 0) return alternatives;
  return both([0, 1] as const, (version) => {
    const parts = alternatives[version].parts.map(({ keywords, at }) => {
      const own = omit(keywords, ['allOf', 'anyOf', 'oneOf']);
      if (own.additionalProperties?.isNever)
        own.properties = new Map([
          ...(own.properties ?? []),
          ...names[version].filter((name) => !own.properties?.has(name)).map((name) => [name, ANY] as const),
        ]);
      return new Schema(own, at);
    });
    return new Alternative(conjoin(parts), parts, [], alternatives[version].unexpanded);
  });
}
