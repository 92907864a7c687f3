import { describe, expect, it } from 'vitest';
import { ChangelogGenerator } from '../../src/index.js';
import { har, verdictsOn } from '../helpers/recordings.js';
import { api, compare, INTEGER, json, object, ref, request, response, STRING, wire } from '../helpers/specs.js';

const WIRE = { profile: 'wire' };
const OTHER = object({ kind: { const: 'other' }, name: STRING }, ['kind']);

const list = (items) => ({ type: 'array', items });
const map = (values) => ({ type: 'object', additionalProperties: values });
const wrapped = (name, schema, others = {}) => object({ [name]: schema, ...others }, [name]);
const page = (items) => wrapped('results', list(items), { next: STRING });
const tagged = (tag) => (pot) => ({ oneOf: [{ allOf: [pot, wrapped('kind', { const: tag })] }, OTHER] });
const same = (pot) => pot;
const pot = (heat, more = {}) => object({ name: STRING, heat, glaze: STRING, ...more }, ['name', 'heat']);
const told = (old, next, options = WIRE) =>
  wire(old, next, options).flatMap(({ severity, description }) => (severity === 'info' ? [] : description));

const operation = (schema, isRequest, type = 'application/json', status = 200) => {
  const message = { content: { [type]: { schema } } };
  return isRequest ? { requestBody: { required: true, ...message } } : { responses: { [status]: message } };
};
const at =
  (path, method = 'post', ...message) =>
  (schema, isSent) => ({ paths: { [path]: { [method]: operation(schema, isSent, ...message) } } });
const shaped = (shape) => (schema, isSent) => at('/pots')(shape(schema), isSent);
const callback = (name, url, method) => (schema, isSent) => ({
  paths: { '/pots': { post: { callbacks: { [name]: { [url]: { [method]: operation(schema, !isSent) } } } } } },
});
const webhook = (name, method) => (schema, isSent) => ({
  webhooks: { [name]: { [method]: { operationId: 'fired', ...operation(schema, !isSent) } } },
});

const RESHAPINGS = [
  ['a list and a page', list, page],
  ['a list and a page with a name of its own', list, (item) => wrapped('pots', list(item), { kiln: STRING })],
  ['a list and a HAL collection', list, (item) => wrapped('_embedded', wrapped('pots', list(item)), { kiln: STRING })],
  ['a list and a map', list, map],
  ['a map and a page', map, page],
  ['two pages', page, (item) => wrapped('data', list(item), { next: STRING })],
  ['a value and its envelope', same, (value) => wrapped('data', value, { meta: object({ took: INTEGER }) })],
  ['a value and a deep envelope', same, (value) => wrapped('data', wrapped('attributes', value, { id: STRING }))],
  ['a value and a list', same, list],
  ['a value and a batch', same, (item) => wrapped('requests', list(item))],
  ['a field and its plural', (value) => wrapped('pot', value), (item) => wrapped('pots', list(item))],
  ['two names of a field', (value) => wrapped('pot', value), (value) => wrapped('vessel', value)],
  ['a union and its envelope', tagged('pot'), (value) => wrapped('data', tagged('pot')(value))],
  ['two tags', tagged('pot'), tagged('vessel')],
];
const MOVES = [
  ...RESHAPINGS.flatMap(([name, one, other]) => [
    [name, shaped(one), shaped(other)],
    [`${name}, in reverse`, shaped(other), shaped(one)],
  ]),
  ['a media type', at('/pots'), at('/pots', 'post', 'application/hal+json')],
  ['XML for JSON', at('/pots', 'post', 'application/xml'), at('/pots')],
  ['a version in the path', at('/v1/pots'), at('/v2/pots')],
  ['a trailing slash', at('/pots/'), at('/pots')],
  ["a callback's URL", callback('fired', '{$url}', 'post'), callback('fired', '{$request.query.to}', 'post')],
  ["a callback's method", callback('fired', '{$url}', 'post'), callback('fired', '{$url}', 'put')],
  ["a webhook's name", webhook('fired', 'post'), webhook('baked', 'post')],
  ["a webhook's method", webhook('fired', 'post'), webhook('fired', 'put')],
];

/** The errors that are left once all that the outer edit brings is accepted. */
function beneath(old, outer, next) {
  const accepted = compare(old, outer, WIRE).changes.map(({ id }) => ({ id, reason: 'Agreed' }));
  const diff = compare(old, next, { ...WIRE, accepted });
  const left = diff.changes.filter(({ severity, accepted }) => severity === 'error' && !accepted);
  return { diff, left };
}

