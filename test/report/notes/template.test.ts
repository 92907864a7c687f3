import { readFileSync } from 'node:fs';
import { parser as parseChangelog } from 'keep-a-changelog';
import { SaxesParser } from 'saxes';
import { expect, it, vi } from 'vitest';
import { renderTemplate } from '../../../src/report/notes/template.js';
import { Folder, repository, V1, V2 } from '../../helpers/cli.js';
import { HOSTILE_PAIR } from '../../helpers/hostile.js';
import { codeInMdx } from '../../helpers/markdown.js';

const KEEP = ['--template', 'keep-a-changelog'];
const FIXTURES = [V1, V2].map((file) => readFileSync(file, 'utf8'));

/** What npm's keep-a-changelog makes of a file. */
const releasesIn = (text) =>
  parseChangelog(text).releases.map(({ version, date }) => `${version} ${date?.toISOString().slice(0, 10)}`);

function released(...specs) {
  const folder = repository({ 'api.yaml': specs[0] });
  for (const [index, spec] of specs.entries()) folder.commit({ 'api.yaml': spec }).git('tag', `v${index + 1}.0.0`);
  return folder;
}

/** The text of each element of a well-formed document, by its path. */
function elementsOf(xml) {
  const [parser, path, found] = [new SaxesParser(), [], {}];
  parser.on('opentag', ({ name }) => path.push(name));
  parser.on('closetag', () => path.pop());
  parser.on('text', (text) => {
    found[path.join('/')] = [...(found[path.join('/')] ?? []), text];
  });
  parser.write(xml).close();
  return found;
}

it('gives a template the data that --format json prints', () => {
  const folder = new Folder().write({ 't.liquid': '{{ title }}|{{ sections | json }}' });
  const { title, sections } = JSON.parse(folder.run(['changelog', V1, V2, '--format', 'json']).stdout);
  expect(sections[0].entries[0]).toMatchObject({
    text: '**DELETE /users/\\{id\\}** — Endpoint removed',
    changes: [expect.stringMatching(/^c/)],
  });
  expect(folder.run(['changelog', V1, V2, '--template', 't.liquid']).stdout.trim()).toBe(
    `${title}|${JSON.stringify(sections)}`,
  );
});

it('names the file and line of a mistake', () => {
  const { code, stderr } = new Folder()
    .write({ 't.liquid': 'a\nb\n{{ title | nope }}' })
    .run(['changelog', V1, V2, '--template', 't.liquid']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/t\.liquid:3:\d+.*nope/)]);
});

it.each(['include', 'render', 'layout'])('reads no file through %s', (tag) => {
  expect(() => renderTemplate(`{% ${tag} 'package.json' %}`, {})).toThrow('cannot read files');
});

it.each([
  '{% for a in (1..9999999999) %}{% endfor %}',
  "{% assign a = 'x' %}{% for i in (1..99) %}{% assign a = a | append: a %}{% endfor %}",
  '{% assign all = (1..9999) %}{% for a in all %}{% for b in all %}{% for c in all %}{% endfor %}{% endfor %}{% endfor %}',
])('stops %s', (template) => {
  // A fast clock saves waiting for the time limit.
  const now = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => 50 * now());
  expect(() => renderTemplate(template, {})).toThrow(/limit exceeded/);
});

