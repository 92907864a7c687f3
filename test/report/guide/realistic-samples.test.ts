import { describe, expect, it } from 'vitest';
import { alarmsOf, commandsIn, guideOf } from '../../helpers/guide.js';
import { api, INTEGER, json, object, ref, request, response, STRING, withOperation } from '../../helpers/specs.js';

const listOf = (items) => ({ type: 'array', items });
const all = (properties) => object(properties, Object.keys(properties));
const query = (name, required = true) => ({ name, in: 'query', required, schema: STRING });
const bodiesOf = (old, next) => {
  const { before, after } = alarmsOf(old, next).find(({ example }) => example).example;
  return [before.body, after.body];
};
const diffIn = (guide) => /```diff\n(.*?)\n```/s.exec(guide)[1].split('\n');

/** The request that is shown for an operation that gains a required query parameter. */
function sampleOf(operation, parts = {}, path = '/things') {
  const spec = (more) =>
    api({
      paths: { [path]: { post: { ...operation, parameters: [...(operation.parameters ?? []), ...more] } } },
      ...parts,
    });
  return alarmsOf(spec([]), spec([query('new')]))[0].example.after;
}

describe('values', () => {
  const inComponent = (name, schema) =>
    sampleOf({ requestBody: json(ref(name)) }, { components: { schemas: { [name]: schema } } }).body;

  it.each([
    ['User', 'Jane Doe'],
    ['CreateCustomerRequest', 'Jane Doe'],
    ['Project', 'Example name'],
    ['UserGroup', 'Example name'],
  ])('the name of a %s is %s', (component, name) => {
    expect(inComponent(component, all({ name: STRING }))).toEqual({ name });
  });

  it('go by the path where an object has no name', () => {
    const nameAt = (path) => sampleOf({ requestBody: json(all({ name: STRING })) }, {}, path).body.name;
    expect(['/users', '/projects'].map(nameAt)).toEqual(['Jane Doe', 'Example name']);
    expect(sampleOf({ parameters: [{ ...query('name'), in: 'path' }] }, {}, '/{name}').url).toContain('.com/example?');
  });

  it('take a state for a place only in an address', () => {
    expect(inComponent('Job', all({ state: STRING })).state).toBe('example');
    expect(inComponent('Shop', all({ city: STRING, state: STRING })).state).toBe('CA');
  });

  it('are not the text "null" that a generator wrote', () => {
    expect(inComponent('Order', all({ note: { ...STRING, example: 'null' } })).note).toBe('A short description.');
  });

  it('differ from secret to secret, and from id to id', () => {
    const names = [
      'old_password',
      'new_password',
      'client_secret',
      'access_token',
      'refresh_token',
      'id',
      'call_id',
      'user_id',
    ];
    const body = inComponent('Login', all(Object.fromEntries(names.map((name) => [name, STRING]))));
    expect(new Set(Object.values(body)).size).toBe(names.length);
  });

  it('have an object in place of null, but not inside itself', () => {
    const schemas = { Node: { ...all({ next: ref('Node') }), type: ['object', 'null'] } };
    const closed = (more) =>
      response({ ...all({ id: INTEGER }), properties: { id: INTEGER, ...more }, additionalProperties: false }, schemas);
    expect(bodiesOf(closed({}), closed({ node: ref('Node') }))[1]).toEqual({ id: 42, node: { next: null } });
  });

  it('have a declared field in an object that requires none, and no made-up key in a map', () => {
    const schema = all({ grades: listOf(object({ share: INTEGER })), labels: { type: 'object' } });
    expect(inComponent('Crate', schema)).toEqual({ grades: [{ share: 1 }], labels: {} });
  });
});

describe('a payload holds only the fields', () => {
  it('of its own variant', () => {
    const variant = (field) => object({ way: STRING, [field]: STRING }, ['way']);
    const spec = (tag) =>
      request(
        {
          oneOf: [ref('Van'), ref('Rail'), ref('Ship')],
          discriminator: {
            propertyName: 'way',
            mapping: { van: ref('Van').$ref, rail: ref('Rail').$ref, [tag]: ref('Ship').$ref },
          },
        },
        { Van: variant('plate'), Rail: variant('wagon'), Ship: variant('hull') },
      );
    expect(bodiesOf(spec('byShip'), spec('byship'))).toEqual([{ way: 'byShip' }, { way: 'byship' }]);
  });

  it('of its own naming style, also inside a renamed field', () => {
    const [old, next] = [
      all({ TextOptions: all({ FontSize: INTEGER }) }),
      all({ textOptions: object({ fontSize: INTEGER }) }),
    ];
    expect(bodiesOf(request(old), request(next))).toEqual([
      { TextOptions: { FontSize: 10 } },
      { textOptions: { fontSize: 10 } },
    ]);
  });

  it.each([1, 2])('of its own variant, beside %i that would take it too', (count) => {
    const others = [object({ b: STRING }), object({ c: STRING })].slice(0, count);
    const spec = (n) => request({ oneOf: [object({ a: STRING, n }), ...others] });
    expect(bodiesOf(spec(INTEGER), spec({ ...INTEGER, maximum: 4 }))).toEqual([{ n: 5 }, { n: 4 }]);
  });

  it('of its own version', () => {
    const pots = listOf(all({ id: INTEGER }));
    expect(bodiesOf(response(pots), response(all({ results: pots, count: INTEGER })))).toEqual([
      [{ id: 42 }],
      { results: [{ id: 42 }], count: 10 },
    ]);
  });
});

