import { describe, expect, it } from 'vitest';
import { applyGate } from '../../../src/diff/gate.js';
import { formatComment } from '../../../src/report/ci/comment.js';
import { FORMATTERS } from '../../../src/report/formats.js';
import { RULES } from '../../../src/rules/catalogue.js';
import { exampleDocuments } from '../../../src/rules/examples.js';
import { api, compare, object, response, STRING } from '../../helpers/specs.js';

const paths = (...names) => api({ paths: Object.fromEntries(names.map((name) => [`/${name}`, { get: {} }])) });
const reportOf = (diffs, gate = {}) => ({
  outcomes: diffs.map((diff, index) =>
    applyGate({ ...diff, new: { ...diff.new, source: `${index}.yaml` } }, { failOn: 'error', ...gate }),
  ),
  isGate: true,
  repositoryPath: String,
});
const edited = (diff, edit) => ({
  ...diff,
  changes: diff.changes.map((change, index) => ({ ...change, ...edit(change, index) })),
});
const removal = (name) => compare(paths(name), paths());
const WARNING = compare(response(object({ nickname: STRING })), response(object({})));
const ALL = {
  ...Object.fromEntries(['github', 'gitlab', 'sarif', 'junit', 'markdown'].map((name) => [name, FORMATTERS[name]])),
  comment: (report) => formatComment(report, []),
};

describe('annotations', () => {
  const numbered = (length) => compare(paths(...Array.from({ length }, (_, index) => `n${index}`)), paths());
  const annotations = (text) => text.split('\n').filter((line) => line.startsWith('::'));

  it('are ten of a kind, with a count of the rest, which the log lists', async () => {
    const accepted = edited(numbered(11), () => ({ accepted: { reason: 'Agreed' } }));
    const text = await FORMATTERS.github(reportOf([accepted, WARNING, numbered(25)]));
    const kinds = annotations(text).map((line) => /\w+/.exec(line)[0]);
    expect(kinds).toEqual([...Array(10).fill('error'), 'warning', ...Array(10).fill('notice')]);
    expect(annotations(text)[9]).toMatch(/%0AThe job summary has 15 more errors\.$/);
    expect(text).toContain('\nThe job summary has 15 more errors and 1 more notice.\n');
    expect(text.match(/^2\.yaml:1:1: error: /gm)).toHaveLength(15);
    expect(await FORMATTERS.github(reportOf([numbered(10)]))).not.toContain('more');
  });

  it('are not all spent on one edit', async () => {
    const family = edited(numbered(25), () => ({ group: 'g1' }));
    expect(annotations(await FORMATTERS.github(reportOf([family, removal('lone')]))).at(-1)).toContain('/lone');
  });
});

describe('sarif', () => {
  const runOf = async (...args) => JSON.parse(await FORMATTERS.sarif(reportOf(...args))).runs[0];

  it('has what GitHub code scanning requires, and a fingerprint for each result', async () => {
    const { tool, results } = await runOf([compare(paths('a', 'b'), paths()), removal('a')]);
    const text = { text: expect.stringMatching(/^.{10,1024}$/) };
    expect(tool.driver.rules).toEqual([
      { id: 'endpoint-removed', shortDescription: text, fullDescription: text, help: text },
    ]);
    expect(new Set(results.map((result) => result.partialFingerprints.primaryLocationLineHash)).size).toBe(3);
    expect(Object.keys(results[0].locations[0].physicalLocation.region)).toEqual([
      'startLine',
      'startColumn',
      'endLine',
      'endColumn',
    ]);
  });

  it('doubles braces, and forms no link', async () => {
    const { results } = await runOf([removal('users/{id}/{0}/[a\\](b)')]);
    expect(results[0].message.text).toContain('GET /users/{{id}}/{{0}}/[a\\\\\\](b)');
  });

  it('opens no alert for what is accepted, or what a major version allows', async () => {
    const major = { ...removal('a'), new: { version: '2.0.0' } };
    const accepted = edited(removal('a'), () => ({ accepted: { reason: 'Agreed' } }));
    expect((await runOf([major, accepted], { allowMajor: true })).results).toEqual([]);
  });
});

describe('with traffic', () => {
  const CLIENT = '<b>@ios</b>\n::error::##[x]';
  const used = (diff, verdict, calls, more = {}) =>
    edited(diff, () => ({ usage: { verdict, calls, clients: calls ? [{ name: CLIENT, calls }] : [] }, ...more }));
  const report = reportOf(
    [used(removal('unsure'), 'exposed', 70), used(removal('idle'), 'unused', 0), used(WARNING, 'breaks', 212)],
    { allowUnused: true },
  );

  it.each(Object.keys(ALL))('%s shows the verdicts, calls and clients, with breaks first', async (format) => {
    expect(await ALL[format](report)).toMatch(/Breaks: 212 recorded calls.*ios.*Exposed: 70 recorded calls.*Unused/s);
  });

  it('client names stay text', async () => {
    expect((await ALL.github(report)).match(/^::|##\[/gm)).toEqual(['::', '::', '::']);
    for (const format of ['junit', 'markdown', 'comment']) expect(await ALL[format](report)).not.toMatch(/<b>|^::/m);
  });

  it('the levels agree with the gate', async () => {
    expect((await ALL.github(report)).match(/^::\w+/gm)).toEqual(['::error', '::error', '::notice']);
    expect(JSON.parse(await ALL.gitlab(report)).map(({ severity }) => severity)).toEqual([
      'blocker',
      'critical',
      'info',
    ]);
    expect(JSON.parse(await ALL.sarif(report)).runs[0].results.map(({ level }) => level)).toEqual([
      'error',
      'error',
      'note',
    ]);
    expect((await ALL.junit(report)).match(/<(failure|system-out)/g)).toEqual(['<failure', '<failure', '<system-out']);
    const [unsure, , breaking] = report.outcomes.map(({ diff }) => diff.changes[0].id);
    expect(ALL.comment(report)).toContain(`accept --id ${unsure} ${breaking} --reason`);
  });

  it('an accepted break still shows whom it hits', async () => {
    const accepted = reportOf([used(WARNING, 'breaks', 212, { accepted: { reason: 'Agreed' } })]);
    expect(await ALL.github(accepted)).toMatch(/^::notice .*212/);
    expect(await ALL.junit(accepted)).toMatch(/<skipped.*212/s);
  });
});

it.each(Object.keys(ALL))('%s shows what was not compared, in a gate that passes', async (format) => {
  const report = reportOf([compare(...exampleDocuments(RULES['not-compared']))]);
  expect(await ALL[format](report)).toMatch(/Not compared: /i);
});
