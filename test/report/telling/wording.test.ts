import { describe, expect, it } from 'vitest';
import { ChangelogGenerator, MigrationGenerator } from '../../../src/index.js';
import { casesIn } from '../../helpers/cases.js';
import { api, compare, INTEGER, json, object, ref, request, response, STRING } from '../../helpers/specs.js';

const WRITERS = {
  migration: (diff) => new MigrationGenerator().generate(diff),
  changelog: (diff) => new ChangelogGenerator().generate(diff),
  diff: ({ changes }) => changes.map(({ description }) => description).join('\n'),
};
const titlesOf = (old, next) =>
  [...WRITERS.migration(compare(old, next)).matchAll(/^### \d+\. (.*)/gm)].map(([, title]) => title);

/** What must stand in place of a case's wrong text. The cases on samples have theirs in the guide's tests. */
const RIGHT_TEXTS = {
  'twins-negated': 'Stop sending `tags`',
  'prose-moved-to-lifecycle': 'Stop sending `held` as `state`',
  'prose-negated-succession': 'not replaced by `region`',
  'prose-token-hint': 'Remove calls to `GET /exports`',
  'prose-enum-position': 'Stop sending `HRK` as `state`',
  'moves-name-owner': 'Stop reading `name`',
  'drift-default-mapping': 'as `Barge` when it names no known variant',
  'false-variant-unnamed': '`Search.filter.level` removed, ',
  'false-narrowed-type-all-rejected': 'from number to integer, so fractions are refused',
  'false-map-to-object-count': 'Read `zone` as one object, not a map',
  'false-auth-gone-called-optional': 'Authentication is no longer required',
  'advice-slash-title-says-remove': 'Call 2 endpoints at their new addresses',
  'advice-enum-prefix': 'Use `KIND_APPLE` instead of `APPLE`.',
  'advice-rename-missed-items-typed': '`settings` is new, and may replace it',
  'advice-moved-and-retyped': '`grades[]` changed type from string to object',
  'advice-read-as-any-type': 'Check the type of `score` before you use it',
  'advice-servers-dropped': 'The base path `/fruit/v2` is no longer stated',
  'merge-same-limit-many-fields': '`street`, `town`, `county` and `phone` now have a minimum length of 1',
  'merge-fields-of-one-object': 'Response fields `soil`, `slope`, `owner` and `fenced` removed',
  'merge-actions-below-removed-item': '5 endpoints removed under `/stacks`',
  'noise-unused-schema': 'Updated 1 detail of an unused schema.',
  'noise-operation-ids-as-additions': '### Other Changes\n\n- Operation IDs set\n',
  'token-url': 'to OAuth2 authorizationCode token (tokenUrl https://id.orchard.example/t)\n',
  'media-type': 'Request or response body may now be `application/cbor`',
  successor: 'Call `GET /farm/v2/crates` instead of `GET /farm/v1/crates`',
};

it.each(casesIn('wording.json'))('words $name rightly', ({ name, old, new: next, command, wrongText }) => {
  const text = WRITERS[command](compare(old, next));
  expect(text).not.toContain(wrongText);
  expect(text).toMatch(/\w/);
  if (name in RIGHT_TEXTS) expect(text).toContain(RIGHT_TEXTS[name]);
});

it('advises in the guide as it does in the diff', () => {
  const [old, next] = [STRING, false].map((note) => request(object({ note: note || { not: {}, type: 'string' } })));
  expect([titlesOf(old, next), compare(old, next).changes[0].advice]).toEqual([
    ['Stop sending `note`'],
    'Stop sending request field "note"',
  ]);
});

describe('the telling joins', () => {
  const NUMBER = { type: 'number' };
  const posting = (name) => ({ post: { requestBody: json(ref(name)) } });
  const withSchemas = (schemas) =>
    api({
      paths: Object.fromEntries(Object.keys(schemas).map((name) => [`/${name}`, posting(name)])),
      components: { schemas },
    });

  it('one edit to fields of many objects, and leaves their groups apart', () => {
    const [old, next] = [NUMBER, INTEGER].map((type) =>
      withSchemas({ Pot: object({ width: type }), Bed: object({ rows: type }), Tank: object({ litres: type }) }),
    );
    const diff = compare(old, next);
    expect(new Set(diff.changes.map(({ group }) => group)).size).toBe(3);
    expect(WRITERS.changelog(diff)).toContain(
      '3 breaking changes.\n\n### Breaking Changes\n\n- `Bed.rows`, `Pot.width` and `Tank.litres` changed type from number to integer, so fractions are refused\n',
    );
  });

  it('single endpoints of one tag', () => {
    const paths = Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`/${name}`, { get: { tags: ['Pots'] } }]));
    const old = api({ paths: { ...paths, '/e': { get: { tags: ['Beds'] } } } });
    expect(titlesOf(old, api({ paths: { '/f': { put: {} } } }))).toEqual([
      'Remove calls to `GET /a` and 3 other endpoints',
      'Remove calls to `GET /e`',
    ]);
  });

  it('fields that leave one message at several depths', () => {
    const [old, next] = [{ a: STRING }, {}].map((fields) =>
      response(object({ ...(fields.a && { b: INTEGER }), inner: object(fields) })),
    );
    expect(titlesOf(old, next)).toEqual(['Stop reading `b` and `a` in `POST /things`']);
  });

  it('new names in one message, and tells each', () => {
    const [old, next] = [
      ['[Key]', '[Open]'],
      ['Key', 'Open'],
    ].map(([a, b]) => response(object({ [a]: STRING, [b]: INTEGER })));
    expect(WRITERS.changelog(compare(old, next))).toContain(
      'Names changed\n  - Response field `[Key]` renamed to `Key`\n',
    );
  });

  it('the limits of one value', () => {
    const [old, next] = [{}, { minimum: 1, maximum: 9 }].map((limits) =>
      request(object({ size: { ...INTEGER, ...limits } })),
    );
    expect(WRITERS.changelog(compare(old, next))).toContain('`size` now has a minimum of 1 and a maximum of 9');
  });

  it('the limits of one request', () => {
    const old = request(object({ size: INTEGER, name: STRING }));
    const next = request(object({ size: { ...INTEGER, maximum: 9 }, name: { ...STRING, maxLength: 5 } }));
    expect(titlesOf(old, next)).toEqual(['Check `name` and `size` in `POST /things` against the new limits']);
  });

  it('no edit that must be acted on with one that need not be', () => {
    const old = request(object({ size: { ...INTEGER, minimum: 5, maximum: 9 } }));
    const next = request(object({ size: { ...INTEGER, minimum: 1, maximum: 7 } }));
    const { sections } = new ChangelogGenerator().notes(compare(old, next));
    expect(sections.map(({ key, entries }) => [key, entries.length])).toEqual([
      ['breaking', 1],
      ['other', 1],
    ]);
  });

  it('no field that has a replacement with those that have none', () => {
    const old = response(
      object({ a: STRING, b: INTEGER, c: { type: 'boolean', description: 'Use `d` instead.' }, d: {} }),
    );
    expect(titlesOf(old, response(object({ d: {} })))).toEqual([
      'Stop reading `a` and `b` in `POST /things`',
      'Stop reading `c`',
    ]);
  });
});
