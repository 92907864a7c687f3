import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { casesIn } from '../../helpers/cases.js';
import { alarmsOf, checkSamples, commandsIn, guideOf } from '../../helpers/guide.js';
import { api, INTEGER, json, object, request, response, STRING, withOperation } from '../../helpers/specs.js';

const read = (name) => load(readFileSync(`fixtures/${name}`, 'utf8'));
const listOf = (items, more = {}) => ({ type: 'array', items, ...more });
const query = (name, schema, more = {}) => ({ name, in: 'query', schema, ...more });
const inQuery = (schema) => withOperation({ parameters: [query('q', schema)] });
const inForm = (schema) =>
  withOperation({
    requestBody: {
      content: {
        'application/x-www-form-urlencoded': {
          schema: object({ q: schema }),
          encoding: { q: { style: 'deepObject', explode: true } },
        },
      },
    },
  });

it('shows only payloads that Ajv finds valid: before in the old spec, after in the new', () => {
  const pairs = [
    [read('v1.yaml'), read('v2.yaml')],
    [read('orders-old.json'), read('orders-new.json')],
    ...casesIn('verdicts.json').map((pair) => [pair.old, pair.new]),
  ];
  const checked = pairs.map(([old, next]) => checkSamples(old, next) + checkSamples(next, old));
  expect(checked.reduce((sum, one) => sum + one)).toBeGreaterThan(100);
});

describe.each([
  ['a query', inQuery],
  ['a form', inForm],
  ['JSON', (schema) => request(object({ q: schema }, ['q']))],
])('in %s, a valid sample shows', (_, place) => {
  it.each([
    ['a new format', STRING, { ...STRING, format: 'email' }],
    ['an unknown format', STRING, { ...STRING, format: 'ticket' }],
    ['a pattern', STRING, { ...STRING, pattern: '^[A-Z]{3}$' }],
    ['a limit too large to cross', { ...STRING, maxLength: 9e6 }, { ...STRING, maxLength: 8e6 }],
    ['a removed value', { enum: ['a', 'b'] }, { enum: ['a'] }],
    ['a removed value of a list', listOf({ enum: ['a', 'b'] }), listOf({ enum: ['a'] })],
    ['a shorter list', listOf(INTEGER), listOf(INTEGER, { maxItems: 50 })],
  ])('%s', (_, before, after) => {
    const [old, next] = [place(before), place(after)];
    expect(checkSamples(old, next)).toBeGreaterThan(0);
    expect(commandsIn(guideOf(old, next))[0].before).toMatch(/\bq\b/);
  });
});

it('spells out a default that changed', () => {
  const [{ before, after }] = commandsIn(guideOf(inQuery({ default: 20 }), inQuery({ default: 50 })));
  expect([before, after]).toEqual([
    'curl -X POST https://api.example.com/things',
    "curl -X POST 'https://api.example.com/things?q=20'",
  ]);
});

