import { groupBy, remember, unique } from '../load/collections.js';
import { ANY, inPlaceClosure, type Keywords, mapValues, NEVER, Schema } from './schema.js';

/** Makes schemas that accept only the fields another schema declares, at every depth. Clients send no others. */
export class DeclaredFields {
  private readonly known = new Map<string, Schema>();

  of(schemas: readonly Schema[]): Schema {
    if (schemas.length === 0) return ANY;
    const ids = unique(schemas.map((schema) => schema.core.id)).sort((a, b) => a - b);
    return remember(this.known, ids.join(), () => new Schema(() => this.define(schemas)));
  }

  private define(schemas: readonly Schema[]): Keywords {
    const all = inPlaceClosure(schemas).map((part) => part.keywords);
    const items = this.of(all.flatMap((keywords) => [...(keywords.prefixItems ?? []), keywords.items ?? []].flat()));
    const fields = all.flatMap((keywords) => [
      ...(keywords.properties ?? []),
      ...(keywords.required ?? []).map((name) => [name, ANY] as const),
    ]);
    const others = all
      .flatMap((keywords) =>
        [...(keywords.patternProperties?.values() ?? []), keywords.additionalProperties ?? []].flat(),
      )
      .filter((schema) => !schema.isNever);
    const properties = mapValues(
      groupBy(fields, ([name]) => name),
      (group) => this.of(group.map(([, schema]) => schema)),
    );
    const isFreeForm = others.length > 0 || !all.some((keywords) => keywords.properties);
    return { items, properties, additionalProperties: isFreeForm ? this.of(others) : NEVER };
  }
}
