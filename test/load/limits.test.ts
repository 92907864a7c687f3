import { truncateSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Folder } from '../helpers/cli.js';
import { INTEGER, object, ref, request, STRING } from '../helpers/specs.js';

/** Far deeper than the call stack lets a comparison go. `RUNS` asks for more. */
const LONG = Number(process.env.RUNS ?? 6000);

/** Runs under caps that only a hang or an explosion would reach. */
function diff(old, next, folder = new Folder()) {
  const text = (spec) => (typeof spec === 'string' ? spec : JSON.stringify(spec));
  folder.write({ old: text(old), ...(next && { new: text(next) }) });
  const caps = { timeout: 60_000, env: { NODE_OPTIONS: '--max-old-space-size=400' } };
  const { code, stdout, stderr } = folder.run(['diff', 'old', 'new', '--format', 'json'], caps);
  return {
    code,
    stderr,
    changes: code === 0 ? JSON.parse(stdout).breakingChanges.map(({ severity, type }) => `${severity} ${type}`) : [],
  };
}

const range = (length) => Array.from({ length }, (_, index) => index);
const nested = (depth, inner) => range(depth).reduce((items) => ({ items }), inner);
const chain = (length, link, last) =>
  request(ref('S0'), {
    ...Object.fromEntries(range(length).map((index) => [`S${index}`, link(ref(`S${index + 1}`), index)])),
    [`S${length}`]: last,
  });

it.each([
  [
    'an alias bomb',
    `paths: {}\nx-0: &a0 [x]\n${range(30)
      .map((n) => `x-${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`)
      .join('\n')}`,
    /new:\d+:\d+: .*alias limit/,
  ],
  [
    'a merge-key bomb',
    `paths: {}\nx-0: &a0 {k: v}\n${range(40)
      .map((n) => `x-${n + 1}: &a${n + 1} {<<: [*a${n}, *a${n}], k${n}: *a${n}}`)
      .join('\n')}`,
    /alias limit/,
  ],
  ['deep JSON', `{"paths": {}, "x": ${'['.repeat(100_000)}${']'.repeat(100_000)}}`, /new:\d:\d+: .*500 levels/],
  ['deep flow YAML', `paths: {}\nx: ${'{a: '.repeat(100_000)}1${'}'.repeat(100_000)}`, /500 levels/],
  ['deep block YAML', `paths: {}\nx:\n${'- '.repeat(100_000)}1`, /500 levels/],
  [
    'depth built from aliases',
    `paths: {}\nx-0: &a0 1\n${range(20)
      .map((n) => `x-${n + 1}: &a${n + 1} ${'['.repeat(50)}*a${n}${']'.repeat(50)}`)
      .join('\n')}`,
    /500 levels/,
  ],
])('refuses %s by name', (_, text, message) => {
  const lenient = text.startsWith('{') ? `// A comment\n${text}` : `x-lenient: [\n]\n${text}`;
  for (const spelling of [text, lenient])
    expect(diff(request(STRING), spelling)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

it('refuses an oversized file without reading it', () => {
  const folder = new Folder().write({ new: '' });
  truncateSync(folder.at('new'), 2 ** 28 + 1);
  expect(diff(request(STRING), undefined, folder)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('size limit of 256 MiB'),
  });
});

it.each([
  ['nesting just within the limit', (last) => request(nested(490, last))],
  ['a chain of 20,000 references', (last) => chain(20_000, (next) => next, last)],
  ['a long chain of described references', (last) => chain(LONG, (next) => ({ ...next, description: 'x' }), last)],
  ['a long chain of allOfs', (last) => chain(LONG, (next) => ({ allOf: [next, { minLength: 1 }] }), last)],
  ['a long chain of required fields', (last) => chain(LONG, (next) => object({ next }, ['next']), last)],
  ['allOfs that double at each level', (last) => chain(60, (next) => ({ allOf: [next, { ...next }] }), last)],
  [
    'required fields that double at each level',
    (last) => chain(40, (next) => object({ a: next, b: next }, ['a', 'b']), last),
  ],
])('finds a break behind %s', (_, build) => {
  expect(diff(build(STRING), build(INTEGER))).toMatchObject({ code: 0, changes: ['error type-changed'] });
});

it.each([
  ['a long chain of unions', (last) => chain(LONG, (next, index) => ({ anyOf: [next, { const: -index }] }), last)],
  ['a schema that includes itself', (last) => request(ref('A'), { A: { ...last, allOf: [ref('A')], not: ref('A') } })],
])('does not pass a break behind %s', (_, build) => {
  expect(diff(build(STRING), build(INTEGER)).changes).not.toEqual([]);
});

it('notes a reference to itself', () => {
  expect(diff(request(ref('A'), { A: STRING }), request(ref('A'), { A: ref('A') }))).toMatchObject({
    changes: ['warning reference-broken'],
    stderr: expect.stringContaining('leads back to itself'),
  });
});

it('survives a catastrophic regex, in containment and in checking examples', () => {
  const code = (pattern, rest = {}) => ({ ...STRING, pattern, example: `${'a'.repeat(60)}!`, ...rest });
  expect(diff(request(code('^(a+)+$')), request(code('^(a+)+$', { maxLength: 50 }))).changes).toEqual([
    'error constraint-changed',
  ]);
  expect(diff(request(code('^(a+)+$')), request(code('^(a|aa)+$'))).changes).toEqual([]);
  expect(diff(request({ enum: [`${'a'.repeat(60)}!`] }), request(code('^(a*)*\\1$'))).changes).toEqual([
    'warning constraint-changed',
  ]);
});

it('leaves patterns with too many states undecided', () => {
  const tail = (count) => request({ ...STRING, pattern: `^[ab]*a[ab]{${count}}$` });
  expect(diff(tail(40), request({ ...STRING, pattern: '^(a|b)*a(a|b){40}$' })).changes).toEqual([
    'warning constraint-changed',
  ]);
});

it('survives an allOf of many oneOfs', () => {
  const choices = (maxLength) =>
    request({
      allOf: range(40).map((n) => ({
        oneOf: range(4).map((m) =>
          object({ [`f${n}_${m}`]: { ...STRING, maxLength: n === 39 ? maxLength : 9 } }, [`f${n}_${m}`]),
        ),
      })),
    });
  expect(diff(choices(9), choices(5)).changes).toContain('error constraint-changed');
  expect(diff(choices(9), choices(9))).toMatchObject({ code: 0, changes: [] });
});

it('copes with very long lists', () => {
  const listing = (length) =>
    request(
      object({
        ...Object.fromEntries(range(length).map((n) => [`f${n}`, STRING])),
        code: { enum: range(length * 10).map(String) },
      }),
    );
  expect(diff(listing(20_000), listing(19_999)).changes).toEqual(['error field-removed', 'error enum-value-removed']);
});