describe('a received payload shows', () => {
  const filler = { a: INTEGER, b: INTEGER, c: INTEGER, d: INTEGER, e: INTEGER, f: INTEGER };

  it('no unrelated field in the place of one that went', () => {
    const guide = guideOf(response(all({ gone: STRING })), response(all(filler)));
    expect(diffIn(guide)).toEqual(['  {', '-   "gone": "example",', '    …', '  }']);
  });

  it('a renamed field under its new name, though that is optional', () => {
    const [old, next] = [response(all({ error_type: STRING })), response(object({ errorType: STRING }))];
    expect(bodiesOf(old, next)).toEqual([{ error_type: 'example' }, { errorType: 'example' }]);
  });
});

describe('a request', () => {
  const key = (name) => ({ type: 'apiKey', in: 'header', name });
  const oauth = { type: 'oauth2', flows: { implicit: { authorizationUrl: 'https://id.example.com', scopes: {} } } };
  const headersWith = (a, b, parameters = []) =>
    sampleOf({ security: [{ a: [], b: [] }], parameters }, { components: { securitySchemes: { a, b } } }).headers;

  it('sends no header twice', () => {
    expect(headersWith(oauth, { ...oauth })).toEqual([['Authorization', 'Bearer YOUR_TOKEN']]);
    expect(headersWith(oauth, key('authorization'))).toHaveLength(1);
  });

  it('has a placeholder for each key', () => {
    expect(headersWith(key('X-App-Id'), key('X-App-Key'))).toEqual([
      ['X-App-Id', 'YOUR_APP_ID'],
      ['X-App-Key', 'YOUR_APP_KEY'],
    ]);
  });

  it('has the optional body whose fields are required', () => {
    expect(sampleOf({ requestBody: json(all({ n: INTEGER })) }).body).toEqual({ n: 1 });
    expect(sampleOf({ requestBody: json(object({ n: INTEGER })) })).not.toHaveProperty('body');
  });

  it('goes over HTTPS where it can', () => {
    const servers = [{ url: 'http://shop.test' }, { url: 'https://shop.test' }];
    expect(sampleOf({}, { servers }).url).toMatch(/^https:/);
  });

  it('is not shown moving to an address that the spec does not give', () => {
    const guide = guideOf(withOperation({}, { servers: [{ url: 'https://shop.test/v2' }] }), withOperation({}));
    expect(commandsIn(guide)).toEqual([]);
  });

  it('is not shown where it would be the same as before', () => {
    const components = { securitySchemes: { oauth } };
    const needing = (scopes) => withOperation({ security: [{ oauth: scopes }] }, { components });
    const guide = guideOf(needing([]), needing(['admin']));
    expect(guide).toContain('### 1.');
    expect(commandsIn(guide)).toEqual([]);
  });

  it('is not cut before the parameter that goes', () => {
    const kept = [...'abcdefgh'].map((letter) => query(`${letter}_id`));
    const guide = guideOf(
      withOperation({ parameters: [...kept, query('old', false)] }),
      withOperation({ parameters: kept }),
    );
    expect(commandsIn(guide)[0].before).toMatch(/&old=example'$/);
  });
});

it.each([{ pattern: '^arn:\\w+$' }, { maxLength: 8 }])('shows no made-up response for the loss of %j', (limit) => {
  const guide = guideOf(response(all({ arn: { ...STRING, ...limit } })), response(all({ arn: STRING })));
  expect(guide).toContain('### 1.');
  expect(guide).not.toContain('```');
});

it('shows a removed endpoint with its optional body', () => {
  const old = withOperation({ requestBody: json(object({ query: { ...STRING, format: 'password' } })) });
  expect(alarmsOf(old, api())[0].withdrawn.request.body).toEqual({ query: 'example' });
});

describe('a caption', () => {
  it('does not pass off a made-up value as one of an unknown format', () => {
    const spec = (format) => request(all({ code: { ...STRING, format } }));
    expect(guideOf(spec(), spec('ticket'))).toContain('Put a real `ticket` value in `code`:');
  });

  it('names the one field that is shown of several', () => {
    const guide = guideOf(
      response(object({ soil: STRING, slope: STRING, id: INTEGER })),
      response(object({ id: INTEGER })),
    );
    expect(guide).toMatch(/for `(soil|slope)`, before \(-\) and after \(\+\):[^`]+```diff\n[^`]*"\1"/);
  });

  it('makes a guessed renaming a condition', () => {
    const spec = (name) => request(object({ [name]: { ...STRING, description: 'Where the crate is kept.' } }));
    expect(guideOf(spec('shelf'), spec('bay'))).toContain('after (+), if `bay` does replace `shelf`:');
    expect(guideOf(spec('shelf_id'), spec('shelfId'))).toContain('after (+):');
  });
});

it('shows the request to the new address of a moved endpoint', () => {
  const spec = (path, operationId) => api({ paths: { [path]: { get: { operationId } } } });
  expect(commandsIn(guideOf(spec('/crates/', 'a'), spec('/crates', 'b')))).toEqual([
    { before: 'curl https://api.example.com/crates/', after: 'curl https://api.example.com/crates' },
  ]);
});
