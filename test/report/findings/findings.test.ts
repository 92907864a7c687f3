import { stripVTControlCharacters } from 'node:util';
import { describe, expect, it } from 'vitest';
import { applyGate } from '../../../src/diff/gate.js';
import { formatMarkdown } from '../../../src/report/findings/markdown.js';
import { formatText } from '../../../src/report/findings/text.js';
import { wrap } from '../../../src/report/findings/wrap.js';
import { FORMATTERS } from '../../../src/report/formats.js';
import { formatHtml } from '../../../src/report/html/html.js';
import { ChangelogGenerator } from '../../../src/report/notes/changelog.js';
import { api, compare, json, object, ref, STRING } from '../../helpers/specs.js';

const paths = (...names) => api({ paths: Object.fromEntries(names.map((name) => [name, { get: {} }])) });
const PAIR = [paths('/a', '/b', '/b/{id}', '/c'), paths('/c')];
const reportOf = (diff) => ({ outcomes: [applyGate(diff, { failOn: 'error' })], isGate: true });
const leads = (diff) => formatText(reportOf(diff)).match(/(accepted )?error: .*/g);

it('tells a group once, with its id', () => {
  const diff = compare(...PAIR);
  const { group } = diff.changes[1];
  expect(leads(diff)).toEqual([
    expect.stringContaining('GET /a removed'),
    `error: 2 endpoints removed under "/b" [endpoint-removed ${group}]`,
  ]);
  expect(formatMarkdown(reportOf(diff)).match(/^\| \*\*error.*/gm)).toEqual([
    expect.any(String),
    expect.stringContaining(group),
  ]);
});

it('does not let an acceptance seem to cover the rest of its group', () => {
  const accepted = [{ id: compare(...PAIR).changes[1].id, reason: 'Planned' }];
  expect(leads(compare(...PAIR, { accepted })).slice(1)).toEqual([
    expect.stringMatching(/^error: Endpoint GET \/b\/\{id\} removed/),
    expect.stringMatching(/^accepted error: Endpoint GET \/b removed/),
  ]);
});

it('puts what breaks recorded calls first, and adds up the calls of a group', () => {
  const diff = compare(...PAIR);
  const usageOf = (calls) => ({
    verdict: calls ? 'breaks' : 'unused',
    calls,
    clients: calls ? [{ name: 'ios', calls }] : [],
  });
  const report = reportOf({
    ...diff,
    changes: diff.changes.map((change, index) => ({ ...change, usage: usageOf(index) })),
  });
  for (const text of [formatText(report), formatMarkdown(report)])
    expect(text).toMatch(/2 endpoints removed.*Breaks: 3 recorded calls, all from ios.*GET \/a removed.*Unused/s);
});

it('says which endpoint of a family the calls go to', () => {
  const diff = compare(...PAIR);
  const changes = diff.changes.map((change) => {
    const calls = Number(change.path === '/b/{id}');
    return { ...change, usage: { verdict: calls ? 'breaks' : 'unused', calls, clients: [] } };
  });
  expect(formatText(reportOf({ ...diff, changes }))).toContain('Breaks: 1 recorded call, on GET /b/{id}\n');
});

it('counts a group once, in the heading and the verdict as in the changelog', () => {
  const diff = compare(...PAIR);
  expect(diff.changes).toHaveLength(3);
  expect(formatText(reportOf(diff))).toMatch(/^Breaking changes \(2\)\n.*\nFailed\. 2 changes: 2 errors, /s);
  expect(new ChangelogGenerator().generate(diff)).toContain('2 breaking changes.');
});

it('says how many are left once some are accepted', () => {
  const accepted = [{ id: compare(...PAIR).changes[0].id, reason: 'Planned' }];
  expect(formatText(reportOf(compare(...PAIR, { accepted })))).toContain('(1 accepted; 1 left to fix or accept)');
});

