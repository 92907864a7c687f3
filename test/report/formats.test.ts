import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import { marked } from 'marked';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { applyGate } from '../../src/diff/gate.js';
import { FORMATTERS } from '../../src/report/formats.js';
import { Folder, repository } from '../helpers/cli.js';
import { HOSTILE, HOSTILE_PAIR } from '../helpers/hostile.js';
import { validator } from '../helpers/oracle.js';
import { api, compare } from '../helpers/specs.js';

const FILE = 'sub dir/a,b%.yaml';

/** Two errors, the first of them accepted. */
function check(format, command = 'check') {
  const repo = repository({ [FILE]: HOSTILE_PAIR[0] }).write({ [FILE]: HOSTILE_PAIR[1] });
  repo.write({ 'specdelta.yaml': { accepted: [{ id: compare(...HOSTILE_PAIR).changes[0].id, reason: HOSTILE }] } });
  const { code, stdout } = repo.run([command, FILE, '--base', 'main', '--format', format]);
  expect(code).toBe(command === 'check' ? 1 : 0);
  return stdout;
}
const PRINTABLE = HOSTILE.replace('\u001b', '\\u001b');

describe('with names full of quotes, line breaks and markup', () => {
  it('github has one command a change', () => {
    const commands = check('github')
      .split('\n')
      .filter((line) => line.trimStart().startsWith('::'));
    const parsed = commands.map((line) => {
      const [, level, properties, message] = /^::(\w+) ([^:]*)::(.*)$/.exec(line);
      const entries = properties.split(',').map((property) => property.split('=').map(decodeURIComponent));
      return { level, ...Object.fromEntries(entries), message: decodeURIComponent(message) };
    });
    expect(parsed).toMatchObject([
      { level: 'error', file: FILE, line: expect.stringMatching(/^\d+$/), message: expect.stringContaining(PRINTABLE) },
      { level: 'notice', file: FILE },
    ]);
  });

  it('gitlab has the fields that Code Quality requires', () => {
    const issue = (severity, check_name) => ({
      description: expect.stringContaining(HOSTILE),
      check_name,
      fingerprint: expect.stringMatching(/^[\da-f]{32}$/),
      severity,
      location: { path: FILE, lines: { begin: expect.any(Number) } },
    });
    expect(JSON.parse(check('gitlab'))).toEqual([issue('critical', 'type-changed'), issue('info', 'endpoint-removed')]);
  });

  it('sarif has results that point at their rules and files', () => {
    const {
      version,
      runs: [{ tool, results }],
    } = JSON.parse(check('sarif'));
    expect(version).toBe('2.1.0');
    expect(results.map(({ ruleIndex, level }) => [tool.driver.rules[ruleIndex].id, level])).toEqual([
      ['type-changed', 'error'],
    ]);
    expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe('sub%20dir/a%2Cb%25.yaml');
    expect(results[0].message.text).toContain('[l\\](javascript');
  });

  it('junit is well formed, and its counts match its cases', () => {
    const tags = [];
    let text = '';
    const parser = new SaxesParser();
    parser.on('opentag', (tag) => tags.push(tag));
    parser.on('text', (chunk) => (text += chunk));
    parser.write(check('junit')).close();
    expect(tags.map(({ name }) => name)).toEqual([
      'testsuites',
      'testsuite',
      'testcase',
      'failure',
      'testcase',
      'skipped',
    ]);
    expect(tags[1].attributes).toMatchObject({ name: FILE, tests: '2', failures: '1', skipped: '1' });
    expect(text).toContain(PRINTABLE);
  });

  it('markdown keeps its table whole', () => {
    const html = marked.parse(check('markdown'));
    expect([html.match(/<tr>/g).length, html.match(/<td>/g).length]).toEqual([3, 8]);
    expect(html).not.toMatch(/<(img|a|script|h1)\b|<strong>s</);
  });

  it('text cannot steer a terminal or start a workflow command', () => {
    const text = check('text', 'diff');
    expect(text).not.toContain('\u001b');
    expect(text).not.toMatch(/^\s*::/m);
  });

  it('yaml holds the same data as json', () => {
    const data = JSON.parse(check('json', 'diff'));
    expect(parse(check('yaml', 'diff'))).toEqual(data);
    expect(data.new.title).toBe(HOSTILE);
  });
});

it('cuts Markdown to fit a pull-request comment, and counts the rest', async () => {
  const paths = Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`/things${index}`, { get: {} }]));
  const outcomes = [applyGate(compare(api({ paths }), api()), { failOn: 'error' })];
  const text = await FORMATTERS.markdown({ outcomes, isGate: true });
  const rest = Number(/and ([\d,]+) more changes/.exec(text)[1].replace(',', ''));
  expect(text.length).toBeLessThanOrEqual(65_536);
  expect(text.match(/^\| \*\*error/gm).length + rest).toBe(2000);
});

it('describes every field of the JSON in its schema', () => {
  const closed = JSON.parse(
    readFileSync('schemas/diff.schema.json', 'utf8').replaceAll('#/$defs', '#/definitions'),
    (key, value) =>
      value?.type === 'object' && value.properties && key !== 'properties'
        ? { ...value, additionalProperties: false }
        : value,
  );
  const isValid = validator({ ...closed, $schema: undefined, $defs: undefined }, { definitions: closed.$defs });
  for (const pair of [
    ['v1.yaml', 'v2.yaml'],
    ['orders-old.json', 'orders-new.json'],
  ]) {
    const [old, next] = pair.map((name) => readFileSync(`fixtures/${name}`, 'utf8'));
    expect([isValid(compare(old, next)), isValid(compare(next, load(old)))]).toEqual([true, true]);
  }
  expect(isValid({ ...compare(api(), api()), bump: 'huge' })).toBe(false);
});

it('reports a version that rose too little in every format', async () => {
  const folder = new Folder().write({ 'a.yaml': api(), 'b.yaml': api({ paths: { '/a': { get: {} } } }) });
  for (const format of Object.keys(FORMATTERS)) {
    expect(folder.run(['check', 'a.yaml', 'b.yaml', '--require-bump', '--format', format]), format).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('need a minor version bump'),
    });
  }
});
