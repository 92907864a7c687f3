import { describe, expect, it } from 'vitest';
import { MigrationGenerator } from '../../../src/index.js';
import { Folder } from '../../helpers/cli.js';
import { alarmsOf, commandsIn, guideOf, titlesIn } from '../../helpers/guide.js';
import {
  api,
  compare,
  INTEGER,
  json,
  object,
  ref,
  request,
  response,
  STRING,
  withOperation,
} from '../../helpers/specs.js';

const write = (diff) => new MigrationGenerator().generate(diff);
const limited = (maximum) => ({
  get: { parameters: [{ name: 'limit', in: 'query', schema: { ...INTEGER, maximum } }] },
});
const SHOP = [
  api({ paths: { '/orders': { delete: {} }, '/users': limited(500) } }),
  api({ paths: { '/users': limited(100) } }),
];

it.each([
  ['Stop sending `a`', request, { a: STRING }, {}],
  ['Send `userId` instead of `user_id`', request, { user_id: STRING }, { userId: STRING }],
  ['Switch to the new naming style', response, { a_b: STRING, c_d: STRING }, { aB: STRING, cD: STRING }],
  [
    'Read the moved fields inside `data`',
    response,
    { a: STRING, b: INTEGER },
    { data: object({ a: STRING, b: INTEGER }) },
  ],
  ['Send at most 3 characters in `a`', request, { a: STRING }, { a: { ...STRING, maxLength: 3 } }],
  [
    'Stop reading `link.token`',
    response,
    { link: object({ token: STRING }), a: object({ link: object({ token: STRING }) }) },
    { link: object({}), a: object({ link: object({}) }) },
  ],
  ['Expect any value of `a`', response, { a: { ...STRING, enum: ['x'] } }, { a: STRING }],
  ['Handle null for `a`', response, { a: STRING }, { a: { type: ['string', 'null'] } }],
  ['Handle the new value `y` of `a`', response, { a: { enum: ['x'] } }, { a: { enum: ['x', 'y'] } }],
])('has the one step: %s', (title, place, before, after) => {
  expect(titlesIn(guideOf(place(object(before)), place(object(after))))).toEqual([title]);
});

it.each([
  ['named', () => ref('Role')],
  ['inline', (values) => ({ enum: values })],
])('names the query and the body that a %s value is dropped from, in one step', (_, schemaOf) => {
  const spec = (values) =>
    api({
      paths: {
        '/users': { get: { parameters: [{ name: 'role', in: 'query', schema: schemaOf(values) }] } },
        '/invites': { post: { requestBody: json(object({ role: schemaOf(values) })) } },
      },
      components: { schemas: { Role: { enum: values } } },
    });
  const guide = guideOf(spec(['admin', 'guest']), spec(['admin']));
  expect(titlesIn(guide)).toEqual(['Stop sending `guest` as `role`']);
  expect(guide).toMatch(/query[^\n]*`GET \/users`/);
  expect(guide).toMatch(/request[^\n]*`POST \/invites`/);
});

it('says what a new required field takes', () => {
  const spec = (more) => request(object(more, Object.keys(more)));
  expect(guideOf(spec({}), spec({ role: { enum: ['a', 'b'] } }))).toContain('It takes `a` or `b`.');
});

it('has no step for a correction, and passes on a note but not a reason', () => {
  const [removal, limit] = alarmsOf(...SHOP);
  const accepted = [
    { id: removal.id, reason: 'Internal talk', correction: true },
    { id: limit.id, reason: 'Internal talk', note: 'Page with `cursor`.' },
  ];
  const guide = guideOf(...SHOP, { accepted });
  expect(titlesIn(guide)).toEqual(['Send at most 100 as `limit`']);
  expect(guide).toContain('**Note:** Page with `cursor`.');
  expect(guide).not.toMatch(/Internal|orders/);
});

