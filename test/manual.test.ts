import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { marked } from 'marked';
import { describe, expect, it } from 'vitest';
import { BIN, ENV } from './helpers/cli.js';

const DOCS = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const PROJECT_PATH = /(?<![\w./-])(?:src|test|fixtures|scripts|bench|bin|docs|templates|\.ci)\/[\w./-]*[\w/]/g;
const read = (file) => readFileSync(file, 'utf8');

function tokensIn(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(read(page)), (token) => void (types.includes(token.type) && found.push(token)));
  return found;
}

/** As GitHub makes them. */
const anchorsIn = (page) =>
  tokensIn(page, 'heading').map(({ text }) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksIn = (page) =>
  tokensIn(page, 'link', 'image')
    .filter(({ href }) => !/^\w+:/.test(href))
    .map(({ href }) => href.split('#'))
    .map(([path, anchor]) => ({ file: path ? join(dirname(page), path) : page, anchor }));

describe.each(['README.md', 'CHANGELOG.md', ...DOCS])('%s', (page) => {
  it('links only to files and headings that exist', () => {
    const isBroken = ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor));
    expect(linksIn(page).filter(isBroken)).toEqual([]);
  });

  it('names only paths that exist', () => {
    expect((read(page).match(PROJECT_PATH) ?? []).filter((path) => !existsSync(path))).toEqual([]);
  });
});

it('links every page from the README', () => {
  expect(linksIn('README.md').map(({ file }) => file)).toEqual(expect.arrayContaining(DOCS));
});

it('states the versions that package.json has', () => {
  const { version, engines } = JSON.parse(read('package.json'));
  for (const page of ['README.md', 'docs/cli.md'])
    expect(read(page)).toContain(`Node ${engines.node.slice(2)} or later`);
  expect(read('docs/cli.md')).toContain(`specdelta-${version}.tgz`);
  expect(tokensIn('CHANGELOG.md', 'heading')[1].text).toBe(version);
});

// A quote is the block below a line that names its command. "…" stands for lines that are left out.
it.each([
  ['README.md', 4],
  ['docs/architecture.md', 1],
])('quotes real output in %s', (page, count) => {
  const quotes = [...read(page).matchAll(/`specdelta ([^`]+)`[^\n]*:\n\n```(?!sh)\w+\n(.*?)^```$/gms)];
  expect(quotes).toHaveLength(count);
  for (const [, command, quote] of quotes) {
    const args = [BIN, ...command.split(' '), '--date', '2030-01-01'];
    const { stdout } = spawnSync(process.execPath, args, { env: ENV, encoding: 'utf8' });
    for (const part of quote.split('…\n')) expect(stdout).toContain(part);
  }
});