it('writes Keep a Changelog for a release and for a history', () => {
  const folder = released(...FIXTURES);
  const release = folder.run(['changelog', V1, V2, ...KEEP, '--date', '2031-02-03']).stdout;
  expect(release.match(/^#.*/gm)).toEqual([
    '# Changelog',
    '## [2.0.0] - 2031-02-03',
    '### Added',
    '### Changed',
    '### Deprecated',
    '### Removed',
  ]);
  expect(release).toContain('### Removed\n\n- **Breaking:** **DELETE /users/\\{id\\}** — Endpoint removed\n');
  const history = folder.run(['history', 'api.yaml', ...KEEP]).stdout;
  expect(history.match(/^##? .*/gm)).toEqual(['# Changelog', '## [v2.0.0] - 2030-01-01', '## [v1.0.0] - 2030-01-01']);
});

it('dates a release by --date, its tag or today, so that keep-a-changelog parses it', () => {
  const folder = released(...FIXTURES);
  const parsed = (...args) => releasesIn(folder.run([...args, ...KEEP]).stdout);
  expect(parsed('changelog', 'v1.0.0..v2.0.0')).toEqual(['2.0.0 2030-01-01']);
  expect(parsed('changelog', 'v1.0.0..v2.0.0', '--date', '2031-02-03')).toEqual(['2.0.0 2031-02-03']);
  expect(parsed('changelog', V1, V2, '--release', 'v2.0.0')).toEqual(['2.0.0 2030-01-01']);
  expect(parsed('changelog', V1, V2)).toEqual([expect.stringMatching(/^2\.0\.0 \d{4}-/)]);
  expect(parsed('changelog', V1, V2, '--release', 'Unreleased')).toEqual(['undefined undefined']);
  expect(parsed('history', 'api.yaml')).toEqual(['2.0.0 2030-01-01', '1.0.0 2030-01-01']);
});

it.each(['LOG.md', 'log.mdx'])('keeps %s fit for keep-a-changelog, from a CRLF template too', (file) => {
  const template = readFileSync('templates/keep-a-changelog.liquid', 'utf8').replace(/\r?\n/g, '\r\n');
  const start = '# Changelog\n\n## [Unreleased]\n\n## [1.0.0] - 2029-01-01\n\n### Added\n\n- All\n';
  const folder = new Folder().write({ 'crlf.liquid': template, [file]: start });
  const update = (release, template) => {
    folder.run([
      'changelog',
      V1,
      V2,
      `--release=${release}`,
      '--date=2030-01-01',
      `--template=${template}`,
      `--update=${file}`,
    ]);
    return folder.read(file);
  };
  update('2.0.0', 'keep-a-changelog');
  const text = update('3.0.0', 'keep-a-changelog');
  expect(releasesIn(text).slice(1)).toEqual(['3.0.0 2030-01-01', '2.0.0 2030-01-01', '1.0.0 2029-01-01']);
  expect(update('3.0.0', 'crlf.liquid')).toBe(text);
});

it('gives MDX nothing to run but its comments', () => {
  const folder = released(...HOSTILE_PAIR);
  folder.git('tag', '{1+1}');
  for (const flags of [[], KEEP]) {
    const { stdout } = folder.run(['history', 'api.yaml', ...flags]);
    expect([stdout, codeInMdx(stdout)]).toEqual([expect.stringContaining('1+1'), []]);
  }
  folder.run(['changelog', 'v1.0.0..v2.0.0', '--release', '*/}{1}', '--update', 'log.mdx']);
  expect(codeInMdx(folder.read('log.mdx'))).toEqual(Array(2).fill(expect.stringMatching(/^\/\* [^*]+ \*\/$/)));
});

it('keeps its Atom ids through a second tag, a new title and a new file name', () => {
  const folder = released(...FIXTURES);
  const ids = (spec) => {
    const feed = elementsOf(folder.run(['history', spec, '--template', 'atom']).stdout);
    return [...feed['feed/id'], ...feed['feed/entry/id'].toReversed()];
  };
  const before = ids('api.yaml');
  folder.git('tag', 'stable');
  folder.git('mv', 'api.yaml', 'spec.yaml');
  folder.commit({ 'spec.yaml': FIXTURES[1].replace('Acme', 'Zenith') }).git('tag', 'v3.0.0');
  folder.commit({ 'other.yaml': HOSTILE_PAIR[0] }).git('tag', 'v4.0.0');
  expect(ids('spec.yaml').slice(0, 3)).toEqual(before);
  expect(new Set([...ids('spec.yaml'), ...ids('other.yaml')]).size).toBe(5 + 2);
});

it('writes an Atom feed that spec text cannot break', () => {
  const feed = elementsOf(released(...HOSTILE_PAIR).run(['history', 'api.yaml', '--template', 'atom']).stdout);
  expect(feed['feed/entry/title']).toEqual(['v2.0.0', 'v1.0.0']);
  expect(new Set([...feed['feed/id'], ...feed['feed/entry/id']]).size).toBe(3);
  expect([...feed['feed/updated'], ...feed['feed/entry/updated']]).toEqual(Array(3).fill('2030-01-01T00:00:00Z'));
  expect(feed['feed/entry/content'][0]).toContain('<h3>Breaking Changes</h3>');
  expect(feed['feed/entry/content'][0]).not.toContain('<img');
});
