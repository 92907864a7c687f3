import { describe, expect, it } from 'vitest';
import { api, INTEGER, json, object, PLACES, ref, STRING, verdicts, wire, withOperation } from '../helpers/specs.js';

/** The neighbours of the cases in `fixtures/cases/alarms.json`: the other side, the reverse, and the breaks next to them. */
const alarms = (old, next) => verdicts(old, next, { profile: 'wire' }).filter((verdict) => !verdict.startsWith('info'));
const list = (items) => ({ type: 'array', items });
const swagger = (parts) => ({ swagger: '2.0', info: { title: 'Test', version: '1.0.0' }, paths: {}, ...parts });

const AT = {
  sent: (schema) => PLACES.request(object({ value: schema })),
  received: (schema) => PLACES.response(list(object({ value: schema }))),
  query: (schema) => withOperation({ parameters: [{ name: 'value', in: 'query', schema }] }, {}, '3.0.3'),
  header: (schema) => withOperation({ responses: { 200: { headers: { Value: { schema } } } } }),
};
const itJudges = (cases) =>
  it.each(cases)('%s, %s', (_, place, old, next, expected = []) => {
    expect(alarms(AT[place](old), AT[place](next))).toEqual([expected].flat());
  });

describe('formats', () => {
  const text = (format, rest = {}) => ({ ...STRING, format, ...rest });

  it.each([
    ['url', 'iri-reference', 'error'],
    ['uri', 'uri-reference', 'error'],
    ['uri', 'iri', 'error'],
    ['email', 'idn-email', 'error'],
    ['hostname', 'idn-hostname', 'error'],
    ['ipv4', 'ipvanyaddress', 'warning'],
    ['uuid7', 'guid', 'warning'],
  ])('%s is narrower than %s', (inner, outer, severity) => {
    const [narrow, wide] = [text(inner), text(outer)];
    for (const [place, from, to] of [
      [AT.sent, narrow, wide],
      [AT.query, narrow, wide],
      [AT.received, wide, narrow],
      [AT.header, wide, narrow],
    ]) {
      expect(alarms(place(from), place(to))).toEqual([]);
      expect(alarms(place(to), place(from))).toEqual([`${severity} format-changed`]);
    }
  });

  const small = { ...INTEGER, minimum: 0, maximum: 900 };
  const days = { ...STRING, enum: ['2030-01-01', '2030-02-01'] };
  const hex = { ...STRING, pattern: '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$' };
  const share = { type: 'number', minimum: 0, maximum: 1 };
  const as = (schema, format) => ({ ...schema, format });
  const WARNING = 'warning format-changed';

  itJudges([
    ['url given its registered name', 'received', text('url'), text('uri'), WARNING],
    ['two that only overlap', 'sent', text('iri'), text('uri-reference'), 'error format-changed'],
    ['another UUID version', 'sent', text('uuid1'), text('uuid4'), WARNING],
    ['added within bounds', 'query', small, as(small, 'int16')],
    ['dropped within bounds', 'received', as(small, 'int32'), small],
    ['added beyond bounds', 'sent', small, as(small, 'uint8'), WARNING],
    ['added with one bound', 'sent', { ...INTEGER, minimum: 0 }, { ...INTEGER, minimum: 0, format: 'int32' }, WARNING],
    ['added to fractions', 'sent', share, as(share, 'int32'), WARNING],
    ['added to a bounded number', 'sent', share, as(share, 'double')],
    ['less precise', 'sent', as(share, 'double'), as(share, 'float'), 'error format-changed'],
    ['added to listed numbers', 'sent', { enum: [1, 2] }, { enum: [1, 2], format: 'int32' }],
    ['added to listed values', 'sent', days, as(days, 'date')],
    ['dropped from listed values', 'header', as(days, 'date'), days],
    ['that the values lack', 'sent', days, as(days, 'date-time'), WARNING],
    ['unknown, on listed values', 'sent', days, as(days, 'day')],
    ['added to its pattern', 'sent', hex, as(hex, 'uuid')],
    ['added to another pattern', 'sent', hex, as(hex, 'email'), WARNING],
    ['of a number, on a string', 'sent', STRING, text('int64'), WARNING],
  ]);
});

