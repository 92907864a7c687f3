import { fieldIn, isHidden, partsOf, requiredOf, tagOf, typeOf, unionKeyOf } from './schemas.js';

const MAX_DEPTH = 10;
const MAX_SIZE = 20;
const BY_FORMAT = {
  date: '2024-01-15',
  'date-time': '2024-01-15T09:30:00Z',
  time: '09:30:00Z',
  duration: 'P1D',
  email: 'ada@example.com',
  hostname: 'example.com',
  ipv4: '192.0.2.1',
  ipv6: '2001:db8::1',
  uri: 'https://example.com/a',
  url: 'https://example.com/a',
  uuid: '123e4567-e89b-42d3-a456-426614174000',
  byte: 'dGV4dA==',
};
const TEXTS = ['text', 'TEXT', 'ab', 'AB', 'ABC', 'a', '1', '1234', '123456789012', ...Object.values(BY_FORMAT)];

/**
 * Guesses at a whole message that reaches a site, with the part at the site passed through `vary`.
 * A guess need not be valid: only the oracle's word counts.
 */
export function sampleThrough(root, { message, steps, variants }, vary) {
  const choose = (union) => union.get(unionKeyOf(union.value), variants[union.pointer] ?? 0);

  const build = (places, ahead, depth) => {
    const parts = places.flatMap((place) => partsOf(place, choose));
    const schema = Object.assign({}, ...parts.map(({ value }) => value));
    const type = parts.map(({ value }) => typeOf(value)).find(Boolean);
    const [step, ...later] = ahead ?? [];
    let value;
    if (depth > MAX_DEPTH) value = null;
    else if (step ? 'field' in step : type === 'object') value = object(parts, step?.field, later, depth);
    else if (step || type === 'array') {
      const items = parts.map((part) => part.get('items'));
      const length = Math.min(MAX_SIZE, schema.minItems || 1);
      value = Array.from({ length }, (_, index) => build(items, step && index === 0 ? later : undefined, depth + 1));
    } else value = scalar(schema, type);
    return ahead?.length === 0 ? vary(value) : value;
  };

  const object = (parts, onward, later, depth) => {
    const isShown = (name) => !fieldIn(parts, name).some((field) => isHidden(field, message.isSent));
    const placesOf = (name) => {
      const declared = fieldIn(parts, name);
      return declared.length ? declared : parts.map((part) => part.get('additionalProperties'));
    };
    const required = parts.flatMap(({ value }) => requiredOf(value)).filter(isShown);
    const fields = [...new Set(required)].map((name) => [name, build(placesOf(name), undefined, depth + 1)]);
    for (const union of parts.filter(({ value }) => value.discriminator?.propertyName && unionKeyOf(value)))
      fields.push([union.value.discriminator.propertyName, tagOf(union, choose(union))]);
    if (onward !== undefined) fields.push([onward, build(placesOf(onward), later, depth + 1)]);
    return Object.fromEntries(fields);
  };

  return build([root.get(...message.at.path)], steps, 0);
}

function scalar(schema, type) {
  if ('const' in schema) return schema.const;
  if (Array.isArray(schema.enum)) return schema.enum.find((value) => value !== null) ?? null;
  if (schema.type === 'null') return null;
  if (type === 'boolean') return true;
  if (type === 'integer' || type === 'number') return number(schema);
  const stretched = 'a'.repeat(Math.min(1000, schema.minLength ?? 1));
  const offered = [BY_FORMAT[schema.format], schema.example, schema.default, ...TEXTS, stretched];
  return offered.find((text) => typeof text === 'string' && suits(text, schema)) ?? 'text';
}

function number({ minimum, exclusiveMinimum, maximum = Infinity, multipleOf = 1 }) {
  const floor = typeof exclusiveMinimum === 'number' ? exclusiveMinimum : (minimum ?? 0);
  return Math.min(maximum, (Math.floor(Math.max(floor, 6) / multipleOf) + 1) * multipleOf);
}

function suits(text, { minLength = 0, maxLength = Infinity, pattern }) {
  if (text.length < minLength || text.length > maxLength) return false;
  try {
    return !pattern || shortTextMatcher(pattern).test(text);
  } catch {
    return false;
  }
}

/** Real patterns can backtrack without end on a long text, so this throws for one. */
export function shortTextMatcher(pattern) {
  const regex = new RegExp(pattern, pattern.includes('\\p{') ? 'u' : '');
  const test = (text) => {
    if (text.length > 40) throw new RangeError('the text is too long to match safely');
    return regex.test(text);
  };
  return { test, toString: () => String(regex) };
}
