import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { applyGate } from '../../src/diff/gate.js';
import { formatText } from '../../src/report/findings/text.js';
import { BIN, ENV, Folder, V1, V2 } from '../helpers/cli.js';
import { api, compare, json, object, response, STRING, withOperation } from '../helpers/specs.js';

const run = (args, options?) => new Folder().run(args, options);

describe('diff', () => {
  it('shows breaks first, with place, endpoints, reason and proof, and ends with the totals', () => {
    const { code, stdout, stderr } = run(['diff', V1, V2]);
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(
      /^Breaking changes \(7\)\n\n\S+v1\.yaml:68:5: error: Endpoint DELETE \/users\/\{id\} removed/,
    );
    expect(stdout).toContain(
      '    GET /users\n    Requests that were valid are now rejected.\n    Valid before, rejected now: limit = 101\n',
    );
    expect(stdout).toContain('workspace, [-oldest-]{+newest+} first.');
    expect(stdout).toMatch(
      /\n7 breaking of 14 changes: 6 errors, 2 warnings, 6 info\. Version bump needed: major\.\n$/,
    );
    expect(stdout).not.toContain('\u001b');
  });

  it('finds the four edits that the fixtures are known for', () => {
    const { changes } = JSON.parse(run(['diff', V1, V2, '--format', 'json']).stdout);
    const about = (name) =>
      changes.filter(({ subject }) => subject.name === name).map(({ severity, rule }) => `${severity} ${rule}`);
    expect(['DELETE /users/{id}', 'User.legacy_id', 'CreateUser.role', 'User.id'].map(about)).toEqual([
      ['error endpoint-removed'],
      ['warning field-removed'],
      ['error field-added'],
      ['error type-changed'],
    ]);
  });

  it('reads standard input, writes a file, and gives the same bytes each time', () => {
    const folder = new Folder();
    const input = readFileSync(V2);
    expect(folder.run(['diff', V1, '-', '--format', 'json', '--output', 'out/diff.json'], { input })).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
    expect(folder.read('out/diff.json')).toBe(folder.run(['diff', V1, '-', '--format', 'json'], { input }).stdout);
    expect(folder.run(['migration', '--from-diff', 'out/diff.json']).stdout).toBe(
      folder.run(['migration', V1, V2]).stdout,
    );
  });

  it('never writes over a spec, and says when a filter matches nothing', () => {
    const folder = new Folder().write({ 'a.yaml': api() });
    expect(folder.run(['diff', V1, 'a.yaml', '--output', './a.yaml'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('would be overwritten'),
    });
    expect(folder.run(['check', V1, V2, '--include', 'users']).stderr).toContain('"users" matches no operation');
  });

  it('cuts a long counterexample down to the part that matters', () => {
    const filler = Object.fromEntries([...'abcdefghijkl'].map((name) => [name, STRING]));
    const spec = (zip) => response(object({ ...filler, address: object({ zip }) }, Object.keys(filler)));
    const outcomes = [applyGate(compare(spec(STRING), spec({ type: 'boolean' })), { failOn: 'error' })];
    expect(formatText({ outcomes, isGate: true })).toContain('May now be returned: {"address":{"zip":true},…}');
    expect(formatText({ outcomes, isGate: true, colour: true })).toContain('\u001b[31merror\u001b[0m');
  });

  it('survives | head, and keeps its exit code', () => {
    const paths = Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [`/${index}`, { get: {} }]));
    const folder = new Folder().write({ 'a.yaml': api({ paths }), 'b.yaml': api() });
    const pipeline = (command) =>
      spawnSync('bash', ['--norc', '-o', 'pipefail', '-c', `node "$0" ${command} a.yaml b.yaml | head -1`, BIN], {
        cwd: folder.path,
        env: ENV,
        encoding: 'utf8',
      });
    expect([pipeline('diff'), pipeline('check')]).toMatchObject([
      { status: 0, stderr: '' },
      { status: 1, stderr: '' },
    ]);
  });
});

