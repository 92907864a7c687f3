import type { Cursor } from '../load/cursor.js';
import { schemaNamedBy } from '../load/refs/named-references.js';
import { groupBy, remember } from '../support/collections.js';
import { isObject } from '../support/json.js';
import type { Alternative, Union } from './alternatives.js';
import { conjuncts, type Schema } from './schema.js';

/** Swagger writes only the field's name. */
export function propertyOf(discriminator: Cursor | undefined): string | undefined {
  return typeof discriminator?.value === 'string' ? discriminator.value : discriminator?.text('propertyName');
}

/** The field that a value must have to select any variant at all. */
export function requiredTag(discriminator: Cursor | undefined): string | undefined {
  return discriminator?.find('defaultMapping') ? undefined : propertyOf(discriminator);
}

/** A schema's own discriminator, or the one that it inherits. */
export function discriminatorIn(schema: Schema): Cursor | undefined {
  return conjuncts(schema)
    .map(({ at }) => at?.find('discriminator'))
    .find(propertyOf);
}

const ofUnions = new WeakMap<readonly Schema[], Cursor | null>();

/** It stands beside the variants, or in a parent that they all extend. */
export function discriminatorOfUnion({ owner, members }: Union): Cursor | undefined {
  const find = (): Cursor | null => {
    const [first, ...others] = members;
    const inherited = first && discriminatorIn(first);
    const isShared = inherited && others.every((member) => discriminatorIn(member)?.value === inherited.value);
    return discriminatorIn(owner) ?? (isShared ? inherited : null);
  };
  return remember(ofUnions, members, find) ?? undefined;
}

/** The discriminator that selects this alternative: its union's, or that of the parent it extends. */
export function discriminatorOf({ choices, root }: Alternative): Cursor | undefined {
  if (choices.length) return choices.map(({ union }) => discriminatorOfUnion(union)).findLast(Boolean);
  const inherited = discriminatorIn(root);
  return inherited?.parent?.value === root.core.at?.value ? undefined : inherited;
}

const mappings = new WeakMap<object, Map<string, Cursor[]>>();

/** The values that select a named schema: those mapped to it, or else its name. */
export function valuesFor(schema: Cursor, name: string, discriminator: Cursor): string[] {
  const { value } = discriminator;
  const index = (): Map<string, Cursor[]> => groupBy(discriminator.entries('mapping'), schemaNamedBy);
  const mapped = isObject(value) ? remember(mappings, value, index).get(name) : undefined;
  return (
    mapped?.map(({ key }) => key) ?? [
      schema.text('x-discriminator-value') ?? schema.text('x-ms-discriminator-value') ?? name,
    ]
  );
}