describe('declared fields', () => {
  const two = object({ a: STRING, b: STRING });
  const map = { ...two, additionalProperties: STRING };
  const key = (name, schema = STRING) => object({ [name]: schema }, [name]);
  const either = { oneOf: [key('a'), key('b')] };
  const open = { anyOf: [object({ a: STRING }), object({ b: STRING })] };
  const loose = (fields) => ({ oneOf: [object({ id: STRING, ...fields }, ['id']), { type: 'object' }] });
  const patterned = (schema) => ({ ...two, patternProperties: { '^x': schema } });
  const names = (pattern) => ({ propertyNames: { pattern } });
  const constants = (count) => ({ oneOf: Array.from({ length: count }, (_, index) => ({ const: `c${index}` })) });

  itJudges([
    ['a count that they cannot pass, dropped', 'received', { ...two, maxProperties: 2 }, two],
    ['a count that they can pass', 'sent', two, { ...two, maxProperties: 1 }, 'error constraint-changed'],
    ['a count on exclusive variants', 'sent', either, { ...either, maxProperties: 1 }],
    [
      'a count on variants that combine',
      'sent',
      { anyOf: either.oneOf },
      { anyOf: either.oneOf, maxProperties: 1 },
      'error constraint-changed',
    ],
    ['a count on a map', 'sent', map, { ...map, maxProperties: 2 }, 'error constraint-changed'],
    ['a rule for names that they meet', 'sent', two, { ...two, ...names('^[a-z]$') }],
    ['a rule for names that one fails', 'sent', two, { ...two, ...names('^a$') }, 'error schema-changed'],
    ['a rule for the names of a map', 'sent', map, { ...map, ...names('^[a-z]$') }, 'error schema-changed'],
    ['a union flattened', 'sent', { anyOf: either.oneOf }, two],
    ['an object split into a union', 'received', two, either],
    ['a union flattened and retyped', 'sent', either, object({ a: STRING, b: INTEGER }), 'error variant-removed'],
    ['a union flattened, needing one key', 'sent', either, { ...two, required: ['a'] }, 'error variant-removed'],
    ['an open variant dropped beside another', 'sent', open, open.anyOf[0], 'error variant-removed'],
    ['an open variant added beside another', 'received', open.anyOf[0], open, 'warning variant-added'],
    ['a field beside a free-form variant', 'sent', loose({}), loose({ n: INTEGER })],
    ['a field beside a free-form variant', 'received', loose({}), loose({ n: INTEGER })],
    ['a map in place of a pattern', 'received', patterned(STRING), map],
    ['a pattern of another type', 'sent', map, patterned(INTEGER), 'error schema-changed'],
    ['a condition that their types meet', 'sent', two, { ...two, dependentSchemas: { a: object({ b: STRING }) } }],
    [
      'a condition that their types fail',
      'sent',
      two,
      { ...two, dependentSchemas: { a: object({ b: INTEGER }) } },
      'error schema-changed',
    ],
    ['one of many constants dropped', 'received', constants(300), constants(299)],
    ['one of many constants added', 'sent', constants(299), constants(300)],
    ['one of many constants dropped', 'sent', constants(300), constants(299), 'error enum-value-removed'],
  ]);

  it('are all that the proof of a count holds', () => {
    const [{ counterexample }] = wire(PLACES.request(two), PLACES.request({ ...two, maxProperties: 1 }));
    expect(Object.keys(counterexample.value).sort()).toEqual(['a', 'b']);
  });
});

