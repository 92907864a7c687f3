import { expect, it } from 'vitest';
import { casesIn } from '../../helpers/cases.js';
import {
  api,
  compare,
  INTEGER,
  json,
  object,
  PLACES,
  ref,
  request,
  response,
  STRING,
  wire,
  withOperation,
} from '../../helpers/specs.js';

const described = (old, next) => wire(old, next).map(({ description }) => description);
const retyped = (spec) => wire(spec(INTEGER), spec(STRING));
const returning = (schema) => ({ get: { responses: { 200: json(schema) } } });

it('names a field from the nearest schema that is a whole body, and keeps its subject', () => {
  const shop = (zip) =>
    api({
      paths: {
        '/users/{id}': returning(ref('User')),
        '/users': returning(object({ data: { type: 'array', items: ref('User') } })),
        '/orders/{id}': returning(ref('Order')),
      },
      components: {
        schemas: {
          Address: object({ zip }),
          User: object({ home: ref('Address'), friend: ref('User') }),
          Order: object({ buyer: { anyOf: [STRING, ref('User')] } }),
        },
      },
    });
  const [change, ...others] = retyped(shop);
  expect(others).toEqual([]);
  expect(change.description).toBe('Response field "User.home.zip" changed type from integer to string');
  expect(change.subject.name).toBe('Address.zip');
  expect(change.endpoints).toHaveLength(3);
  expect(change.places).toEqual([
    {
      in: 'body',
      side: 'response',
      resource: 'User',
      path: ['home', 'zip'],
      endpoints: ['GET /users/{id}', 'GET /users'],
    },
  ]);
});

it.each([
  ['Body_avatar_users__id__avatar_post', undefined, 'size'],
  ['Page_User_', 'Page[User]', 'size'],
  ['def-1', 'User', 'User.size'],
  ['InlineResponse200', undefined, 'size'],
  ['User', 'A user', 'User.size'],
])('calls a field of %s (title %s) %s', (name, title, shown) => {
  const [change] = retyped((size) => response(ref(name), { [name]: { ...object({ size }), ...(title && { title }) } }));
  expect(change.description).toBe(`Response field "${shown}" changed type from integer to string`);
});

it("leaves out the name of a webhook's own payload", () => {
  const [change] = retyped((size) => PLACES.webhook(ref('PingBody'), { PingBody: object({ size }) }));
  expect(change.description).toBe('Webhook payload field "size" changed type from integer to string');
});

it('knows a variant by its tag', () => {
  const pay = (iban, ...more) =>
    response(object({ by: { oneOf: [ref('Card'), ref('Bank'), ...more] } }), {
      Card: object({ type: { const: 'card' } }, ['type']),
      Bank: object({ type: { const: 'bank' }, iban }, ['type']),
      CashImpl: object({ type: { const: 'cash' } }, ['type']),
    });
  expect(retyped(pay)[0].places[0].variant).toEqual({ field: 'type', values: ['bank'] });
  expect(wire(pay(STRING), pay(STRING, ref('CashImpl')))[0].variants).toEqual(['cash']);
});

it('names every field that switched to another schema', () => {
  const schemas = { Loose: { type: ['string', 'integer'] }, Strict: STRING };
  const [old, next] = ['Loose', 'Strict'].map((name) => request(object({ a: ref(name), b: ref(name) }), schemas));
  expect(wire(old, next).flatMap(({ places }) => places.map(({ path }) => path))).toEqual([['a'], ['b']]);
});

it('says that fields moved, unless they only share a name with those of a new object', () => {
  const flat = response(object({ id: STRING, name: STRING, size: INTEGER }));
  expect(described(flat, response(object({ data: object({ id: STRING, name: STRING }), size: INTEGER })))).toEqual([
    'Response field "id" moved to "data.id"',
    'Response field "name" moved to "data.name"',
    'Response field "data" added',
  ]);
  const owned = response(object({ owner: object({ id: STRING, login: STRING }), name: STRING, size: INTEGER }));
  expect(described(flat, owned)).toContain('Response field "id" removed');
});