describe('exit codes', () => {
  const files = {
    'a.yaml': response(object({ a: STRING })),
    'less.yaml': response(object({})),
    'safe.yaml': response(object({ a: STRING, b: STRING })),
  };

  it.each([
    [['check', V1, V2], 1],
    [['check', V1, V2, '--fail-on', 'never'], 0],
    [['check', V1, V2, '--allow-major'], 0],
    [['diff', V1, V2, '--fail-on', 'error'], 1],
    [['check', 'a.yaml', 'less.yaml'], 1],
    [['check', 'a.yaml', 'less.yaml', '--profile', 'wire'], 0],
    [['check', 'a.yaml', 'less.yaml', '--profile', 'wire', '--fail-on', 'warning'], 1],
    [['check', 'a.yaml', 'safe.yaml', '--fail-on', 'warning'], 0],
    [['check', 'a.yaml', 'safe.yaml', '--fail-on', 'info'], 1],
    [['--help'], 0],
    [['rules', 'field-removed'], 0],
  ])('%j is %i', (args, code) => {
    expect(new Folder().write(files).run(args).code).toBe(code);
  });

  it.each([
    [['diff', V1, 'gone.yaml'], 'gone.yaml: no such file'],
    [['diff', V1, '.'], 'is a folder'],
    [['diff', '-'], 'name two specs'],
    [['check', '--base', 'main'], 'needs a git repository'],
    [['diff', V1, V2, '--heder=Authorization: secret'], "unknown option '--heder'\n"],
    [['diff', '-', '-'], 'standard input'],
    [['diff', V1, V2, '--format', 'pdf'], 'Allowed choices'],
    [['diff', V1, V2, '--date', '2030-02-30'], 'YYYY-MM-DD'],
    [['diff', V1, V2, '--ignore-description'], 'Did you mean'],
    [['diff', V1, V2, '--output', '.'], 'cannot be written'],
    [['diff', V1, V2, '--config', 'gone.yaml'], 'gone.yaml: no such file'],
    [['check', V1.replace(/.*\//, ''), '--base', 'main'], 'needs a git repository'],
    [['accept', V1, V2], '--reason'],
    [['accept', V1, V2, '--reason', 'x', '--id', 'c0'], 'no change has the id "c0"'],
    [['accept', V1, V2, '--prune', '--include', '/orders'], '--prune cannot go with'],
    [['rules', 'field-remove'], 'Did you mean "field-removed"?'],
    [[], 'Usage'],
  ])('%j is 2, with the cause and no stack trace', (args, cause) => {
    const { code, stdout, stderr } = run(args);
    expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining(cause)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('is 2 for an internal error', () => {
    const folder = new Folder().write({
      'fault.cjs': 'Array.prototype.toSorted = () => { throw new Error("boom"); };',
    });
    expect(folder.run(['check', V1, V2], { env: { NODE_OPTIONS: '--require ./fault.cjs' } })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('internal error: boom'),
    });
  });
});

describe('the config file', () => {
  const check = (config, ...flags) =>
    new Folder()
      .write({ 'specdelta.yaml': config, 'deep/er/.keep': '' })
      .run(['check', V1, V2, ...flags], { cwd: 'deep/er' });

  it('is found upwards, and flags win over it', () => {
    expect([
      check('failOn: never').code,
      check('failOn: never', '--fail-on', 'error').code,
      check('failOn: never', '--no-config').code,
    ]).toEqual([0, 1, 1]);
    expect([check('allowMajor: true').code, check('allowMajor: true', '--no-allow-major').code]).toEqual([0, 1]);
    expect(check('profile: wire\nexclude: ["/users/**"]\nrules:\n  enum-value-removed: off\n').code).toBe(0);
    expect(check('# only a comment\n').code).toBe(1);
  });

  it.each([
    ['fail-on: never', /specdelta\.yaml:1:1: unknown key "fail-on"\. Did you mean "failOn"\?/],
    ['rules:\n  feild-removed: error', /:2:3: unknown rule "feild-removed"\. Did you mean "field-removed"\?/],
    ['rules:\n  field-removed: fatal', /:2:3: .*must be one of error, warning, info, off/],
    ['accepted:\n  - id: c1', /:2:5: .*needs the key "reason"/],
    ['accepted: [{ id: c1, reason: x, until: soon }]', /must be a date/],
    ['accepted: []\naccepted: []', /:2:1: this key stands twice/],
    ['allowUnused: true', /only be given as --allow-unused\./],
    ['allowRemoteRefs: true', /only be given as --allow-remote-refs/],
  ])('%j exits 2', (config, message) => {
    expect(check(config)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });

  it('says when it guesses the encoding, as of an acceptance or a template', () => {
    const latin1 = (text) => Buffer.from(text, 'latin1');
    const { stdout, stderr } = new Folder()
      .write({
        'specdelta.yaml': latin1('acceptedDir: ok # café'),
        'ok/a.yaml': latin1('{ id: cfdbb6338ef4, reason: x, note: Café }'),
        'a.liquid': latin1('é {{ sections[0].entries[0].details[0].plain }}'),
      })
      .run(['changelog', V1, V2, '--template', 'a.liquid']);
    expect(stdout).toContain('é Café');
    expect(stderr.match(/^.*(?=: notice: .*Windows-1252)/gm)).toEqual(['specdelta.yaml', 'ok/a.yaml', 'a.liquid']);
  });

  it('takes single changes from accept --id, and renews them in place', () => {
    const folder = new Folder().write({ 'specdelta.yaml': 'accepted:\r\n  # none yet\r\n' });
    const [{ id }] = JSON.parse(folder.run(['diff', V1, V2, '--format', 'json']).stdout).changes;
    for (const reason of ['First', 'Second'])
      expect(folder.run(['accept', V1, V2, '--id', id, '--reason', reason]).code).toBe(0);
    expect(folder.read('specdelta.yaml')).toBe(
      `accepted:\r\n  # none yet\r\n  - id: ${id}\r\n    description: Endpoint DELETE /users/{id} removed\r\n    reason: Second\r\n`,
    );
  });
});

describe('validate', () => {
  const valid = withOperation(
    { responses: { 200: { description: 'OK', ...json({ $ref: 'thing.yaml' }) } } },
    {},
    '3.0.3',
  );

  it('names the file and line of each fault', () => {
    const folder = new Folder().write({
      'a.yaml': valid,
      'thing.yaml': 'type: object\nproperties:\n  self: { $ref: thing.yaml }\n',
    });
    expect(folder.run(['validate', 'a.yaml'])).toMatchObject({ code: 0, stdout: 'a.yaml is valid.\n' });
    folder.write({ 'thing.yaml': 'type: object\nminLength: many\n' });
    expect(folder.run(['validate', 'a.yaml'])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^thing\.yaml:2:1: error: .*must be integer/),
    });
    expect([
      folder.run(['diff', 'a.yaml', 'a.yaml']).code,
      folder.run(['diff', 'a.yaml', 'a.yaml', '--validate']).code,
    ]).toEqual([0, 2]);
    folder.write({ 'thing.yaml': '$ref: gone.yaml' });
    expect(folder.run(['validate', 'a.yaml'])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('leads nowhere'),
    });
  });

  it('says that it does not know 3.2', () => {
    const folder = new Folder().write({ 'a.yaml': api({}, '3.2.0') });
    const stderr = expect.stringContaining('3.2.0 cannot be validated');
    expect([folder.run(['validate', 'a.yaml']), folder.run(['diff', 'a.yaml', 'a.yaml', '--validate'])]).toMatchObject([
      { code: 2, stderr },
      { code: 0, stderr },
    ]);
  });
});
