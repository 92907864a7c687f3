import fc from 'fast-check';

export interface Dice {
  int(min: number, max: number): number;
  pick<T>(items: readonly T[]): T;
  chance(probability: number): boolean;
}

/** Dice seeded by fast-check, so that a failing case can be replayed from its seed. */
export const dice = fc.noShrink(fc.noBias(fc.integer())).map((seed): Dice & { seed: number } => {
  let state = seed;
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
  const int = (min, max) => min + Math.floor(next() * (max - min + 1));
  return { seed, int, pick: (items) => items[int(0, items.length - 1)], chance: (probability) => next() < probability };
});

const NAMES = ['a', 'b', 'c', 'x1'];
const STRINGS = ['', 'a', 'b', 'ab', 'abc', 'ba', '1', '12', 'a1', 'x1', 'A', 'abcde'];
const NUMBERS = [-2, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 10];
const PATTERNS = ['^a', 'b$', '^[a-z]+$', '\\d', '^x', '^(a|b)*$', '^.{2}$', 'a|1'];
const TYPES = ['string', 'number', 'integer', 'boolean', 'null', 'array', 'object'];

const several = (d: Dice, min, max, make) => Array.from({ length: d.int(min, max) }, make);
const distinct = (items) => [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
const keyed = (d: Dice, keys, max, make) => Object.fromEntries(several(d, 1, max, () => [d.pick(keys), make()]));

export function randomValue(d: Dice, depth = 2, type = d.pick(TYPES)) {
  if (type === 'array') return depth ? several(d, 0, 4, () => randomValue(d, depth - 1)) : [];
  if (type === 'object') {
    return Object.fromEntries(several(d, 0, depth ? 4 : 0, () => [d.pick([...NAMES, 'z']), randomValue(d, depth - 1)]));
  }
  if (type === 'string') return d.pick(STRINGS);
  if (type === 'boolean') return d.chance(0.5);
  return type === 'null' ? null : d.pick(NUMBERS);
}

/** How to make each keyword's value. `inner` is for a part of the value, `same` for the value itself. */
const KEYWORDS = {
  number: {
    minimum: (d) => d.pick(NUMBERS),
    maximum: (d) => d.pick(NUMBERS),
    exclusiveMinimum: (d) => d.pick(NUMBERS),
    exclusiveMaximum: (d) => d.pick(NUMBERS),
    multipleOf: (d) => d.pick([0.5, 1, 2, 3]),
  },
  string: { minLength: (d) => d.int(0, 3), maxLength: (d) => d.int(0, 5), pattern: (d) => d.pick(PATTERNS) },
  array: {
    items: (_, inner) => inner(),
    prefixItems: (d, inner) => several(d, 1, 2, inner),
    minItems: (d) => d.int(0, 3),
    maxItems: (d) => d.int(0, 4),
    uniqueItems: (d) => d.chance(0.8),
    contains: (_, inner) => inner(),
    minContains: (d) => d.int(0, 2),
    maxContains: (d) => d.int(1, 2),
    unevaluatedItems: (d, inner) => (d.chance(0.6) ? false : inner()),
  },
  object: {
    properties: (d, inner) => keyed(d, NAMES, 3, inner),
    required: (d) => distinct(several(d, 1, 2, () => d.pick(NAMES))),
    additionalProperties: (d, inner) => (d.chance(0.5) ? false : inner()),
    patternProperties: (d, inner) => keyed(d, PATTERNS, 2, inner),
    propertyNames: (d) => d.pick([{ pattern: d.pick(PATTERNS) }, { maxLength: 1 }, { enum: ['a', 'b'] }]),
    minProperties: (d) => d.int(0, 2),
    maxProperties: (d) => d.int(0, 3),
    dependentRequired: (d) => keyed(d, NAMES, 2, () => [d.pick(NAMES)]),
    dependentSchemas: (d, _, same) => keyed(d, NAMES, 1, same),
    unevaluatedProperties: (d, inner) => (d.chance(0.6) ? false : inner()),
  },
  any: {
    type: (d) => (d.chance(0.6) ? d.pick(TYPES) : distinct(several(d, 2, 3, () => d.pick(TYPES)))),
    enum: (d, _, __, type) => distinct(several(d, 1, 4, () => randomValue(d, 1, d.chance(0.8) ? type : undefined))),
    const: (d, _, __, type) => randomValue(d, 1, type),
    allOf: (d, _, same) => several(d, 1, 2, same),
    anyOf: (d, _, same) => several(d, 1, 3, same),
    oneOf: (d, _, same) => several(d, 1, 3, same),
    not: (_, __, same) => same(),
    if: (_, __, same) => same(),
    then: (_, __, same) => same(),
    else: (_, __, same) => same(),
  },
};
const IN_PLACE = ['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else', 'dependentSchemas'];

function setKeyword(d: Dice, schema, type, depth, wanted?) {
  const group = wanted
    ? Object.values(KEYWORDS).find((all) => wanted in all)
    : (d.chance(0.7) && KEYWORDS[type === 'integer' ? 'number' : type]) || KEYWORDS.any;
  const keyword = wanted ?? d.pick(Object.keys(group));
  if (depth <= 0 && !wanted && IN_PLACE.includes(keyword)) return;
  const inner = () => (d.chance(0.08) ? { $ref: '#/components/schemas/Root' } : randomSchema(d, depth - 1));
  const same = () => randomSchema(d, depth - 1, d.chance(0.75) ? type : undefined);
  schema[keyword] = group[keyword](d, inner, same, type);
  if (keyword === 'if') schema[d.pick(['then', 'then', 'else'])] = same();
  if (/.Contains/.test(keyword)) schema.contains ??= inner();
}

export function randomSchema(
  d: Dice,
  depth = 2,
  type = d.pick(depth > 0 ? [...TYPES, 'object', 'object', 'array', 'string'] : TYPES.slice(0, 5)),
) {
  if (d.chance(0.03)) return d.chance(0.6);
  const schema = d.chance(0.75) ? { type } : {};
  if (depth < 0) return schema;
  if (type === 'object' && d.chance(0.6)) setKeyword(d, schema, type, depth, 'properties');
  for (let count = d.int(0, 3); count > 0; count--) setKeyword(d, schema, type, depth);
  return schema;
}

const SINGLE = [
  'items',
  'contains',
  'additionalProperties',
  'unevaluatedItems',
  'unevaluatedProperties',
  'not',
  'if',
  'then',
  'else',
];
const MANY = ['prefixItems', 'allOf', 'anyOf', 'oneOf', 'properties', 'patternProperties', 'dependentSchemas'];

/** The schema and every schema object inside it. */
export function subschemas(schema) {
  if (typeof schema !== 'object' || schema.$ref) return [];
  const children = [
    ...SINGLE.map((key) => schema[key] ?? true),
    ...MANY.flatMap((key) => Object.values(schema[key] ?? {})),
  ];
  return [schema, ...children.flatMap(subschemas)];
}

/** A copy with one or two keywords added, removed or changed, at any depth. */
export function randomEdit(d: Dice, original) {
  const schema = structuredClone(original);
  for (let edits = d.chance(0.8) ? 1 : 2; edits > 0; edits--) {
    const node = d.pick(subschemas(schema));
    if (!node) return randomSchema(d, 1);
    const type = [node.type ?? d.pick(TYPES)].flat()[0];
    const keyword = d.pick(Object.keys(node));
    const action = keyword ? d.pick(['add', 'add', 'remove', 'change', 'member']) : 'add';
    if (action === 'remove') delete node[keyword];
    else if (action === 'member' && /^(all|any|one)Of$/.test(keyword)) {
      if (node[keyword].length > 1 && d.chance(0.5)) node[keyword].pop();
      else node[keyword].push(randomSchema(d, 1, type));
    } else setKeyword(d, node, type, 1, action === 'add' ? undefined : keyword);
  }
  return schema;
}

/** A value with a fair chance of being valid, made without the code under test. */
export function likelyValue(d: Dice, schema, root, depth = 3) {
  if (typeof schema !== 'object' || depth === 0 || d.chance(0.08)) return randomValue(d, Math.min(depth, 2));
  if (schema.$ref) return likelyValue(d, root, root, depth - 1);
  if ('const' in schema) return schema.const;
  if (schema.enum) return d.pick(schema.enum);
  const branches = [schema.allOf, schema.anyOf, schema.oneOf, schema.then, schema.else].flat().filter(Boolean);
  if (branches.length && d.chance(0.5)) return likelyValue(d, { type: schema.type, ...d.pick(branches) }, root, depth);
  const type = d.pick([schema.type ?? TYPES].flat());
  if (type === 'array') {
    return several(d, 0, 4, (_, index) =>
      likelyValue(d, schema.prefixItems?.[index] ?? schema.items ?? schema.contains, root, depth - 1),
    );
  }
  if (type !== 'object') return randomValue(d, 0, type);
  const names = [
    ...(schema.required ?? []),
    ...several(d, 0, 3, () => d.pick([...Object.keys(schema.properties ?? {}), ...NAMES, 'z'])),
  ];
  return Object.fromEntries(
    names.map((name) => [
      name,
      likelyValue(d, schema.properties?.[name] ?? schema.additionalProperties, root, depth - 1),
    ]),
  );
}
