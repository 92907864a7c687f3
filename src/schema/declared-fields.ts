import { remember, unique } from '../support/collections.js';
import type { Alternative } from './alternatives.js';
import {
  ANY,
  allOf,
  anyOf,
  inPlaceClosure,
  type Keywords,
  mapValues,
  NEVER,
  omit,
  Schema,
  schemaOf,
} from './schema.js';

/** What a set of schemas says of the parts of a value, over all its variants and branches. */
interface DeclaredMembers {
  fields: Map<string, Schema[]>;
  items: Schema[];
  /** The schemas of a map's values. */
  others: Schema[];
  /** It is a map, or declares no field at all, so any name may come. */
  isFreeForm: boolean;
}

/** Builds schemas that limit a value, at every depth, to the fields that clients really send. */
export class DeclaredFields {
  private readonly known = new Map<string, Schema>();

  /** Accepts only fields that the schemas declare, each as one of them declares it. */
  only(schemas: readonly Schema[]): Schema {
    if (schemas.length === 0) return ANY;
    return this.lazily(schemaSetKey(schemas), () => {
      const { fields, items, others, isFreeForm } = declaredMembers(schemas);
      const properties = mapValues(fields, (declared) => {
        const described = declared.filter((schema) => !schema.isAny);
        return described.length ? allOf(anyOf(described), this.only(declared)) : this.only(declared);
      });
      return { items: this.only(items), properties, additionalProperties: isFreeForm ? this.only(others) : NEVER };
    });
  }

  /** Accepts only the field names that the schemas declare, with any values. */
  onlyNames(schemas: readonly Schema[]): Schema {
    const { fields, isFreeForm } = declaredMembers(schemas);
    return isFreeForm ? ANY : schemaOf({ properties: mapValues(fields, () => ANY), additionalProperties: NEVER });
  }

  /** Refuses only the fields that `other` declares and `own` does not. */
  withoutNew(own: readonly Schema[], other: readonly Schema[]): Schema {
    if (own.length === 0 || other.length === 0) return ANY;
    return this.lazily(`${schemaSetKey(own)} ${schemaSetKey(other)}`, () => {
      const [known, unknown] = [declaredMembers(own), declaredMembers(other)];
      const properties = new Map<string, Schema>();
      for (const [name, declared] of unknown.fields) {
        const counterpart = known.fields.get(name);
        if (counterpart) properties.set(name, this.withoutNew(counterpart, declared));
        else if (!known.isFreeForm && declared.some((schema) => !schema.isNever)) properties.set(name, NEVER);
      }
      return { items: this.withoutNew(known.items, unknown.items), properties };
    });
  }

  private lazily(key: string, define: () => Keywords): Schema {
    return remember(this.known, key, () => new Schema(define));
  }
}

const ownParts = new WeakMap<Alternative, readonly Schema[]>();

/** The schemas that declare one alternative's fields, without the other variants of its unions. */
export function partsWithoutSiblings(alternative: Alternative): readonly Schema[] {
  const { parts, unexpanded } = alternative;
  return remember(ownParts, alternative, () => [
    ...parts.map(({ keywords }) => schemaOf(omit(keywords, ['allOf', 'anyOf', 'oneOf']))),
    ...unexpanded.flatMap(({ members }) => members),
  ]);
}

function schemaSetKey(schemas: readonly Schema[]): string {
  return unique(schemas.map((schema) => schema.core.id))
    .sort((a, b) => a - b)
    .join();
}

function declaredMembers(schemas: readonly Schema[]): DeclaredMembers {
  const fields = new Map<string, Schema[]>();
  const items: Schema[] = [];
  const rests: Schema[] = [];
  const parts = inPlaceClosure(schemas);
  for (const { keywords } of parts) {
    keywords.properties?.forEach((field, name) => void remember(fields, name, () => []).push(field));
    for (const name of keywords.required ?? []) remember(fields, name, () => []).push(ANY);
    for (const item of keywords.prefixItems ?? []) items.push(item);
    for (const values of keywords.patternProperties?.values() ?? []) rests.push(values);
    if (keywords.items) items.push(keywords.items);
    if (keywords.additionalProperties) rests.push(keywords.additionalProperties);
  }
  const others = rests.filter((schema) => !schema.isNever);
  return { fields, items, others, isFreeForm: others.length > 0 || !parts.some(({ keywords }) => keywords.properties) };
}