describe.each(MOVES)('%s', (_, before, after) => {
  it.each([
    ['sent', 'inline'],
    ['sent', 'named'],
    ['received', 'inline'],
    ['received', 'named'],
  ])('hides no break in what is %s and %s', (side, spelling) => {
    const spec = (way, Pot) =>
      spelling === 'named'
        ? api({ ...way(ref('Pot'), side === 'sent'), components: { schemas: { Pot } } })
        : api(way(Pot, side === 'sent'));
    const old = spec(before, pot(INTEGER));
    const { diff, left } = beneath(old, spec(after, pot(INTEGER)), spec(after, pot({ type: 'boolean' })));
    // A field that comes out of an envelope is also told as added, with its type in the id.
    const inner = left.filter(({ rule }) => rule !== 'field-added');
    expect(inner.map(({ description }) => description)).toEqual([
      expect.stringMatching(/heat" changed type from integer to boolean/),
    ]);
    expect(inner[0].endpoints).toHaveLength(1);
    expect(new ChangelogGenerator().generate(diff)).not.toContain('affects no existing endpoint');
  });
});

const query = (name, schema, more = {}) => ({ name, in: 'query', schema, ...more });
const taking = (parameters, body?, path = '/pots') =>
  api({ paths: { [path]: { post: { operationId: 'fire', parameters, requestBody: body && json(body) } } } });
const answering = (status, answer) => api({ paths: { '/pots': { post: { responses: { [status]: answer } } } } });
const family = (name, heat, mapping?) =>
  request(ref('Ware'), {
    Ware: { ...wrapped('kind', STRING), discriminator: { propertyName: 'kind', mapping } },
    [name]: { allOf: [ref('Ware'), pot(heat)] },
  });
const events = (count, tagOf, heat = INTEGER) =>
  request({
    oneOf: Array.from({ length: count }, (_, index) =>
      object({ kind: { const: tagOf(index) }, heat: index === 1 ? heat : INTEGER }, ['kind']),
    ),
  });
const upTo = (maximum) => ({ ...INTEGER, maximum });

it.each([
  [
    'a limit of a parameter that moved to the body',
    taking([query('heat', upTo(9))]),
    (most) => taking([], object({ heat: upTo(most ?? 9) })),
    5,
    'constraint-changed',
  ],
  [
    'a required field beside parameters that moved to the body',
    taking([query('heat', INTEGER)]),
    (required) => taking([], object({ heat: INTEGER, kiln: STRING }, required)),
    ['kiln'],
    'field-added',
  ],
  [
    'a limit of a field that moved to the query',
    taking([], object({ heat: upTo(9) })),
    (most) => taking([query('heat', upTo(most ?? 9))]),
    5,
    'constraint-changed',
  ],
  [
    'a limit of a parameter that moved into the path',
    taking([query('heat', upTo(9))]),
    (most) => taking([query('heat', upTo(most ?? 9), { in: 'path', required: true })], undefined, '/pots/{heat}'),
    5,
    'constraint-changed',
  ],
  [
    'a renamed parameter that is now required',
    taking([query('max_heat', INTEGER)]),
    (required) => taking([query('maxHeat', INTEGER, { required })]),
    true,
    'became-required',
  ],
  [
    'a renamed list that is written in another style',
    taking([query('kiln_ids', list(INTEGER))]),
    (explode) => taking([query('kilnIds', list(INTEGER), { explode })]),
    false,
    'serialization-changed',
  ],
  [
    'a renamed field that may now be missing',
    response(wrapped('max_heat', INTEGER)),
    (required) => response(object({ maxHeat: INTEGER }, required ?? ['maxHeat'])),
    [],
    'became-optional',
  ],
  [
    'a field that went into an object that was there',
    response(object({ heat: INTEGER, kiln: object({ id: STRING }) })),
    (heat) => response(object({ kiln: object({ id: STRING, heat: heat ?? INTEGER }) })),
    STRING,
    'type-changed',
  ],
  [
    'a required field beside some that went into a new object',
    request(object({ id: STRING, street: STRING, city: STRING })),
    (more) => request(object({ id: STRING, to: object({ street: STRING, city: STRING, zip: STRING }, more) })),
    ['zip'],
    'field-added',
  ],
  [
    'a field that an envelope lost',
    response(pot(INTEGER)),
    (inner) => response(wrapped('data', inner ?? pot(INTEGER))),
    object({ name: STRING, glaze: STRING }, ['name']),
    'field-removed',
  ],
  [
    'the only field of an object that went into an envelope',
    response(wrapped('heat', INTEGER)),
    (name) => response(wrapped('data', wrapped(name ?? 'heat', INTEGER))),
    'warmth',
    'field-removed',
  ],
  [
    'a field that a variant requires under its new tag',
    request(tagged('pot')(pot(INTEGER, { size: INTEGER }))),
    (more) => request(tagged('vessel')({ ...pot(INTEGER, { size: INTEGER }), ...more })),
    { required: ['name', 'heat', 'size'] },
    'became-required',
  ],
  [
    'a limit of a parameter that became a list under its plural',
    taking([query('heat', upTo(9))]),
    (most) => taking([query('heats', list(upTo(most ?? 9)))]),
    5,
    'constraint-changed',
  ],
  [
    'a field of a subtype whose tag was renamed',
    family('Pot', INTEGER, { pot: ref('Pot').$ref }),
    (heat) => family('Pot', heat ?? INTEGER, { vessel: ref('Pot').$ref }),
    STRING,
    'type-changed',
  ],
  [
    'a field of a subtype whose name is its tag',
    family('Pot', INTEGER),
    (heat) => family('Vase', heat ?? INTEGER),
    STRING,
    'type-changed',
  ],
  [
    'a field that has the name of its new envelope',
    response(pot(INTEGER, { data: upTo(9) })),
    (data) => response(wrapped('data', pot(INTEGER, { data: data ?? upTo(9) }))),
    STRING,
    'type-changed',
  ],
  [
    'a field in a batch that is named like one of the fields',
    request(pot(INTEGER, { items: list(object({})) })),
    (heat) => request(wrapped('batch_items', list(pot(heat ?? INTEGER, { items: list(object({})) })))),
    STRING,
    'type-changed',
  ],
  [
    'a field of one of many like variants whose tags were all respelt',
    events(60, (index) => `pot_fired_${index}`),
    (heat) => events(60, (index) => `POT.FIRED.${index}`, heat),
    STRING,
    'type-changed',
  ],
  [
    'a field of one of some like variants whose tags all gained a prefix',
    events(3, (index) => `fired_${index}`),
    (heat) => events(3, (index) => `pot.fired_${index}`, heat),
    STRING,
    'type-changed',
  ],
  [
    'a limit of a plain value that became a list',
    request(wrapped('heat', upTo(9))),
    (most) => request(wrapped('heat', list(upTo(most ?? 9)))),
    5,
    'constraint-changed',
  ],
  [
    'the items of a plain list that became a page',
    response(list(STRING)),
    (item) => response(page(item ?? STRING)),
    INTEGER,
    'type-changed',
  ],
  [
    'a header of a status that changed',
    answering(201, { headers: { Location: { required: true, schema: STRING } } }),
    (headers) => answering(202, { headers: headers ?? { Location: { required: true, schema: STRING } } }),
    {},
    'header-removed',
  ],
  [
    'the body of a status that changed',
    answering(200, json(pot(INTEGER))),
    (answer) => answering(201, answer ?? json(pot(INTEGER))),
    {},
    'media-type-removed',
  ],
  [
    'a body that is sent with PATCH for PUT',
    api(at('/pots', 'put')(pot(INTEGER), true)),
    (heat) => api(at('/pots', 'patch')(pot(heat ?? INTEGER), true)),
    STRING,
    'type-changed',
  ],
])('finds %s', (_, old, next, edit, rule) => {
  expect(beneath(old, next(), next(edit)).left.map((change) => change.rule)).toEqual([rule]);
});

it.each([
  [
    'its description and default',
    { ...STRING, description: 'A tag', default: 'a' },
    { ...list(STRING), default: ['a'] },
  ],
  ['its null', { type: ['string', 'null'] }, list(STRING)],
  ['the type of its items', STRING, list(INTEGER)],
  ['the fields of an unrelated object', pot(INTEGER), list(object({ code: STRING }, ['code']))],
])('tells a value that became a list once, whatever became of %s', (_, old, next) => {
  expect(told(request(wrapped('tag', old)), request(wrapped('tag', next)))).toEqual([
    expect.stringContaining('"tag" changed type'),
  ]);
});

it('follows nothing that clients were told to leave', () => {
  const gone = { deprecated: true, 'x-sunset': '2020-01-01' };
  const old = api({ paths: { '/v1/pots': { post: { ...gone, ...operation(pot(INTEGER), true) } } } });
  expect(told(old, api(at('/v2/pots')(pot(STRING), true)))).toEqual([]);
  const moved = taking([], object({ heat: upTo(5) }));
  expect(told(taking([query('heat', upTo(9), gone)]), moved)).toEqual([]);
});

it('shows an edit inside a moved value with a payload of each version', () => {
  const changes = wire(request(list(wrapped('heat', upTo(9)))), request(page(wrapped('heat', upTo(5)))));
  const { counterexample, example } = changes.find(({ rule }) => rule === 'constraint-changed');
  expect(counterexample).toMatchObject({ value: [{ heat: 6 }], pointer: '/0/heat' });
  expect(example.after.body).toEqual({ results: [{ heat: 5 }] });
});

it('does not call an edit unused when calls send its field as a parameter', async () => {
  const [old, next] = [taking([query('heat', upTo(9))]), taking([], object({ heat: upTo(5) }))];
  const options = { rules: { 'parameter-removed': 'off' } };
  expect(await verdictsOn(old, next, har({ line: 'POST /pots?heat=7' }), options)).toBe('exposed exposed');
});

describe('a guess', () => {
  it('gives a new name to the parameter that fits it best', () => {
    const size = { ...upTo(100), default: 20 };
    const old = taking([query('page', { ...INTEGER, minimum: 1 }), query('per_page', size)]);
    expect(wire(old, taking([query('page_size', size)]), WIRE).map(({ rule, before }) => [rule, before])).toEqual([
      ['parameter-removed', 'integer'],
      ['parameter-renamed', 'per_page'],
    ]);
  });

  it.each([
    ['a like name and the same values', query('heat_max', upTo(9)), 'parameter-renamed'],
    ['a like name and more values', query('heat_max', upTo(20)), 'constraint-changed parameter-renamed'],
    ['a like name and fewer values', query('heat_max', upTo(5)), 'parameter-added parameter-removed'],
    ['the opposite name', query('exclude_heat', upTo(9)), 'parameter-added parameter-removed'],
    ['another style and fewer values', query('Heat', upTo(5)), 'constraint-changed parameter-renamed'],
  ])('with %s', (_, parameter, rules) => {
    const found = wire(taking([query('heat', upTo(9))]), taking([parameter]), WIRE).map(({ rule }) => rule);
    expect(found.sort().join(' ')).toBe(rules);
  });

  it('takes no shared description for proof', () => {
    const [old, next] = [query('timeout', upTo(60)), query('timeout_ms', { ...INTEGER, minimum: 1000 })].map((one) =>
      taking([{ ...one, description: 'How long to wait' }]),
    );
    expect(told(old, next)).toEqual(['Query parameter "timeout" removed']);
  });

  const variant = (tag, fields) => object({ kind: tag, id: STRING, ...fields }, ['kind', 'id', ...Object.keys(fields)]);
  const union = (name, own, other, { isPinned, discriminator }) => {
    const tag = (value) => (isPinned ? { const: value } : STRING);
    const schemas = { Van: variant(tag('Van'), other), [name]: variant(tag(name), own) };
    return response({ oneOf: [ref('Van'), ref(name)], discriminator }, schemas);
  };

  describe.each([
    ['a discriminator', { discriminator: { propertyName: 'kind' } }],
    ['constants', { isPinned: true }],
  ])('under %s', (_, tagging) => {
    it.each([
      ['other fields', { draught: INTEGER }, { rotors: INTEGER }, { seats: INTEGER }],
      ['another type of the field that all have', { value: STRING }, { value: INTEGER }, { value: list(STRING) }],
      ['another object', { data: pot(STRING) }, { data: object({ a: STRING, b: STRING }) }, { seats: INTEGER }],
    ])('pairs no variant with one of another tag and %s', (_, before, after, other) => {
      const changes = wire(union('Barge', before, other, tagging), union('Drone', after, other, tagging), WIRE);
      expect(changes.map(({ rule }) => rule)).toEqual(['variant-added', 'variant-removed']);
    });
  });

  it('pairs no untagged variants that have only the common fields in common', () => {
    const [old, next] = [
      ['Barge', { draught: INTEGER }],
      ['Drone', { rotors: INTEGER }],
    ].map(([name, own]) => union(name, own, { seats: INTEGER }, {}));
    expect(told(old, next)).toEqual([expect.stringContaining('Drone')]);
  });
});
