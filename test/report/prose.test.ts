import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import { marked } from 'marked';
import { describe, expect, it } from 'vitest';
import { ChangelogGenerator, MigrationGenerator } from '../../src/index.js';
import { insertRelease } from '../../src/report/notes/changelog-file.js';
import { Folder, V1, V2 } from '../helpers/cli.js';
import { HOSTILE_PAIR } from '../helpers/hostile.js';
import { codeInMdx, DIALECTS, textOf } from '../helpers/markdown.js';
import { api, compare, json, object, ref, STRING, withOperation } from '../helpers/specs.js';

const read = (name) => load(readFileSync(`fixtures/${name}`, 'utf8'));
const PAIRS = [
  [read('v1.yaml'), read('v2.yaml')],
  [read('orders-old.json'), read('orders-new.json')],
  ...read('cases/verdicts.json').map((pair) => [pair.old, pair.new]),
].flatMap((pair) => [pair, pair.toReversed()]);
const GENERATORS = ['markdown', 'plain', 'html'].flatMap((format) => [
  new ChangelogGenerator({ format, groupByTag: true }),
  new MigrationGenerator({ format }),
]);

it('gives the same text from a saved diff', () => {
  for (const [old, next] of PAIRS) {
    const diff = compare(old, next);
    const saved = JSON.parse(JSON.stringify(diff));
    expect(saved).toStrictEqual(diff);
    for (const generator of GENERATORS) expect(generator.generate(saved)).toBe(generator.generate(diff));
  }
  expect(() => GENERATORS[0].generate({ ...compare(api(), api()), formatVersion: 2 })).toThrow('format version 2');
});

it('says so when nothing changed', () => {
  for (const generator of GENERATORS) expect(generator.generate(compare(api(), api()))).toContain('No changes');
});