describe('given traffic', () => {
  const line = (call, client) =>
    `192.0.2.1 - - [01/Jan/2030:10:00:00 +0000] "${call} HTTP/1.1" 200 5 "-" "${client}"\n`;
  const folder = () =>
    new Folder().write({
      old: SHOP[0],
      new: SHOP[1],
      log: line('GET /users?limit=200', 'ios/4.2') + line('GET /users?limit=5', 'web/1'),
    });
  const guide = (...flags) => folder().run(['migration', 'old', 'new', '--traffic', 'log', ...flags]).stdout;

  it('shows whom each step breaks, and those steps first', () => {
    expect(guide().match(/^(###|Breaks|Unused).*/gm)).toEqual([
      '### 1. Send at most 100 as `limit`',
      'Breaks: 1 recorded call, all from ios/4.2.',
      '### 2. Remove calls to `DELETE /orders`',
      expect.stringMatching(/^Unused/),
    ]);
  });

  it('holds only the steps that one client needs', () => {
    expect(titlesIn(guide('--client', 'ios'))).toEqual(['Send at most 100 as `limit`']);
    expect(guide('--client', 'web')).toContain('nothing to migrate');
  });

  it("refuses to pick a client's steps from a diff that was saved for all", () => {
    const { code, stderr } = new Folder()
      .write({ saved: compare(...SHOP) })
      .run(['migration', '--from-diff', 'saved', '--client', 'ios']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('--client')]);
  });
});

it('does not repeat a replacement that version 0.1.0 made up', () => {
  const sample = (role) => ({
    method: 'POST',
    url: 'https://api.example.com/a',
    mediaType: 'application/json',
    body: { role },
  });
  const change = {
    ...{ id: 'c1', type: 'removed', rule: 'enum-value-removed', severity: 'error', scope: 'wire', side: 'request' },
    description: 'Request field "role" no longer accepts "guest"',
    advice: 'Stop sending "guest" as "role" in POST /a requests; use "admin"',
    subject: { kind: 'field', name: 'role', field: 'role' },
    ...{ endpoints: ['POST /a'], location: {}, before: ['admin', 'guest'], after: ['admin'] },
    details: { added: [], removed: ['guest'] },
    counterexample: { endpoint: 'POST /a', in: 'body', value: { role: 'guest' }, pointer: '/role' },
    example: { endpoint: 'POST /a', before: sample('guest'), after: sample('admin') },
  };
  const guide = write({ formatVersion: 1, old: {}, new: {}, changes: [change] });
  expect([titlesIn(guide), commandsIn(guide).length]).toEqual([['Stop sending `guest` as `role`'], 1]);
  expect(guide).not.toContain('admin');
});

it('closes the guide with removals that an earlier version announced', () => {
  const spec = withOperation({ deprecated: true, 'x-sunset': '2031-05-01' });
  expect(guideOf(spec, spec)).toMatch(/Stop using POST \/things before 2031-05-01\.\n$/);
});

it('names the body that is now required', () => {
  const [old, next] = [false, true].map((required) => withOperation({ requestBody: { ...json(STRING), required } }));
  expect(titlesIn(guideOf(old, next))).toEqual(['Always send the request body of `POST /things`']);
});

it('names each of many places and endpoints', () => {
  const names = Array.from({ length: 40 }, (_, index) => `Resource${index}`);
  const spec = (fields) =>
    api({
      paths: Object.fromEntries(names.map((name) => [`/${name}`, { get: { responses: { 200: json(ref(name)) } } }])),
      components: {
        schemas: Object.fromEntries(names.map((name) => [name, object({ [`of${name}`]: object(fields) })])),
      },
    });
  const guide = guideOf(spec({ zip: STRING }), spec({}));
  expect(titlesIn(guide)).toHaveLength(1);
  for (const name of names)
    for (const text of [`${name}.of${name}`, `GET /${name}`]) expect(guide).toContain(`\`${text}\``);
});
