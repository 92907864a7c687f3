import { alternativesOf, kindsIn } from '../../schema/alternatives.js';
import { CONTAINERS, Kind } from '../../schema/kinds.js';
import type { Schema } from '../../schema/schema.js';
import { sole } from '../../support/collections.js';

/** Whether it takes any text. */
export function isPlainText(schema: Schema): boolean {
  return alternativesOf(schema).some(
    (alternative) =>
      alternative.kinds & Kind.string &&
      !alternative.values &&
      !alternative.isInterdependent &&
      !(['pattern', 'format', 'maxLength'] as const).some((keyword) => alternative.all(keyword).length) &&
      alternative.all('minLength').every((least) => least <= 1),
  );
}

/** Whether it takes only objects and lists, which plain text can hold only as JSON. */
export function isStructured(schema: Schema): boolean {
  const kinds = kindsIn(schema);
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
  const alternative = sole(alternativesOf(list));
  if (alternative?.kinds !== Kind.array || kindsIn(single) & CONTAINERS) return undefined;
  const takesOne =
    alternative.all('minItems').every((least) => least <= 1) && alternative.all('maxItems').every((most) => most >= 1);
  return takesOne && !alternative.isInterdependent ? alternative.item(0) : undefined;
}