describe('what generators write', () => {
  const pattern = '^-?(?:0|[1-9]\\d*)$';
  const quotable = { type: ['integer', 'string'], pattern };
  const decimal = { type: ['null', 'number', 'string'], pattern: '^-?(?:0|[1-9]\\d*)(?:\\.\\d+)?$' };
  const mapOf = (values) => ({ type: 'object', additionalProperties: values });
  const open = (base, values) => ({ anyOf: [{ allOf: [object({}), base] }, { ...base, enum: values }] });
  const RETYPED = 'error type-changed';

  itJudges([
    ['a quotable number', 'header', INTEGER, quotable],
    ['a quotable number in 3.0', 'received', INTEGER, { pattern }],
    ['a quotable number as variants', 'received', INTEGER, { pattern, anyOf: [INTEGER, STRING] }],
    ['a quotable decimal or null', 'received', { type: 'number', nullable: true }, decimal],
    ['a quotable number that may now be null', 'received', { type: 'number' }, decimal, 'error nullable-changed'],
    ['a quotable number with fractions', 'received', quotable, { ...decimal, type: ['number', 'string'] }, RETYPED],
    ['a quotable number, now always quoted', 'received', quotable, { ...STRING, pattern }, RETYPED],
    ['a quotable number, now never quoted', 'sent', quotable, INTEGER, RETYPED],
    ['digits by another pattern', 'received', INTEGER, { ...quotable, pattern: '^\\d+$' }, RETYPED],
    ['a map of bare objects, now of anything', 'received', mapOf({ type: 'object' }), mapOf(true)],
    ['a map of bare objects, now free-form', 'received', mapOf({ type: 'object' }), { type: 'object' }],
    ['a map of bare objects, now of strings', 'received', mapOf({ type: 'object' }), mapOf(STRING), RETYPED],
    ['a map of models, now of anything', 'received', mapOf(object({ id: STRING })), mapOf({}), RETYPED],
    ['a map of anything, now of objects', 'sent', mapOf({}), mapOf({ type: 'object' }), RETYPED],
    [
      'a map by a pattern, with a new field',
      'sent',
      mapOf(object({ a: STRING })),
      { patternProperties: { '^(.*)$': object({ a: STRING, b: STRING }) } },
    ],
    ['a map by a pattern, retyped', 'received', mapOf(STRING), { patternProperties: { '.*': INTEGER } }, RETYPED],
    ['an open enum with one more value', 'received', open(STRING, ['a']), open(STRING, ['a', 'b'])],
    ['an open enum of numbers', 'query', INTEGER, open(INTEGER, [1])],
    ['an enum opened', 'received', { ...STRING, enum: ['a'] }, open(STRING, ['a']), 'warning variant-added'],
  ]);

  it('reads the empty object behind a reference', () => {
    const Never = { ...object({}), description: 'Construct a type' };
    expect(verdicts(PLACES.request(STRING), PLACES.request({ allOf: [STRING, ref('Never')] }, { Never }))).toEqual([]);
  });
});

describe('a body that is not JSON', () => {
  const BODY = {
    sent: (type, media) => withOperation({ requestBody: { content: { [type]: media } } }, {}, '3.2.0'),
    received: (type, media) => withOperation({ responses: { 200: { content: { [type]: media } } } }, {}, '3.2.0'),
  };
  const [CSV, PDF, SSE, LINES] = ['text/csv', 'application/pdf', 'text/event-stream', 'application/x-ndjson'];
  const [row, emptier] = [object({ id: INTEGER }, ['id']), object({ id: INTEGER })];
  const whole = (schema) => ({ schema });
  const each = (itemSchema) => ({ itemSchema });
  const event = (contentSchema) => object({ event: STRING, data: { ...STRING, contentSchema } }, ['data']);
  const binary = { ...STRING, format: 'binary' };

  it.each([
    [CSV, whole(list(row)), whole(STRING)],
    [CSV, whole(row), whole(list(row))],
    [CSV, whole(STRING), whole(binary)],
    [PDF, whole({ type: 'object' }), whole(binary)],
    [PDF, whole(list({ ...STRING, format: 'byte' })), whole(binary)],
    [CSV, whole(list(STRING)), whole(list(row))],
    ['application/vnd.apache.parquet', whole({ type: 'object' }), whole(binary)],
    ['text/plain', whole(STRING), whole({})],
    ['image/*', whole(STRING), {}],
    [LINES, whole(row), whole(list(row))],
    [LINES, whole(row), each(row)],
    [LINES, { schema: STRING, itemSchema: row }, each(row)],
    [SSE, whole(row), each(event(row))],
    [SSE, whole(list(row)), each(event(row))],
    [SSE, whole(object({ data: row }, ['data'])), each(event(row))],
  ])('is the same %s as %j and as %j', (type, one, other) => {
    for (const body of Object.values(BODY))
      expect([alarms(body(type, one), body(type, other)), alarms(body(type, other), body(type, one))]).toEqual([
        [],
        [],
      ]);
  });

  it.each([
    ['received', CSV, whole(row), whole(list(emptier)), 'error became-optional'],
    ['received', LINES, whole(list(INTEGER)), whole(list(STRING)), 'error type-changed'],
    ['received', SSE, whole(row), each(event(emptier)), 'error became-optional'],
    ['received', SSE, each(event(row)), each(event(emptier)), 'error became-optional'],
    ['received', SSE, each(event(row)), whole(STRING), 'warning type-changed'],
    ['sent', LINES, whole(STRING), each(row), 'warning type-changed'],
    ['sent', PDF, whole({}), whole({ ...STRING, maxLength: 9 }), 'error constraint-changed'],
    ['received', PDF, whole(binary), whole({ ...STRING, format: 'byte' }), 'error format-changed'],
    ['received', 'application/vnd.things', whole(row), whole(STRING), 'error type-changed'],
    ['received', 'text/plain', whole({ type: 'object' }), whole(STRING), 'error type-changed'],
    ['received', '*/*', whole({ type: 'object' }), whole(binary), 'error type-changed'],
    ['received', 'application/yaml', whole(row), whole(list(row)), 'error type-changed'],
  ])('still breaks when %s as %s, from %j to %j', (side, type, old, next, verdict) => {
    expect(alarms(BODY[side](type, old), BODY[side](type, next))).toEqual([verdict]);
  });

  it('has only text in its cells', () => {
    const [old, next] = [INTEGER, STRING].map((id) => BODY.sent(CSV, whole(list(object({ id })))));
    expect(alarms(old, next)).toEqual([]);
  });
});