it('says for which members of a group a reason holds', () => {
  const old = api({ paths: { '/b': { get: {} }, '/b/{id}': { get: { deprecated: true } }, '/c': { get: {} } } });
  const diff = compare(old, paths('/c'));
  const lines = diff.changes.map(({ path, reason }) => `    For GET ${path}: ${reason}\n`);
  expect(new Set(diff.changes.map(({ group }) => group)).size).toBe(1);
  expect(formatText(reportOf(diff))).toContain(lines.join(''));
  expect(formatText(reportOf(compare(...PAIR)))).not.toContain('For GET');
});

it('names those members as clients see them, not by their components', () => {
  const spec = (fields) => {
    const options = object({ link: object({ id: STRING, ...fields }) });
    const post = { requestBody: json(options), responses: { 200: json(ref('Payment')) } };
    const schemas = { Payment: object({ link: ref('PaymentLink') }), PaymentLink: object({ id: STRING, ...fields }) };
    return api({ paths: { '/pay': { post } }, components: { schemas } });
  };
  const text = formatText(reportOf(compare(spec({ token: STRING }), spec({}), { profile: 'api' })));
  expect(text).toContain('For Payment.link.token: Clients that read it');
});

describe('several specs', () => {
  const from = (source, diff) => ({ ...diff, old: { source: `main:${source}` }, new: { source } });
  const unchanged = ['a', 'b', 'c'].map((name) => from(name, compare(paths('/c'), paths('/c'))));
  const diffs = [
    from('broken.yaml', compare(...PAIR)),
    { ...from('gone.yaml', compare(paths('/c'), api())), new: {} },
    from('grown.yaml', compare(paths('/c'), paths('/c', '/d'))),
    ...unchanged,
  ];
  const report = { outcomes: diffs.map((diff) => applyGate(diff, { failOn: 'error' })), isGate: true };

  it.each([formatText, formatHtml])(
    'fold into one line where they pass, and are named where they fail',
    async (format) => {
      const text = await format(report);
      expect(text.match(/No (breaking )?changes[^<\n]*/g)).toEqual([
        'No changes in 3 specs. Only compatible changes in grown.yaml.',
      ]);
      expect(text).toContain('Failed. 2 of 6 specs fail: broken.yaml and main:gone.yaml (deleted).');
      expect(text).not.toContain('undefined');
    },
  );
});

describe('on a terminal', () => {
  const report = reportOf(compare(...PAIR));

  it.each([40, 41, 57, 80])('wraps at words to %i columns, and keeps a rule with its id', (width) => {
    const text = stripVTControlCharacters(formatText({ ...report, width, colour: true }));
    expect(text.split('\n').filter((line) => line.length > width)).toEqual([]);
    expect(text.split(/\s+/)).toEqual(formatText(report).split(/\s+/));
    expect(text.match(/\[endpoint-removed \w{12}\]/g)).toHaveLength(2);
  });

  it('breaks a path that fits on no line after a slash', () => {
    expect(wrap('  - GET /teams/{id}/comments', 20)).toBe('  - GET /teams/{id}/\n    comments');
  });

  it('colours the verdict', () => {
    expect(formatText({ ...report, colour: true })).toContain('\x1b[31m\x1b[1mFailed.');
    expect(formatText({ ...reportOf(compare(api(), api())), colour: true })).toContain('\x1b[32m\x1b[1mPassed.');
  });
});

describe('a remedy', () => {
  const diff = compare(paths('/a', '/b', '/c', '/d'), paths('/d'));
  const [{ remedy }] = diff.changes;
  const timesIn = (text) => text.split(remedy.slice(0, 18)).length - 1;

  it.each(['text', 'markdown', 'html', 'sarif'])('is shown once for a run of like findings, in %s', async (format) => {
    const report = { ...reportOf(diff), repositoryPath: String };
    expect([new Set(diff.changes.map(({ group }) => group)).size, timesIn(await FORMATTERS[format](report))]).toEqual([
      3, 1,
    ]);
  });

  it('says how far it holds, and is left out for what is accepted', () => {
    expect(formatText(reportOf(diff))).toContain(`    Without a break (this and the next 2): ${remedy}\n`);
    const accepted = diff.changes.map(({ id }) => ({ id, reason: 'Planned' }));
    expect(timesIn(formatText(reportOf(compare(paths('/a', '/b', '/c', '/d'), paths('/d'), { accepted }))))).toBe(0);
  });
});