it('says that a parameter moved to the body, and back', () => {
  const query = withOperation({
    parameters: [{ name: 'q', in: 'query', schema: STRING }],
    requestBody: json(object({})),
  });
  const body = withOperation({ requestBody: json(object({ q: STRING })) });
  expect(described(query, body)).toContain('Query parameter "q" moved to the request body');
  expect(described(body, query)).toContain('Request field "q" moved to the query');
});

it('finds no news in renumbered components, but for generated clients', () => {
  const { old, new: next } = casesIn('generated.json.gz').find(({ name }) => name === 'fastify-reorder-shared');
  expect(compare(old, next).changes.filter(({ scope }) => scope !== 'docs')).toEqual([]);
  expect(compare(old, next, { profile: 'sdk' }).breakingChanges.map(({ type }) => type)).toContain('component-renamed');
});

it('cuts long patterns to where they differ', () => {
  const patterned = (end) => request(object({ id: { type: 'string', pattern: `^${'x'.repeat(900)}${end}$` } }));
  const [description] = described(patterned('a'), patterned('b'));
  expect(description).toMatch(/from …x+a\$ to …x+b\$/);
  expect(description.length).toBeLessThan(200);
});

it('does not call undecided what one side proves', () => {
  const both = (pattern) =>
    withOperation(
      { requestBody: json(ref('A')), responses: { 200: json(ref('A')) } },
      { components: { schemas: { A: object({ id: { type: 'string', pattern } }) } } },
    );
  const proved = wire(both('^a+$'), both('^(a+|b)\\1?$')).filter(({ counterexample }) => counterexample);
  expect(proved).toHaveLength(1);
  expect(proved[0].details.undecided).toBeUndefined();
  expect(proved[0].reason).not.toContain('Undecided');
});

it('names a variant without a tag by its schema, where another variant has the same field', () => {
  const search = (fields) =>
    request(object({ filter: { oneOf: [ref('Presence'), ref('Threshold')] } }), {
      Presence: object({ crate: STRING, ...fields }, ['crate']),
      Threshold: object({ tank: STRING, level: INTEGER }, ['tank']),
    });
  const variantsOf = (fields) => wire(search(fields), search({}))[0].places.map(({ variant }) => variant);
  expect(variantsOf({ level: INTEGER })).toEqual([{ field: '', values: ['Presence'] }]);
  expect(variantsOf({ depth: INTEGER })).toEqual([undefined]);
});

it('names a new variant by its tag, and not by the union inside it', () => {
  const Who = { oneOf: ['potter', 'guild'].map((name) => ({ ...object({ [name]: STRING }, [name]), title: name })) };
  const variant = (type) => ({ allOf: [ref('Who'), object({ type: { const: type } }, ['type'])] });
  const events = (...types) => response({ oneOf: types.map(variant) }, { Who });
  expect(wire(events('own', 'fire'), events('own', 'fire', 'glaze')).map(({ variants }) => variants)).toEqual([
    ['glaze'],
  ]);
});

it('calls only those values new that no earlier variant had', () => {
  const fruit = (...kinds) => object({ kind: { enum: kinds } }, ['kind']);
  const [change] = wire(response({ oneOf: [fruit('apple'), fruit('pear')] }), response(fruit('apple', 'pear', 'plum')));
  expect([change.severity, change.details.added]).toEqual(['warning', ['plum']]);
});

it('gives a schema that no operation uses no place in a message', () => {
  const [old, next] = ['a', 'b'].map((description) => response(STRING, { Ladder: { type: 'object', description } }));
  expect(compare(old, next).changes.map(({ description }) => description)).toEqual([
    'Schema "Ladder" description changed',
  ]);
});

it.each([
  ['Plots nearby (Needs a plan. Ask us). More.', 'Plots nearby (Needs a plan. Ask us).'],
  ['Plots nearby (unclosed. More (here).', 'Plots nearby (unclosed.'],
])('takes the first sentence of %j', (description, about) => {
  const parameters = [{ name: 'near', in: 'query', description }];
  expect(wire(withOperation({}), withOperation({ parameters }))[0].about).toBe(about);
});
