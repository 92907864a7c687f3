import { describe, expect, it } from 'vitest';
import { alarmsOf, commandsIn, guideOf } from '../../helpers/guide.js';
import { api, compare, object, ref, request, STRING, withOperation } from '../../helpers/specs.js';

const role = (values, description?, required = ['role']) =>
  request(object({ role: { enum: values, description } }, required));

describe('a removed value', () => {
  it.each([
    ["the same with the list's prefix", ['role.admin', 'guest'], ['role.admin', 'role.guest'], undefined, 'role.guest'],
    ['the same in another style', ['guest', 'admin'], ['admin', 'owner', 'GUEST'], undefined, 'GUEST'],
    [
      'one that the description names',
      ['admin', 'guest', 'member'],
      ['admin', 'member'],
      '`guest` is deprecated. Use `member` instead.',
      'member',
    ],
    [
      'one that it names by "instead"',
      ['admin', 'guest', 'member'],
      ['admin', 'member'],
      'Use member instead of guest.',
      'member',
    ],
  ])('is replaced by %s', (_, before, after, description, replacement) => {
    const [old, next] = [role(before, description), role(after)];
    const [{ replacements, advice, example }] = alarmsOf(old, next);
    expect([replacements, example.after.body]).toEqual([[{ old: 'guest', new: replacement }], { role: replacement }]);
    expect(advice).toContain(`; use "${replacement}" instead`);
    expect(guideOf(old, next)).toContain(`Send \`${replacement}\` instead of \`guest\``);
  });

  it.each([
    ['the value added in its place', ['admin', 'guest'], ['admin', 'owner'], undefined],
    ['a sentence on its life cycle', ['admin', 'guest'], ['admin'], 'A guest is moved to admin after a week.'],
    ['a denial', ['admin', 'guest'], ['admin'], 'guest is not replaced by admin.'],
    ['the values that stay', ['admin', 'guest'], ['admin'], undefined],
    ['a value added elsewhere', ['guest', 'member'], ['member', 'admin'], undefined],
    ['one of two added in its place', ['member', 'guest'], ['member', 'admin', 'owner'], undefined],
    [
      'advice on another value',
      ['admin', 'guest', 'root'],
      ['admin', 'root'],
      'A guest can read. root is deprecated; use admin.',
    ],
    ['a warning', ['admin', 'guest'], ['admin'], 'guest is deprecated, but do not use admin instead.'],
    ['a shortened warning', ['admin', 'guest'], ['admin'], "guest is deprecated, but don't use admin for it."],
    ['advice for another case', ['admin', 'guest'], ['admin'], 'To change settings, use admin instead of guest.'],
  ])('is not replaced by %s', (_, before, after, description) => {
    const [old, next] = [role(before, description), role(after, description)];
    const [{ replacements, advice, example, withdrawn }] = alarmsOf(old, next);
    expect([replacements, example, withdrawn.request.body]).toEqual([undefined, undefined, { role: 'guest' }]);
    expect(advice + commandsIn(guideOf(old, next))[0].after).not.toMatch(/admin|owner|member/);
  });

  it('has a value that is spelled almost alike offered as a guess', () => {
    const guide = guideOf(role(['guest', 'admin']), role(['admin', 'guests']));
    expect([guide.includes('`guests` is new, and may replace `guest`.'), guide.includes('instead')]).toEqual([
      true,
      false,
    ]);
  });

  it('is left out where it is optional', () => {
    const [{ example }] = alarmsOf(role(['admin', 'guest'], undefined, []), role(['admin'], undefined, []));
    expect([example.before.body, example.after.body]).toEqual([{ role: 'guest' }, {}]);
    const query = (values) => withOperation({ parameters: [{ name: 'role', in: 'query', schema: { enum: values } }] });
    expect(alarmsOf(query(['admin', 'guest']), query(['admin']))[0].example.after.url).toBe(
      'https://api.example.com/things',
    );
  });

  it('is taken out of a list, which is not opened to everything', () => {
    const events = (values) => request(object({ events: { type: 'array', items: { enum: values } } }, ['events']));
    const [{ example }] = alarmsOf(events(['*', 'item.updated', 'item.voided']), events(['*', 'item.voided']));
    expect([example.before.body.events, example.after.body.events]).toEqual([
      ['item.voided', 'item.updated'],
      ['item.voided'],
    ]);
  });
});