describe('statuses', () => {
  const [THING, ANYTHING] = [json(object({ id: STRING })), { content: { '*/*': { schema: {} } } }];
  const [CHANGED, REMOVED] = ['error status-changed', 'error status-removed'];

  it.each([
    [
      'swapped beside a default of the same body',
      { 200: THING, default: THING },
      { 201: THING, default: THING },
      CHANGED,
    ],
    [
      'added beside a bodiless default',
      { 200: {}, default: {} },
      { 200: {}, 202: {}, default: {} },
      'warning status-added',
    ],
    ['folded into a bodiless default', { 200: {}, default: {} }, { default: {} }],
    ['one of two dropped', { 200: THING, 201: THING }, { 200: THING }],
    ['the bodiless one dropped', { 200: THING, 204: {} }, { 200: THING }],
    ['the one with a body dropped', { 200: THING, 204: {} }, { 204: {} }, REMOVED],
    [
      'two dropped for a new one',
      { 200: {}, 201: {}, 202: {} },
      { 200: {}, 204: {} },
      [REMOVED, REMOVED, 'warning status-added'],
    ],
    ['only a redirect left', { 200: {}, 302: {} }, { 302: {} }, REMOVED],
    ['one of two redirects dropped', { 301: {}, 302: {} }, { 302: {} }],
    ['an upgrade dropped', { 101: {}, 200: {} }, { 200: {} }, REMOVED],
    ['a default of anything, now 204', { default: ANYTHING }, { 204: {} }],
    ['a default with a body, now 204', { default: THING }, { 204: {} }, 'error media-type-removed'],
  ])('%s', (_, old, next, expected = []) => {
    expect(alarms(withOperation({ responses: old }), withOperation({ responses: next }))).toEqual([expected].flat());
  });

  it('one of two dropped from the replies to a webhook', () => {
    const hook = (responses) => api({ webhooks: { ping: { post: { responses } } } });
    expect(alarms(hook({ 200: {}, 204: {} }), hook({ 200: {} }))).toEqual([REMOVED]);
  });
});

