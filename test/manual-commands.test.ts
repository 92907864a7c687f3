import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { ENV, Folder, repository, V1, V2 } from './helpers/cli.js';
import { serve } from './helpers/loopback.js';

const read = (file) => readFileSync(file, 'utf8');
const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
const [OLD, NEW] = [read(V1), read(V2)];
const CALLS = read('fixtures/calls.jsonl').repeat(30);
const SPECS = ['openapi.yaml', 'apis/users.yaml', 'services/users/openapi.yaml'];

const blocksIn = (text, language) =>
  [...text.matchAll(/^```(\w+)\n(.*?)^```$/gms)].flatMap(([, kind, block]) => (kind === language ? block : []));

/** The arguments of each call in shell blocks, pipeline files and inline code, but for those with a PLACEHOLDER. */
function commandsIn(text) {
  const lines = [...blocksIn(text, 'sh'), ...blocksIn(text, 'yaml')].join('\n').replaceAll('\\\n', ' ');
  const calls = [...lines.matchAll(/(?:^|\s|bin\/)specdelta(?:\.js)? ([a-z-].*)/g)].map(([, call]) => call);
  const inline = [...text.matchAll(/`specdelta ([a-z-][^`]*)`/g)].map(([, call]) => call);
  return [...new Set([...calls, ...inline.filter((call) => !/ (?!HEAD)[A-Z]{2,}\b|…/.test(call))])];
}

/** A feature branch with the fixtures' breaks, two releases behind it, and every file that the manual names. */
function exampleRepository() {
  const specs = (text) => Object.fromEntries(SPECS.map((name) => [name, text]));
  const repo = repository({ ...specs(OLD), '.gitignore': 'build\n' });
  repo.git('tag', 'v1.0.0');
  repo.commit(specs(`${OLD}x-edition: 2\n`)).git('tag', 'v1.1.0');
  repo.git('update-ref', 'refs/remotes/origin/main', 'main');
  repo.git('checkout', '-b', 'feature');
  const fixtures = ['v1.yaml', 'v2.yaml', 'calls.jsonl'].map((name) => [`fixtures/${name}`, read(`fixtures/${name}`)]);
  // Left untracked, so that they are not among the specs that a bare command finds.
  const loose = { 'v1.yaml': OLD, 'v2.yaml': NEW, 'old.yaml': OLD, 'new.yaml': NEW, ...Object.fromEntries(fixtures) };
  return repo.commit(specs(NEW)).write(loose);
}

/** Splits a call as a shell would. A private URL leads to a local server, and a build to a copy of the spec. */
function argumentsOf(call, url) {
  const words = [...call.replace(/ +(#|>|\|) .*/, '').matchAll(/"((?:\\.|[^"\\])*)"|'([^']*)'|\S+/g)].map(
    ([word, double, single]) => double ?? single ?? word,
  );
  return words.map((word, index) => {
    if (/^https:|^\$\w*URL$/.test(word)) return url;
    if (words[index - 1] === '--generate') return `mkdir -p build && cp apis/users.yaml ${words[1]}`;
    return word.startsWith('$') ? 'v1.1.0' : word;
  });
}

async function faultsOf(calls) {
  const [repo, { origin }] = [exampleRepository(), await serve((_, reply) => reply.end(OLD))];
  const faults = [];
  for (const call of calls) {
    const args = argumentsOf(call, origin);
    for (const file of args.filter((arg, index) => args[index - 1] === '--traffic' && arg !== '-'))
      repo.write({ [file]: file.endsWith('.gz') ? gzipSync(CALLS) : CALLS });
    const { code, stderr } = args.includes(origin) ? await repo.start(args) : repo.run(args);
    if (code !== 0 && !(code === 1 && args[0] === 'check')) faults.push(`${call}\n${stderr}`);
  }
  return faults;
}

describe('every command runs', () => {
  it.each(PAGES.filter((page) => commandsIn(read(page)).length))('in %s', async (page) => {
    expect(await faultsOf(commandsIn(read(page)))).toEqual([]);
  });

  it('in the help', async () => {
    const folder = new Folder();
    const names = folder.run(['--help']).stdout.match(/(?<=^ {2})\w+(?= \[options\])/gm);
    const help = [[], ...names.map((name) => [name])].map((args) => folder.run([...args, '--help']).stdout).join('');
    const calls = [...new Set(help.match(/(?<=^ {2}specdelta ).*/gm))];
    expect(calls.length).toBeGreaterThan(names.length);
    expect(await faultsOf(calls)).toEqual([]);
  });

  it('and one that does not is seen', async () => {
    expect(await faultsOf(commandsIn('```sh\nspecdelta check --no-such-flag\n```'))).toHaveLength(1);
  });
});

it.each(blocksIn(read('docs/config.md'), 'yaml').map((block) => [block.split('\n')[0], block]))(
  'reads the config that starts with %s',
  (_, config) => {
    expect(new Folder().write({ 'specdelta.yaml': config }).run(['diff', V1, V2]).code).toBe(0);
  },
);

it("runs the library's examples", () => {
  const scripts = blocksIn(read('docs/library.md'), 'js');
  expect(scripts.length).toBeGreaterThan(0);
  for (const script of scripts) {
    const run = spawnSync(process.execPath, ['--input-type=module', '--eval', script], { env: ENV, encoding: 'utf8' });
    expect(run).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/\w/) });
  }
});