it('puts no other variant in the place of a removed one, unless its description does', () => {
  const variant = (kind, description?) => ({ ...object({ kind: { const: kind } }, ['kind']), description });
  const pay = (names, description?) =>
    request(
      { oneOf: names.map(ref) },
      { Card: variant('card'), Wire: variant('wire'), Cheque: variant('cheque', description) },
    );
  const [alone] = alarmsOf(pay(['Card', 'Wire', 'Cheque']), pay(['Card', 'Wire']));
  expect([alone.example, alone.withdrawn.request.body, /Card|Wire/.test(alone.advice)]).toEqual([
    undefined,
    { kind: 'cheque' },
    false,
  ]);
  const [told] = alarmsOf(pay(['Card', 'Wire', 'Cheque'], 'Use Wire instead.'), pay(['Card', 'Wire']));
  expect(told.example.after.body).toEqual({ kind: 'wire' });
});

it("passes on the field that a removed one's description names, if it exists", () => {
  const spec = (description?) =>
    request(object({ line: { type: 'integer' }, ...(description && { position: { ...STRING, description } }) }));
  expect(guideOf(spec('**Closing down. Use `line` instead**.'), spec())).toContain('Use `line` instead of `position`.');
  expect(guideOf(spec('Use `offset` instead.'), spec())).not.toContain('instead of');
});

it('quotes the author on a removed field, also from inside an allOf', () => {
  const zone = { allOf: [ref('Zone'), { deprecated: true, description: 'Deprecated, and not replaced by `region`.' }] };
  const spec = (fields) => request(object({ region: STRING, ...fields }), { Zone: STRING });
  expect(guideOf(spec({ zone }), spec({}))).toContain('`zone` removed: Deprecated, and not replaced by `region`.');
});

it('takes a like name for a new name only on evidence', () => {
  const titleFor = (old, next, description?) =>
    /### 1\. (.*)/.exec(
      guideOf(request(object({ [old]: { ...STRING, description } })), request(object({ [next]: STRING }))),
    )[1];
  expect([
    titleFor('made_at', 'madeAt'),
    titleFor('made', 'made_at'),
    titleFor('made', 'made_at', 'Use `made_at` instead.'),
  ]).toEqual([
    'Send `madeAt` instead of `made_at`',
    'Replace `made`, perhaps with `made_at`',
    'Send `made_at` instead of `made`',
  ]);
});

describe('a removed endpoint', () => {
  const spec = (operations) =>
    api({ paths: Object.fromEntries(Object.entries(operations).map(([path, get]) => [path, { get }])) });
  const replacementOf = (path, gone, kept, added = {}) =>
    compare(spec({ [path]: gone, ...kept }), spec({ ...kept, ...added })).changes.find(
      ({ rule }) => rule === 'endpoint-removed',
    ).details?.replacement;

  it.each([
    ['its path', '/a', { description: 'Use `GET /b` instead.' }, { '/b': {} }, {}, 'GET /b'],
    [
      'its summary',
      '/a',
      { description: 'Legacy route. Please use the new [List all pots](https://example.com) endpoint instead.' },
      { '/b': { summary: 'List all pots' } },
      {},
      'GET /b',
    ],
    ['a later version further on', '/farm/v1/a', {}, { '/farm/v2/a': {} }, {}, 'GET /farm/v2/a'],
    ['a later version', '/v1/a', {}, { '/v2/a': {} }, {}, 'GET /v2/a'],
    [
      'a new endpoint of its summary',
      '/a',
      { summary: 'List pots' },
      { '/c': {} },
      { '/b/c/d': { summary: 'List pots' } },
      undefined,
    ],
    ['an earlier version', '/v2/a', {}, { '/v1/a': {} }, {}, undefined],
    ['a beta of its version', '/v1/a', {}, { '/v1beta1/a': {} }, {}, undefined],
    [
      'an instruction',
      '/a',
      { description: 'Use /login to get a token.', deprecated: true },
      { '/login': {} },
      {},
      undefined,
    ],
    ['a longer path', '/a', { description: 'Use /b/c instead.' }, { '/b': {} }, {}, undefined],
    [
      'a summary that many share',
      '/a',
      { summary: 'Get by id' },
      { '/c': { summary: 'Get by id' } },
      { '/b/c/d': { summary: 'Get by id' } },
      undefined,
    ],
  ])('and %s', (_, path, gone, kept, added, replacement) => {
    expect(replacementOf(path, gone, kept, added)).toBe(replacement);
  });

  it('has a new endpoint of its summary offered as a guess', () => {
    const [old, next] = ['/a', '/b/c/d'].map((path) => spec({ [path]: { summary: 'List pots' }, '/c': {} }));
    expect(guideOf(old, next)).toContain('Endpoint removed; `GET /b/c/d` is new, and may replace it');
  });

  it('is shown beside its replacement', () => {
    expect(commandsIn(guideOf(spec({ '/v1/a': {}, '/v2/a': {} }), spec({ '/v2/a': {} })))).toEqual([
      { before: 'curl https://api.example.com/v1/a', after: 'curl https://api.example.com/v2/a' },
    ]);
  });
});
