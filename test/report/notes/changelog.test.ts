import { readFileSync } from 'node:fs';
import { marked } from 'marked';
import { expect, it } from 'vitest';
import { ChangelogGenerator, MigrationGenerator } from '../../../src/index.js';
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
  withOperation,
} from '../../helpers/specs.js';

const write = (old, next, options?) => new ChangelogGenerator(options).generate(compare(old, next));
const items = (old, next) => write(old, next).match(/^ *- .*/gm);
const headings = (text) => text.match(/^####? .*/gm);
const returning = (schema) => ({ get: { responses: { 200: json(schema) } } });
const CASES = ['one-edit.json', 'generated.json.gz', 'meaning.json'].flatMap(casesIn);

it('puts every change in exactly one entry, and names no generated component', () => {
  for (const { name, old, new: next } of CASES) {
    const diff = compare(old, next, { evidence: 'none' });
    const entries = new ChangelogGenerator().notes(diff).sections.flatMap((section) => section.entries);
    expect(entries.flatMap(({ changes }) => changes).sort(), name).toEqual(diff.changes.map(({ id }) => id).sort());
    expect(JSON.stringify(entries), name).not.toMatch(/def-\d|Body_|Page_\w+_|undefined/);
  }
}, 60_000);

it.each([
  ['fields-wrapped-in-an-envelope', 'Response fields `id`, `at` and `url` moved into `payload`'],
  ['query-parameters-moved-into-the-body', '`name`, `fuel` and `size` moved from the query to the request body'],
  ['prefix-changed-for-all-but-one-endpoint', '3 endpoints moved from `/v1` to `/v2`'],
  ['map-of-objects-becomes-the-object', '`zone` changed from a map to one object with `id` and `name`'],
  ['nested-array-flattened-to-untyped-object', '`rows[]` changed type from array of object to object'],
  ['server-variable-pinned', '{region}.example.com'],
  ['fastapi-camel-snake', 'Field names are now in snake_case'],
  ['drf-slash', '9 endpoints moved to paths without a trailing slash'],
  ['tsp-disc-field', '`payment` has its discriminator changed from `kind` to `type`'],
])('tells %s in one entry', (name, words) => {
  const { old, new: next } = CASES.find((one) => one.name === name);
  expect(write(old, next).match(/^- .*/gm)).toEqual([expect.stringContaining(words)]);
});

it('leaves the endpoints of a named resource to the guide and the data', () => {
  const holders = Array.from({ length: 9 }, (_, index) => [`/h${index}`, returning(object({ user: ref('User') }))]);
  const users = (fields) =>
    api({
      paths: { '/me': returning(ref('User')), ...Object.fromEntries(holders) },
      components: { schemas: { User: object(fields) } },
    });
  const diff = compare(users({ age: INTEGER }), users({}));
  expect(items(users({ age: INTEGER }), users({}))).toEqual(['- Response field `User.age` removed']);
  expect(new ChangelogGenerator().notes(diff).sections[0].entries[0].endpoints).toEqual(['GET /me']);
  expect(new MigrationGenerator().generate(diff)).toContain('Returned by `GET /me`. 9 other endpoints can embed it.');
});

it('calls a webhook a webhook', () => {
  expect(items(PLACES.webhook(object({ a: STRING })), PLACES.webhook(object({})))).toEqual([
    '- **Webhook ping** — Webhook payload field `a` removed',
  ]);
});

it('keeps certain breaks, possible ones and new values apart, and asks for no version', () => {
  const text = write(
    response(object({ a: STRING, b: STRING, c: { enum: ['x'] } })),
    response(object({ a: INTEGER, c: { enum: ['x', 'y'] } })),
  );
  expect(headings(text)).toEqual([
    '### Breaking Changes',
    '### Possibly Breaking Changes',
    '### Possibly Breaking: New Values in Responses',
  ]);
  expect(text).not.toMatch(/bump/i);
});

it('groups by resource where there are no tags', () => {
  const paths = { '/v1/users/{id}': { get: {} }, '/v1/orders': { get: {} } };
  expect(headings(write(api(), api({ paths }), { groupByTag: true }))).toEqual([
    '### Additions',
    '#### orders',
    '#### users',
  ]);
});

it('lists all of many values, once', () => {
  const values = Array.from({ length: 150 }, (_, index) => `value_${index}`);
  const listing = (list) => response(object({ a: { enum: list }, b: object({ c: { enum: list } }) }));
  const text = write(listing(['x']), listing(['x', ...values]));
  expect(text.match(/value_\d+/g).sort()).toEqual(values.toSorted());
  expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThan(400);
});

it('tells of new values beside an open type', () => {
  const models = (...names) => request(object({ model: { anyOf: [STRING, { enum: names }] } }));
  expect(items(models('m1'), models('m1', 'm2'))).toEqual([
    '- **POST /things** — Request field `model` now accepts `m2`',
  ]);
});

it.each([
  [
    { description: 'The <code>size</code>, e.g. in [bytes](https://example.com). More.' },
    'added: The `size`, e.g. in bytes.',
  ],
  [{ description: 'Optional. The size.' }, 'added: The size.'],
  [{ anyOf: [{ description: 'The size.' }, { type: 'null' }] }, 'added: The size.'],
])('gives a new field the first sentence of %j', (schema, words) => {
  expect(items(request(object({})), request(object({ a: schema })))).toEqual([
    `- **POST /things** — Request field \`a\` ${words}`,
  ]);
});

it.each([
  [{ description: 'The size. Deprecated: use `b` instead. In bytes.' }, ': use `b` instead.'],
  [{ description: 'The size.', 'x-deprecated-reason': 'Sizes are gone.' }, ': Sizes are gone.'],
  [{ description: 'The size. Nobody counts it.' }, ': Nobody counts it.'],
  [{ description: 'The size.' }, ''],
])('gives a deprecation the reason in %j', (schema, words) => {
  const [old, next] = [{ description: 'The size.' }, { ...schema, deprecated: true }].map((a) =>
    request(object({ a })),
  );
  expect(items(old, next)).toEqual([`- **POST /things** — Request field \`a\` deprecated${words}`]);
});

it('neither pings nor links from spec text', () => {
  const text = write(request(object({})), request(object({ '@a': { description: 'Ask @octocat about #12.' } })));
  expect(text).toContain('octocat');
  expect(marked.parse(text).replace(/<code>.*?<\/code>/g, '')).not.toMatch(/@\w|#12/);
});

it('shows notes and corrections, and never the reason', () => {
  const [old, next] = [response(object({ a: STRING, b: STRING })), response(object({ a: INTEGER }))];
  const [retyped, removed] = compare(old, next).changes;
  const accepted = [
    { id: retyped.id, reason: 'Private', correction: true },
    { id: removed.id, reason: 'Private', note: 'Read `c`.' },
  ];
  const text = new ChangelogGenerator().generate(compare(old, next, { accepted }));
  expect(headings(text)).toEqual(['### Possibly Breaking Changes', '### Corrections']);
  expect(text).toContain('`b` removed\n  - Read `c`.');
  expect(text).not.toContain('Private');
});

it('groups a diff that 0.1.0 saved', () => {
  const saved = JSON.parse(readFileSync('fixtures/stored/diff-v1.json', 'utf8'));
  const original = saved.changes.find(({ subject }) => subject.field === 'legacy_id');
  saved.changes.push({
    ...original,
    id: 'c00000000000',
    subject: { ...original.subject, name: 'Team.legacy_id', schema: 'Team' },
  });
  expect(new ChangelogGenerator().generate(saved)).toContain('- `legacy_id` removed from `Team` and `User`');
});

it('says why an addition may break', () => {
  const answering = (...statuses) => withOperation({ responses: Object.fromEntries(statuses.map((one) => [one, {}])) });
  expect(items(answering(200), answering(200, 202))).toEqual([
    '- **POST /things** — Response 202 added',
    '  - Clients that test for one exact success status may take it for a failure.',
  ]);
});

it('puts a field added to a closed object with the new values', () => {
  const closed = (fields) => response({ ...object(fields), additionalProperties: false });
  const { sections } = new ChangelogGenerator().notes(compare(closed({ a: STRING }), closed({ a: STRING, b: STRING })));
  expect(sections.map(({ key }) => key)).toEqual(['new-values']);
});

it('only counts the edits to an unused schema', () => {
  const spec = (paths, ...values) => api({ paths, components: { schemas: { Status: { enum: values } } } });
  expect(write(spec({}, 'a'), spec({ '/a': { get: {} } }, 'a', 'b'))).toContain(
    'Updated 1 detail of an unused schema.',
  );
});

it('names a map alike, whichever keyword writes it', () => {
  const [usual, other] = ['additionalProperties', 'unevaluatedProperties'].map((keyword) => {
    const holding = (x) => response(object({ m: { type: 'object', [keyword]: object({ x }) } }));
    return items(holding(STRING), holding(INTEGER));
  });
  expect([other, usual]).toEqual([usual, [expect.stringContaining('`m.*.x` changed type')]]);
});

it('does not say that an object was a map because its other fields get a type', () => {
  const next = { ...object({ id: STRING, name: STRING }), additionalProperties: STRING };
  const notes = write(response(object({ data: object({ id: STRING }) })), response(object({ data: next })));
  expect(notes).toContain('`data.name` added');
  expect(notes).not.toContain('map');
});
