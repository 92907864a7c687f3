import { createHash } from 'node:crypto';
import type { Cursor } from '../../load/cursor.js';
import { parameterKey } from '../../model/messages.js';
import type { Operation } from '../../model/operation.js';
import type { Media, Parameter } from '../../model/types.js';
import { conjoin, conjuncts, inPlaceClosure, mapValues, type Schema } from '../../schema/schema.js';
import { byText, groupBy, isDefined, remember } from '../../support/collections.js';
import { canonical, type Json } from '../../support/json.js';
import { isScalar } from '../match/validity.js';

const SHAPE_DEPTH = 12;

/** The names and enum values that a description declares at one place of a call, in any variant. */
export interface Declared {
  fields: ReadonlyMap<string, Outline>;
  items?: Outline;
  /** The values of a map. */
  others?: Outline;
  /** By their canonical text. */
  values: ReadonlyMap<string, Json>;
  /** Where it may be marked deprecated. */
  layers: readonly Cursor[];
}

/** Read on first use, since schemas refer to themselves. */
export class Outline {
  private read?: Declared;
  private readonly shapes: string[] = [];

  constructor(private readonly define: () => Partial<Declared>) {}

  get declared(): Declared {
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
    return parts.some((part) => part.length)
      ? createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 10)
      : '';
  }
}

export const NOTHING = new Outline(() => ({}));
export const BODY = 'body';

/** A path parameter goes by its position, since its name may change without a client noticing. */
export function keyOfParameter(parameter: Pick<Parameter, 'in' | 'name'>, { template }: Operation): string {
  return parameter.in === 'path' ? `path ${template.names.indexOf(parameter.name)}` : parameterKey(parameter);
}

export function keyOfResponse(status: string): string {
  return `response ${status}`;
}

/** An operation's fields are its parameters, its body and its responses; a body's are its media types. */
export function outlineOfOperation(operation: Operation): Outline {
  const ofParameter = (parameter: Parameter): [string, Outline] => [
    keyOfParameter(parameter, operation),
    new Outline(() => ({ ...ofSchemas([parameter.schema]).declared, layers: [parameter.written, parameter.at] })),
  ];
  const ofMedia = ({ type, schema }: Media): [string, Outline] => [type, ofSchemas([schema])];
  const holding = (fields: [string, Outline][]): Outline => new Outline(() => ({ fields: new Map(fields) }));
  return new Outline(() => {
    const { parameters, body, responses } = operation.messages;
    const fields = new Map(parameters.map(ofParameter));
    fields.set(BODY, holding(body?.content.map(ofMedia) ?? []));
    for (const { status, headers, content } of responses)
      fields.set(keyOfResponse(status), holding([...headers.map(ofParameter), ...content.map(ofMedia)]));
    return { fields, layers: [operation.at, ...operation.pathItems] };
  });
}

const known = new WeakMap<Schema, Outline>();

function ofSchemas(schemas: readonly Schema[]): Outline {
  // Only as a key: the same schemas give the same node.
  return remember(
    known,
    conjoin(schemas.filter(({ isNever }) => !isNever)),
    () => new Outline(() => declaredBy(schemas)),
  );
}

function declaredBy(schemas: readonly Schema[]): Declared {
  const parts = inPlaceClosure(schemas).map(({ keywords }) => keywords);
  const properties = groupBy(
    parts.flatMap((part) => [...(part.properties ?? [])]),
    ([name]) => name,
  );
  const outlineOf = (inner: (Schema | undefined)[]): Outline | undefined =>
    inner.some(isDefined) ? ofSchemas(inner.filter(isDefined)) : undefined;
  const values = parts
    .flatMap((part) => part.values ?? [])
    .filter((value) => isScalar(value) && typeof value !== 'bigint');
  return {
    fields: mapValues(properties, (entries) => ofSchemas(entries.map(([, schema]) => schema))),
    items: outlineOf(parts.flatMap((part) => [part.items, ...(part.prefixItems ?? [])])),
    others: outlineOf(
      parts.flatMap((part) => [part.additionalProperties, ...(part.patternProperties?.values() ?? [])]),
    ),
    values: new Map(values.map((value) => [canonical(value), value])),
    layers: schemas.flatMap(conjuncts).flatMap(({ at }) => at ?? []),
  };
}
