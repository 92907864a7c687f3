import { describe, expect, it } from 'vitest';
import { ChangelogGenerator, Differ, MigrationGenerator } from '../../src/index.js';
import { api, compare, json, object, ref, request, response, STRING, withOperation, worst } from '../helpers/specs.js';

const inEachProfile = (old, next) => ['wire', 'api', 'sdk'].map((profile) => worst(old, next, { profile })).join(' ');
const named = (marks = {}) => object({ name: { ...STRING, ...marks } });
const asking = (...parameters) => withOperation({ parameters });
const values = (...list) => response({ type: 'string', enum: list });
const tagged = (tag) =>
  response(
    { oneOf: [ref('Cat')], discriminator: { propertyName: 'kind', mapping: { [tag]: ref('Cat').$ref } } },
    { Cat: object({ kind: STRING }, ['kind']) },
  );
const union = (...tags) =>
  response({ oneOf: tags.map((tag) => object({ kind: { const: tag }, [tag.toLowerCase()]: STRING }, ['kind'])) });
const until = (date) => ({ deprecated: true, 'x-sunset': date });
const NOTHING = response(object({}));

it('is api by default', () => {
  expect(new Differ().compare(response(named()), NOTHING)).toMatchObject({ bump: 'major' });
});

it.each([
  ['a received field removed', response(named()), NOTHING, 'warning error error'],
  ['a sent field removed', request(named()), request(object({})), 'warning error error'],
  ['a field renamed', response(named()), response(object({ Name: STRING })), 'warning error error'],
  ['a parameter removed', asking({ name: 'q', in: 'query' }), asking(), 'warning error error'],
  ['a parameter moved', asking({ name: 'q', in: 'query' }), asking({ name: 'q', in: 'header' }), 'warning error error'],
  [
    'a header removed',
    withOperation({ responses: { 200: { headers: { ETag: {} } } } }),
    withOperation({ responses: { 200: {} } }),
    'warning error error',
  ],
  ['a body removed', withOperation({ requestBody: json(STRING) }), withOperation({}), 'warning error error'],
  ['a received value respelt', values('open', 'on_hold'), values('open', 'onHold'), 'warning error error'],
  ['all received values replaced', values('on', 'off'), values('yes', 'no'), 'warning error error'],
  ['a received tag renamed', tagged('cat'), tagged('feline'), 'warning error error'],
  ['a dotted value respelt', values('open', 'on.hold'), values('open', 'on_hold'), 'warning error error'],
  ['one received value swapped', values('on', 'off'), values('on', 'idle'), 'warning warning error'],
  ['the tag of a variant respelt', union('cat', 'dog'), union('Cat', 'dog'), 'warning error error'],
  ['a received variant swapped', union('cat', 'dog'), union('fox', 'dog'), 'warning warning error'],
  ['a received value added', values('on'), values('on', 'off'), 'warning warning warning'],
  ['an alpha field removed', response(named({ 'x-stability-level': 'alpha' })), NOTHING, 'info info info'],
  [
    'a path that a new template may serve',
    api({ paths: { '/pots/new': { get: {} } } }),
    api({ paths: { '/pots/{id}': { get: {} } } }),
    'warning warning warning',
  ],
])('judges %s', (_, old, next, severities) => {
  expect(inEachProfile(old, next)).toBe(severities);
});

describe('removing something deprecated', () => {
  const removal = (marks, options = {}) => compare(response(named(marks)), NOTHING, { profile: 'api', ...options });

  it.each([
    [{ deprecated: true }, {}, 'warning major'],
    [until('soon'), {}, 'warning major'],
    [until('2030-01-02'), {}, 'error major'],
    [until('2030-01-01'), {}, 'info minor'],
    [{ deprecated: true }, { profile: 'wire' }, 'warning minor'],
    [{ deprecated: true }, { rules: { 'field-removed': 'info' } }, 'info minor'],
    [{ deprecated: true, 'x-stability-level': 'alpha' }, {}, 'info minor'],
  ])('marked %j, with %j, is %s', (marks, options, expected) => {
    const { changes, bump } = removal(marks, options);
    expect(`${changes[0].severity} ${bump}`).toBe(expected);
  });

  it('is a breaking change in the notes and a required step in the guide, from a saved diff too', () => {
    const saved = JSON.parse(JSON.stringify(removal({ deprecated: true })));
    expect(new ChangelogGenerator().generate(saved)).toMatch(/# Breaking Changes\n\n.*`name` removed/);
    expect(new MigrationGenerator().generate(saved)).toMatch(/# Required changes\n\n.*Stop reading `name`/);
  });
});
