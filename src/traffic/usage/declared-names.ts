import type { Cursor } from '../../load/cursor.js';
import { parameterKey } from '../../model/messages.js';
import type { Operation } from '../../model/operation.js';
import type { Media, Parameter } from '../../model/types.js';
import { conjoin, conjuncts, inPlaceClosure, mapValues, type Schema } from '../../schema/schema.js';
import { byText, groupBy, isDefined, remember } from '../../support/collections.js';
import { digestOf } from '../../support/digest.js';
import { canonical, type Json } from '../../support/json.js';
import { isScalar } from '../match/validity.js';

const SHAPE_DEPTH = 12;

/** The names and enum values that a description declares at one place of a call, in any variant. */
export interface NamesAndValues {
  fields: ReadonlyMap<string, DeclaredNames>;
  items?: DeclaredNames;
  /** The values of a map. */
  others?: DeclaredNames;
  /** By their canonical text. */
  values: ReadonlyMap<string, Json>;
  /** Where it may be marked deprecated. */
  layers: readonly Cursor[];
}

/** Read on first use, since schemas refer to themselves. */
export class DeclaredNames {
  private read?: NamesAndValues;
  private readonly shapes: string[] = [];

  constructor(private readonly define: () => Partial<NamesAndValues>) {}

  get declared(): NamesAndValues {
    this.read ??= { fields: new Map(), values: new Map(), layers: [], ...this.define() };
    return this.read;
  }

  /** A digest of all that is declared here and below. Empty if nothing is. */
  shape(depth = SHAPE_DEPTH): string {
    if (depth === 0) return '';
    this.shapes[depth] ??= this.digest(depth - 1);
    return this.shapes[depth];
  }

  private digest(depth: number): string {
    const { fields, items, others, values } = this.declared;
    const named = [...fields].map(([name, field]) => `${name} ${field.shape(depth)}`).sort(byText);
    const parts = [named, [...values.keys()].sort(byText), items?.shape(depth) ?? '', others?.shape(depth) ?? ''];
    return parts.some((part) => part.length) ? digestOf(JSON.stringify(parts), 10) : '';
  }
}

export const UNDECLARED = new DeclaredNames(() => ({}));
export const BODY = 'body';

/** A path parameter goes by its position, since its name may change without a client noticing. */
export function keyOfParameter(parameter: Pick<Parameter, 'in' | 'name'>, { template }: Operation): string {
  return parameter.in === 'path' ? `path ${template.names.indexOf(parameter.name)}` : parameterKey(parameter);
}

export function keyOfResponse(status: string): string {
  return `response ${status}`;
}

/** An operation's fields are its parameters, its body and its responses; a body's are its media types. */
export function namesOfOperation(operation: Operation): DeclaredNames {
  const ofParameter = (parameter: Parameter): [string, DeclaredNames] => [
    keyOfParameter(parameter, operation),
    new DeclaredNames(() => ({ ...ofSchemas([parameter.schema]).declared, layers: [parameter.written, parameter.at] })),
  ];
  const ofMedia = ({ type, schema }: Media): [string, DeclaredNames] => [type, ofSchemas([schema])];
  const holding = (fields: [string, DeclaredNames][]): DeclaredNames =>
    new DeclaredNames(() => ({ fields: new Map(fields) }));
  return new DeclaredNames(() => {
    const { parameters, body, responses } = operation.messages;
    const fields = new Map(parameters.map(ofParameter));
    fields.set(BODY, holding(body?.content.map(ofMedia) ?? []));
    for (const { status, headers, content } of responses)
      fields.set(keyOfResponse(status), holding([...headers.map(ofParameter), ...content.map(ofMedia)]));
    return { fields, layers: [operation.at, ...operation.pathItems] };
  });
}

const known = new WeakMap<Schema, DeclaredNames>();

function ofSchemas(schemas: readonly Schema[]): DeclaredNames {
  // Only as a key: the same schemas give the same node.
  return remember(
    known,
    conjoin(schemas.filter(({ isNever }) => !isNever)),
    () => new DeclaredNames(() => declaredBy(schemas)),
  );
}

function declaredBy(schemas: readonly Schema[]): NamesAndValues {
  const parts = inPlaceClosure(schemas).map(({ keywords }) => keywords);
  const properties = groupBy(
    parts.flatMap((part) => [...(part.properties ?? [])]),
    ([name]) => name,
  );
  const namesOfAll = (inner: (Schema | undefined)[]): DeclaredNames | undefined =>
    inner.some(isDefined) ? ofSchemas(inner.filter(isDefined)) : undefined;
  const values = parts
    .flatMap((part) => part.values ?? [])
    .filter((value) => isScalar(value) && typeof value !== 'bigint');
  return {
    fields: mapValues(properties, (entries) => ofSchemas(entries.map(([, schema]) => schema))),
    items: namesOfAll(parts.flatMap((part) => [part.items, ...(part.prefixItems ?? [])])),
    others: namesOfAll(
      parts.flatMap((part) => [part.additionalProperties, ...(part.patternProperties?.values() ?? [])]),
    ),
    values: new Map(values.map((value) => [canonical(value), value])),
    layers: schemas.flatMap(conjuncts).flatMap(({ at }) => at ?? []),
  };
}
