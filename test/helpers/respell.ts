import { type Dice, subschemas } from './random-schemas.js';

const SAME_LANGUAGE = {
  '^a': '^a[\\s\\S]*$',
  b$: '(?:b)$',
  '^[a-z]+$': '^[a-z][a-z]*$',
  '\\d': '[0-9]+',
  '^(a|b)*$': '^[ab]*$',
  '^.{2}$': '^..$',
  'a|1': '[1a]',
};
const DEFAULTS = { minLength: 0, minItems: 0, minProperties: 0, uniqueItems: false, required: [], properties: {} };
/** Keywords that mean the same alone as beside the others. */
const SEPARABLE = [
  'type',
  'minimum',
  'maximum',
  'multipleOf',
  'minLength',
  'maxLength',
  'pattern',
  'required',
  'minItems',
  'maxItems',
  'enum',
  'not',
];

const replace = (node, content) => {
  for (const key of Object.keys(node)) delete node[key];
  Object.assign(node, content);
};
const isOnlyTyped = (node) =>
  typeof node.type === 'string' &&
  node.type !== 'null' &&
  !['enum', 'const', 'allOf', 'anyOf', 'oneOf', 'not', 'if'].some((key) => key in node);

/** Each rewrites a schema object in place, where it applies, to one that takes the same values. */
const RESPELLINGS = {
  'inline to $ref': (node, _, schemas) => {
    const name = `Part${Object.keys(schemas).length}`;
    schemas[name] = { ...node };
    replace(node, { $ref: `#/components/schemas/${name}` });
  },
  'wrap in allOf': (node) => replace(node, { allOf: [{ ...node }] }),
  'split into allOf': (node, d: Dice) => {
    const moved = SEPARABLE.filter((key) => key in node && d.chance(0.6));
    node.allOf = [...(node.allOf ?? []), Object.fromEntries(moved.map((key) => [key, node[key]]))];
    for (const key of moved) delete node[key];
  },
  'split properties': (node) => {
    if (!node.properties || 'additionalProperties' in node) return;
    const [first, ...rest] = Object.entries(node.properties);
    if (first)
      Object.assign(node, {
        properties: Object.fromEntries(rest),
        allOf: [...(node.allOf ?? []), { properties: Object.fromEntries([first]) }],
      });
  },
  reorder: (node) => {
    replace(node, Object.fromEntries(Object.entries(node).reverse()));
    for (const key of ['enum', 'required', 'allOf', 'anyOf', 'oneOf', 'type'])
      if (Array.isArray(node[key])) node[key].reverse();
  },
  'const to enum': (node) => {
    if (!('const' in node) || node.enum) return;
    node.enum = [node.const];
    delete node.const;
  },
  'enum to a union of consts': (node, d: Dice) => {
    const keyword = d.pick(['anyOf', 'oneOf']);
    if (!node.enum || node[keyword]) return;
    node[keyword] = node.enum.map((value) => ({ const: value }));
    delete node.enum;
  },
  'type list to a union': (node) => {
    if (!Array.isArray(node.type) || node.anyOf) return;
    node.anyOf = node.type.map((type) => ({ type }));
    delete node.type;
  },
  'exclusive bound on integers': (node) => {
    if (node.type !== 'integer' || !Number.isInteger(node.minimum) || 'exclusiveMinimum' in node) return;
    node.exclusiveMinimum = node.minimum - 1;
    delete node.minimum;
  },
  'default written out': (node, d: Dice) => {
    const [keyword, value] = d.pick(Object.entries(DEFAULTS));
    // Without a type, even empty `properties` say that an object is meant.
    if (keyword !== 'properties' || node.type) node[keyword] ??= value;
  },
  'another regex': (node) => {
    if (node.pattern) node.pattern = SAME_LANGUAGE[node.pattern] ?? node.pattern;
  },
};

const NULLABLE = [
  (node) => ({ ...node, nullable: true }),
  (node) => ({ ...node, type: [node.type, 'null'] }),
  (node) => ({ anyOf: [node, { type: 'null' }] }),
  (node) => ({ oneOf: [{ type: 'null' }, node] }),
];

/** Two sets of components whose `Root` takes the same values. */
export function twoSpellings(d: Dice, Root) {
  const versions = [{ Root: structuredClone(Root) }, { Root: structuredClone(Root) }];
  const index = subschemas(Root).findLastIndex(isOnlyTyped);
  if (index >= 0 && d.chance(0.3)) {
    for (const version of versions) {
      const node = subschemas(version.Root)[index];
      replace(node, d.pick(NULLABLE)({ ...node }));
    }
  }
  const schemas = d.pick(versions);
  for (let count = d.int(1, 4); count > 0; count--) {
    const node = d.pick(Object.values(schemas).flatMap(subschemas));
    // `nullable` speaks for the schema object that holds it, so that object is left whole.
    if (node && !node.nullable) d.pick(Object.values(RESPELLINGS))(node, d, schemas);
  }
  return versions;
}

const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);
const membersOf = (node) =>
  ['allOf', 'anyOf', 'oneOf'].flatMap((key) => node[key] ?? []).filter((one) => one !== true && one !== false);
const inPlace = (node) => [node, ...membersOf(node).flatMap(inPlace)];
const valuesOf = (node) => [...(node.enum ?? []), ...('const' in node ? [node.const] : [])];

/** Whether no part of the schema contradicts another. Where one does, which of them is meant depends on the spelling. */
export function isTidy(root) {
  return subschemas(root).every((node) => {
    const parts = inPlace(node);
    const types = [node.type ?? []].flat();
    const fits = (type) =>
      types.length === 0 || types.includes(type) || (type === 'number' && types.includes('integer'));
    const listed = parts.flatMap(valuesOf);
    const names = parts.flatMap((part) => Object.keys(part.properties ?? {}));
    const describing = (...keys) => parts.filter((part) => keys.some((key) => key in part)).length;
    return (
      listed.every((value) => fits(typeOf(value))) &&
      parts.every((part) => [part.type ?? []].flat().every(fits)) &&
      !(listed.length && types.length > 1 && types.includes('null')) &&
      !(node.enum && 'const' in node) &&
      new Set(names).size === names.length &&
      describing('items') < 2 &&
      !(parts.length > 1 && describing('additionalProperties', 'unevaluatedProperties'))
    );
  });
}