it('speaks to consumers: no pointers, no rule ids, and in plain no markup', () => {
  const diff = compare(...PAIRS[2]);
  for (const generator of GENERATORS) expect(generator.generate(diff)).not.toMatch(/#\/|~1|-(removed|added|changed)\b/);
  for (const generator of GENERATORS.slice(2, 4)) expect(generator.generate(diff)).not.toMatch(/^#|\*\*|`|<\w/m);
});

it('keeps spec text as text', () => {
  const diff = compare(...HOSTILE_PAIR);
  const [changelog, guide, , , ...pages] = GENERATORS.map((generator) => generator.generate(diff));
  for (const html of [marked.parse(changelog), marked.parse(guide), ...pages]) {
    expect(html).toContain('&lt;img');
    expect(html).not.toMatch(/<(img|script)\b|<a\b(?![^>]* href="#)|<strong>s<|<h1[^>]*>h/);
    expect(html).not.toContain('\u001b');
  }
});

it('gives MDX nothing to run', () => {
  const listing = (paths) =>
    api({ info: { title: '{1}', version: `{${paths.length}}` }, paths: Object.fromEntries(paths) });
  const cups = ['/cups/{id}', { get: { summary: 'Holds {6+7} cups', tags: ['{2}'] } }];
  const diffs = [HOSTILE_PAIR, ...PAIRS.slice(0, 4), [listing([]), listing([cups])]].map((pair) => compare(...pair));
  for (const diff of diffs)
    for (const generator of GENERATORS.slice(0, 2)) expect(codeInMdx(generator.generate(diff))).toEqual([]);
  expect(textOf(DIALECTS.mdx(GENERATORS[0].generate(diffs.at(-1))))).toContain('Holds {6+7} cups');
});

it.each([
  ['notes', 4, /<h[1-4]\b|<li id=/g],
  ['guide', 5, /<h[1-3]\b/g],
])('gives the HTML %s contents, and a link to each part', (_, generator, linked) => {
  const page = GENERATORS[generator].generate(compare(...PAIRS[2]));
  const all = (pattern, text = page) => [...text.matchAll(pattern)].map(([, id]) => id);
  const ids = all(/ id="(.*?)"/g);
  expect([ids.length > 10, new Set(ids).size]).toEqual([true, page.match(linked).length]);
  expect(all(/class="anchor" href="#(.*?)"/g)).toEqual(ids);
  expect(all(/href="#(.*?)"/g, /<nav.*<\/nav>/s.exec(page)[0])).toEqual(all(/<h[23] id="(.*?)"/g));
});

it('tells of an edit to a schema on both sides once', () => {
  const user = (required) =>
    withOperation(
      { requestBody: json(ref('User')), responses: { 200: json(ref('User')) } },
      { components: { schemas: { User: object({ role: STRING }, required) } } },
    );
  expect(new ChangelogGenerator().generate(compare(user([]), user(['role']))).match(/role/g)).toHaveLength(1);
});

describe('changelog --update', () => {
  const SECTION = '<!-- specdelta release 2 -->\n\nNew\n\n<!-- end of specdelta release -->\n';
  const insert = (text, release = 'New\n') =>
    insertRelease(Buffer.from(text, 'latin1'), '2', release).toString('latin1');

  it.each([
    ['# Changelog\n\nIntro caf\xe9\n\n', '## 1.0\n\n- old  \n'],
    ['# Changes\n\n## [Unreleased]\n\n- soon\n\n', '## [1.0]\n'],
    ['# Log\n\n```\n## not a release\n```\n\n', '## 1.0'],
    ['\xef\xbb\xbf', '# 1.0.0\n'],
    ['', 'Loose notes\n'],
    ['# Log\n\n', '### 1.0.1\n\n## 1.0.0\n'],
  ])('goes between %j and %j, and replaces itself', (head, tail) => {
    expect(insert(head + tail)).toBe(`${head}${SECTION}\n${tail}`);
    expect(insert(insert(head + tail, 'Earlier\n'))).toBe(insert(head + tail));
  });

  it('follows CRLF', () => {
    expect(insert('# Log\r\n\r\n## 1\r\n')).toBe(`# Log\n\n${SECTION}\n## 1\n`.replaceAll('\n', '\r\n'));
  });

  it('writes one line end for each of a CRLF template', () => {
    expect(insert('# Log\r\n', 'New\r\n')).toBe(`# Log\n\n${SECTION}`.replaceAll('\n', '\r\n'));
    expect(insert('# Log\n', 'New\r\n')).toBe(`# Log\n\n${SECTION}`);
  });

  it.each([
    ['---\ntitle: Log\ndate: 2030-01-01\n---\n\n', 'Loose notes\n'],
    ['---\ntitle: Log\n---\n\n# Log\n\n', '## 1.0\n'],
    ['---\ntitle: Log\n---\n\nIntro\n\n', '<Update label="1.0">\n## One\n</Update>\n'],
  ])('goes below the front matter in %j', (head, tail) => {
    expect(insert(head + tail)).toBe(`${head}${SECTION}\n${tail}`);
  });

  it('finds HTML comments in an MDX file, and leaves none', () => {
    const old = `# Log\n\n${SECTION.replace('New', 'Earlier')}\n${SECTION.replace('2', '1')}`;
    const text = String(insertRelease(Buffer.from(old), '2', 'New\n', true));
    expect(text).toBe(old.replace('Earlier', 'New').replaceAll('<!--', '{/*').replaceAll('-->', '*/}'));
    expect(insert(text)).toBe(text);
  });

  it('takes no marker from spec text', () => {
    const forged = '- `<!-- end of specdelta release -->` and `{/* specdelta release 2 */}`\n';
    expect(insert(insert('# Log\n', forged))).toBe(`# Log\n\n${SECTION}`);
  });

  it('creates the file, and keeps an earlier release', () => {
    const folder = new Folder();
    for (const release of ['One', 'Two', 'Two'])
      expect(folder.run(['changelog', V1, V2, '--release', release, '--update', 'LOG.md']).code).toBe(0);
    expect(folder.read('LOG.md').match(/^##? .*/gm)).toEqual(['# Changelog', '## Two', '## One']);
  });
});
