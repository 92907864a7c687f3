import { expect, it } from 'vitest';
import { applyGate } from '../../../src/diff/gate.js';
import { formatMarkdown } from '../../../src/report/findings/markdown.js';
import { formatText } from '../../../src/report/findings/text.js';
import { api, compare } from '../../helpers/specs.js';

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
