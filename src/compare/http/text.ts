import { alternativesOf } from '../../schema/alternatives.js';
import { CONTAINERS, Kind } from '../../schema/kinds.js';
import type { Schema } from '../../schema/schema.js';
import { kindsOf } from '../schemas/naming/describe-schema.js';

/** Whether it takes any text. */
export function isPlainText(schema: Schema): boolean {
  return alternativesOf(schema).some(
    (alternative) =>
      kindsOf([alternative]) & Kind.string &&
      !alternative.values &&
      !alternative.isInterdependent &&
      !(['pattern', 'format', 'maxLength'] as const).some((keyword) => alternative.all(keyword).length) &&
      alternative.all('minLength').every((least) => least <= 1),
  );
}

/** Whether it takes only objects and lists, which plain text can hold only as JSON. */
export function isStructured(schema: Schema): boolean {
  const kinds = kindsOf(alternativesOf(schema));
  return kinds !== 0 && (kinds & ~CONTAINERS) === 0;
}

/** Whether it is a file without limits, which is `format: binary` in 3.0 and has no type in 3.1. */
export function isRawBytes(schema: Schema): boolean {
  const alternatives = alternativesOf(schema);
  return (
    schema.isAny ||
    (alternatives.length > 0 &&
      alternatives.every((one) => one.all('format').includes('binary') && !one.all('maxLength').length))
  );
}

/** `bay=4` is also a list of one, so a single value fits a list of such values. This gives the list's item. */
export function soleItem(single: Schema, list: Schema): Schema | undefined {
  const [alternative, ...others] = alternativesOf(list);
  if (
    !alternative ||
    others.length ||
    kindsOf([alternative]) !== Kind.array ||
    kindsOf(alternativesOf(single)) & CONTAINERS
  )
    return undefined;
  const takesOne =
    alternative.all('minItems').every((least) => least <= 1) && alternative.all('maxItems').every((most) => most >= 1);
  return takesOne && !alternative.isInterdependent ? alternative.item(0) : undefined;
}
