import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Folder, repository } from '../helpers/cli.js';
import { log, pact } from '../helpers/recordings.js';
import { api, STRING } from '../helpers/specs.js';

const page = { name: 'page', in: 'query', schema: STRING };
const old = api({ paths: { '/users': { get: { parameters: [page] } }, '/export': { get: {} } } });
const next = api({ paths: { '/users': { get: {} } } });
const quiet = log(...Array(100).fill('GET /users?any=1'));
const busy = log('GET /users', { line: 'GET /users?page=2', agent: 'web/1' }, 'GET /nothing');
const table = 'method,where,status,n\nGET,/export,200,250\n';
const logs = { 'logs/access.log': busy, 'logs/access.log.2.gz': gzipSync(busy), 'logs/empty.log': '' };
const project = () =>
  new Folder().write({ old, next, quiet, busy, table, ...logs, pact: JSON.stringify(pact('GET /users')) });
const check = (folder, flags, options?) => folder.run(['check', 'old', 'next', ...flags.split(' ')], options);

it.each([
  ['--traffic quiet', 1, 'Unused'],
  ['--traffic quiet --allow-unused', 0, 'Passed'],
  ['--traffic quiet --allow-unused --fail-on warning', 0, 'Passed'],
  ['--traffic pact --allow-unused', 0, 'Passed'],
  ['--traffic quiet --traffic busy --allow-unused', 1, 'Breaks: 1 recorded call, all from web/1'],
  ['--traffic busy --allow-unused --min-calls 1 --client ios', 0, 'Passed'],
  ['--traffic busy --allow-unused', 2, 'only 2 recorded calls matched, and it takes 100'],
  ['--traffic busy --client android', 2, 'no recorded call is from a client whose name starts with "android"'],
  ['--allow-unused', 2, '--allow-unused needs --traffic'],
  ['--traffic busy --output busy', 2, 'would be overwritten'],
  ['--traffic logs', 1, 'Breaks: 2 recorded calls, all from web/1'],
  ['--traffic logs/*.gz', 1, 'Breaks: 1 recorded call, all from web/1'],
  ['--traffic logs --traffic logs/access.*', 1, 'Breaks: 2 recorded calls, all from web/1'],
  ['--traffic logs --output logs/access.log', 2, 'would be overwritten'],
  ['--traffic logs/*.txt', 2, 'logs/*.txt: no file matches'],
  ['--traffic table', 2, 'Say which does, with --traffic-field target=NAME'],
  ['--traffic table --traffic-field target=where --traffic-field count=n', 1, 'Breaks: 250 recorded calls'],
  ['--traffic table --traffic-field path=where', 2, 'PART is one of method, target, query'],
  ['--traffic-host *', 2, '--traffic-host needs --traffic'],
])('check %s exits %i', (flags, expected, text) => {
  const { code, stdout, stderr } = check(project(), flags);
  expect(stdout + stderr).toContain(text);
  expect(code).toBe(expected);
});

it('reads a gzipped log from standard input, puts what breaks first, and passes once that is accepted', () => {
  const folder = project();
  const { traffic, changes } = JSON.parse(
    check(folder, '--traffic - --format json --profile wire', { input: gzipSync(busy) }).stdout,
  );
  expect(traffic).toEqual({ calls: 3, matched: 2 });
  expect(changes.map(({ severity, usage }) => [severity, usage])).toEqual([
    ['warning', { verdict: 'breaks', calls: 1, clients: [{ name: 'web/1', calls: 1 }] }],
    ['error', { verdict: 'unused', calls: 0, clients: [] }],
  ]);
  folder.write({ 'specdelta.yaml': { accepted: [{ id: changes[0].id, reason: 'Agreed' }] } });
  expect(check(folder, '--traffic busy --allow-unused --min-calls 2').code).toBe(0);
});

it('takes the summary that usage writes in place of the recording', () => {
  const folder = project();
  expect(folder.run(['usage', 'old', '--traffic', 'busy']).stdout).toContain('Never called\n  GET /export\n');
  folder.run(['usage', 'old', '--traffic', 'busy', '--format', 'json', '--output', 'usage.json']);
  expect(check(folder, '--traffic usage.json --format json').stdout).toBe(
    check(folder, '--traffic busy --format json').stdout,
  );
});

it('keeps in the summary what a damaged line may have called', () => {
  const folder = project().write({ damaged: `${quiet}{"method":"GET","url":"/export","sta` });
  folder.run(['usage', 'old', '--traffic', 'damaged', '--format', 'json', '--output', 'usage.json']);
  expect(check(folder, '--traffic usage.json --allow-unused').code).toBe(1);
});

it('writes only the steps that one client needs', () => {
  const { stdout } = project().run(['migration', 'old', 'next', '--traffic', 'busy', '--client', 'web']);
  expect(stdout).toContain('page');
  expect(stdout).not.toContain('/export');
});

it('reads standard input once for several specs, and clears nothing in one that has no calls', () => {
  const orders = api({ paths: { '/orders': { get: {} } } });
  const folder = repository({ 'a.yaml': old, 'b.yaml': orders }).write({ 'a.yaml': next, 'b.yaml': api() });
  const run = (...flags) =>
    folder.run(['check', 'a.yaml', 'b.yaml', '--base', 'main', '--traffic', '-', '--allow-unused', ...flags], {
      input: quiet,
    });
  expect(run()).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('Exposed: the recorded traffic cannot show'),
  });
  expect(run('--compose').code).toBe(0);
});