describe('paths', () => {
  const at = (path, body = object({ id: STRING }, ['id'])) => {
    const parameters = [...path.matchAll(/\{\W?(\w+)/g)].map(([, name]) => ({ name, in: 'path', schema: STRING }));
    return api({ paths: { [path]: { get: { operationId: 'read', parameters, responses: { 200: json(body) } } } } });
  };

  it.each(['{*rest}', '{rest+}', '{+rest}', '{rest:.*}'])('/** takes the same URLs as /%s', (end) => {
    const [bare, named] = [at('/{id}/files/**'), at(`/{id}/files/${end}`)];
    expect([verdicts(bare, named), verdicts(named, bare)]).toEqual([[], []]);
  });

  it.each([
    ['one segment for a wildcard', at('/files/**'), at('/files/{name}'), ['warning endpoint-removed']],
    ['a wildcard elsewhere', at('/files/**'), at('/blobs/{*rest}'), ['error endpoint-moved']],
    [
      'a template that may serve it, with a break',
      at('/users/me'),
      at('/users/{id}', object({ id: INTEGER }, ['id'])),
      ['error type-changed', 'warning endpoint-removed'],
    ],
  ])('%s', (_, old, next, expected) => {
    expect(alarms(old, next)).toEqual(expected);
  });
});

describe('form fields beside a Swagger body', () => {
  const FORM = 'multipart/form-data';
  const post = (consumes, type, schema) => {
    const parameters = [
      { name: 'n', in: 'formData', type },
      { name: 'payload', in: 'body', schema },
    ];
    return swagger({ paths: { '/things': { post: { consumes, parameters } } } });
  };

  it.each([[[FORM, 'application/json']], [[FORM]], [['application/json']], [undefined]])(
    'are compared, and so is the body, for %j',
    (consumes) => {
      const old = post(consumes, 'string', object({ id: STRING }));
      expect(alarms(old, post(consumes, 'integer', object({ id: STRING })))).toEqual(['error type-changed']);
      expect(alarms(old, post(consumes, 'string', object({ id: INTEGER })))).toEqual(['error type-changed']);
      expect(alarms(post(consumes, 'string', STRING), post(consumes, 'string', INTEGER))).toEqual([
        'error type-changed',
      ]);
    },
  );
});

it('warns of a host that is dropped from a server, and not of one that is added', () => {
  const [absolute, relative] = ['https://api.example.com/v1', '/v1'].map((url) =>
    withOperation({}, { servers: [{ url }] }),
  );
  expect(verdicts(absolute, relative)).toEqual(['warning server-removed']);
  expect(verdicts(relative, absolute)).toEqual(['info server-added']);
});

describe('the scopes of a scheme', () => {
  const scheme = (scopes) => ({
    type: 'oauth2',
    flows: { clientCredentials: { tokenUrl: '/token', scopes: Object.fromEntries(scopes.map((name) => [name, ''])) } },
  });
  const secured = (needed, offered, others = ['a']) =>
    withOperation(
      { security: [{ oauth: [needed] }] },
      { components: { securitySchemes: { oauth: scheme(offered), other: scheme(others) } } },
    );
  const [LOCKED_OUT, LOST] = ['error security-changed', 'warning security-scheme-changed'];

  it.each([
    ['renamed are told once', secured('view', ['view', 'audit']), [LOCKED_OUT]],
    ['lost beside a renamed one are told', secured('view', ['view']), [LOCKED_OUT, LOST]],
    ['are told whatever happens to another scheme', secured('view', ['view', 'audit'], ['b']), [LOCKED_OUT, LOST]],
  ])('%s', (_, next, expected) => {
    expect(verdicts(secured('read', ['read', 'audit']), next)).toEqual(expected);
  });
});

it('does not call a renamed field newly required if `required` already had its new name', () => {
  const described = { ...STRING, description: 'The signed transaction, in hex' };
  const next = PLACES.request(object({ rawtx: described }, ['rawtx']));
  const rules = (required) =>
    wire(PLACES.request(object({ txHex: described }, required)), next).map(({ rule }) => rule);
  expect(rules(['rawtx'])).toEqual(['field-renamed']);
  expect(rules(undefined).sort()).toEqual(['became-required', 'field-renamed']);
});

it('names only the new host where a relative server stays', () => {
  const [old, next] = [['/'], ['https://h.example', '/']].map((urls) =>
    withOperation({}, { servers: urls.map((url) => ({ url })) }),
  );
  expect(wire(old, next)).toMatchObject([{ rule: 'server-added', after: 'https://h.example' }]);
});