it('fills what a form would lose, and leaves out what the edit emptied', () => {
  const options = (link) => object({ link: object(link) });
  const spec = (link) => inForm(object({ tags: listOf(STRING), options: options(link) }, ['tags']));
  const [{ before, after }] = commandsIn(guideOf(spec({ token: object({ code: INTEGER }) }), spec({})));
  expect(before.match(/q\[.*=\w+/g).sort()).toEqual(['q[options][link][token][code]=1', 'q[tags][0]=example']);
  expect(after.match(/q\[.*=\w*/g)).toEqual(['q[tags][0]=example']);
});

it("takes values from the description's examples, where they are valid, and no more of them than it needs", () => {
  const spec = (required) =>
    api({
      paths: {
        '/kilns/{kiln}': {
          post: {
            parameters: [
              { name: 'kiln', in: 'path', required: true, schema: STRING, examples: { a: { value: 'k_7' } } },
            ],
            requestBody: {
              content: {
                'application/json': {
                  schema: object({ glaze: STRING, cone: INTEGER, shelves: listOf(STRING), notes: STRING }, required),
                  example: { glaze: 'celadon', cone: 'six', shelves: ['top', 'low'], notes: 'Slowly' },
                },
              },
            },
          },
        },
      },
    });
  const [{ example }] = alarmsOf(spec(['cone', 'shelves']), spec(['cone', 'shelves', 'glaze']));
  expect(example.after).toMatchObject({ url: 'https://api.example.com/kilns/k_7' });
  expect([example.before.body, example.after.body]).toEqual([
    { cone: 1, shelves: ['top'] },
    { cone: 1, shelves: ['top'], glaze: 'celadon' },
  ]);
});

it('keeps other edits out of a sample where it can', () => {
  const spec = (roles, maximum) =>
    withOperation({
      parameters: [query('as', { enum: roles }, { required: true })],
      requestBody: { required: true, ...json(object({ role: { enum: roles }, n: { ...INTEGER, maximum } }, ['role'])) },
    });
  const alarms = alarmsOf(spec(['guest', 'admin'], 9), spec(['admin'], 5));
  const { before, after } = alarms.find(({ rule }) => rule === 'constraint-changed').example;
  expect([before.url, before.body, after.body]).toEqual([after.url, { role: 'admin', n: 6 }, { role: 'admin', n: 5 }]);
});

it('carries a value along when it moves into the body or an envelope', () => {
  const name = { ...STRING, examples: ['Ada'] };
  const moved = alarmsOf(
    withOperation({ parameters: [query('id', INTEGER, { required: true }), query('name', name)] }),
    withOperation({ requestBody: json(object({ id: INTEGER, name: STRING })) }),
  );
  expect(moved.at(-1).example.after.body).toEqual({ id: 42, name: 'Ada' });
  const wrapped = alarmsOf(request(object({ name })), request(object({ data: object({ name: STRING }) })));
  expect(wrapped[0].example.after.body).toEqual({ data: { name: 'Ada' } });
});

it('sends the sample for a removed server to that server', () => {
  const spec = (...hosts) =>
    withOperation({}, { servers: hosts.map((host) => ({ url: `https://${host}.example.com` })) });
  expect(commandsIn(guideOf(spec('api', 'test'), spec('api')))[0].before).toContain('https://test.example.com/things');
  const [{ before, after }] = commandsIn(guideOf(spec('api', 'eu'), spec('api', 'de')));
  expect(before + after).toMatch(/eu\.example.*de\.example/);
});

it('meets a new condition with the field that it asks for', () => {
  const plain = object({ gift: { type: 'boolean' }, message: STRING });
  const [{ example }] = alarmsOf(request(plain), request({ ...plain, dependentRequired: { gift: ['message'] } }));
  expect(Object.keys(example.after.body)).toEqual(['gift', 'message']);
});

it('cuts a response to the edit', () => {
  const filler = Object.fromEntries([...'abcdefghij'].map((name) => [name, STRING]));
  const spec = (card) =>
    response(object({ id: INTEGER, ...filler, card: object(card) }, ['id', ...Object.keys(filler)]));
  expect(/```diff\n(.*)\n```/s.exec(guideOf(spec({ cvc: INTEGER }), spec({})))[1].split('\n')).toEqual([
    '  {',
    '    "id": 42,',
    '    "card": {',
    '-     "cvc": 1',
    '    },',
    '    …',
    '  }',
  ]);
});

it('folds what is over a large limit, and keeps the new request whole', () => {
  const guide = guideOf(request(listOf(INTEGER)), request(listOf(INTEGER, { maxItems: 1000 })));
  expect(guide).toMatch(/^- +… \d+ more lines$/m);
  expect(commandsIn(guide)[0].after).toMatch(/-d '\[\s+1\s+\]'$/);
});

it('puts no other field in the place of one that a form loses', () => {
  const form = (fields) =>
    withOperation({ requestBody: { content: { 'application/x-www-form-urlencoded': { schema: object(fields) } } } });
  const guide = guideOf(form({ gone: STRING, stays: INTEGER }), form({ stays: INTEGER }));
  expect(guide).toContain('-d gone=');
  expect(guide).not.toMatch(/^\+.*stays=/m);
});
