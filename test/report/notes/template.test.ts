import { readFileSync } from 'node:fs';
import { SaxesParser } from 'saxes';
import { expect, it, vi } from 'vitest';
import { renderTemplate } from '../../../src/report/notes/template.js';
import { Folder, repository, V1, V2 } from '../../helpers/cli.js';
import { HOSTILE_PAIR } from '../../helpers/hostile.js';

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
  const folder = released(...[V1, V2].map((file) => readFileSync(file, 'utf8')));
  const release = folder.run(['changelog', V1, V2, '--template', 'keep-a-changelog']).stdout;
  expect(release.match(/^#.*/gm)).toEqual(['## [2.0.0]', '### Added', '### Changed', '### Deprecated', '### Removed']);
  expect(release).toContain('### Removed\n\n- **Breaking:** **DELETE /users/\\{id\\}** — Endpoint removed\n');
  const history = folder.run(['history', 'api.yaml', '--template', 'keep-a-changelog']).stdout;
  expect(history.match(/^##? .*/gm)).toEqual(['# Changelog', '## [v2.0.0] - 2030-01-01', '## [v1.0.0] - 2030-01-01']);
});

it('writes an Atom feed that spec text cannot break', () => {
  const feed = elementsOf(released(...HOSTILE_PAIR).run(['history', 'api.yaml', '--template', 'atom']).stdout);
  expect(feed['feed/entry/title']).toEqual(['v2.0.0', 'v1.0.0']);
  expect(new Set([...feed['feed/id'], ...feed['feed/entry/id']]).size).toBe(3);
  expect([...feed['feed/updated'], ...feed['feed/entry/updated']]).toEqual(Array(3).fill('2030-01-01T00:00:00Z'));
  expect(feed['feed/entry/content'][0]).toContain('<h3>Breaking Changes</h3>');
  expect(feed['feed/entry/content'][0]).not.toContain('<img');
});
