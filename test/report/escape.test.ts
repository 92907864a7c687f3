import { marked } from 'marked';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { escapeMarkdown, escapeMarkup, withoutCommands } from '../../src/report/escape.js';
import { FORMATS } from '../../src/report/formats.js';
import { formatYaml } from '../../src/report/yaml.js';
import { Folder, V1, V2 } from '../helpers/cli.js';
import { HOSTILE_PAIR } from '../helpers/hostile.js';
import { codeInMdx } from '../helpers/markdown.js';
import { api, json, object, STRING } from '../helpers/specs.js';

describe('in Markdown', () => {
  it.each([
    ['Ask @octocat.', 'Ask `@octocat`.'],
    ['(@acme/api-team) or @odata.count', '(`@acme/api-team`) or `@odata.count`'],
    ['#12, acme/shop#3, GH-4 and !5', '`#12`, `acme/shop#3`, `GH-4` and `!5`'],
    ['GET /users/@me/{id}', 'GET `/users/@me/{id}`'],
    ['`@a` *#1*', '\\``@a`\\` \\*`#1`\\*'],
    ['me@example.com, C# and #/components', 'me@example.com, C# and #/components'],
  ])('%s neither pings nor links', (text, written) => {
    expect(escapeMarkdown(text)).toBe(written);
    expect(marked.parseInline(written).replace(/<code>.*?<\/code>/g, '')).not.toMatch(/\B@\w|#\d/);
  });

  it('the findings, with the line that accepts them, give MDX nothing to run', () => {
    const folder = new Folder().write({ 'a.yaml': HOSTILE_PAIR[0], 'b.yaml': HOSTILE_PAIR[1] });
    for (const specs of [
      [V1, V2],
      ['a.yaml', 'b.yaml'],
    ]) {
      const { stdout } = folder.run(['check', ...specs, '--format=markdown']);
      expect([stdout, codeInMdx(stdout)]).toEqual([expect.stringMatching(/<br \/>.*specdelta accept/s), []]);
    }
  });

  it('no report pings or links', () => {
    const text = 'ask @octocat about #12';
    const spec = (fields, more) =>
      api({
        info: { title: text, version: '1' },
        paths: { '/a': { post: { tags: [text], requestBody: json(object(fields, Object.keys(fields))) } }, ...more },
      });
    const folder = new Folder().write({
      'a.yaml': spec({ '@type': { enum: ['@octocat', '#12', 'x'] } }, { '/@me': { get: { summary: text } } }),
      'b.yaml': spec(
        { '@type': { enum: ['x'] }, extra: { ...STRING, description: text } },
        { '/b': { get: { summary: text } } },
      ),
    });
    folder.run(['accept', 'a.yaml', 'b.yaml', '--reason', text, '--note', text]);
    for (const command of [['diff', '--format=markdown'], ['changelog', '--group-by-tag'], ['migration']]) {
      const html = marked.parse(folder.run([...command, 'a.yaml', 'b.yaml']).stdout);
      expect(html).toContain('@octocat');
      expect(html.replace(/<code\b.*?<\/code>/gs, '')).not.toMatch(/\B@\w|(?<!&)#\d/);
    }
  });
});

describe('workflow commands', () => {
  /** The lines that GitHub's runner would obey. */
  const obeyed = (text) => text.split(/\r\n?|\n/).filter((line) => /##\[|^[\s\u0085]*::\w.*::/.test(line));
  const TEXTS = ['::stop-commands::x', 'a ##[error]b', 'a\n \u00a0::warning file=f::b', 'a\r::add-mask::b'];
  const spec = (type) =>
    api({
      info: { title: TEXTS[0], version: TEXTS[1] + type },
      paths: Object.fromEntries(
        TEXTS.map((text) => [
          `/${text}`,
          {
            post: {
              tags: [text],
              summary: text,
              description: type === 'string' ? text : `${text} ${text}`,
              requestBody: json(
                object(
                  {
                    [text]: { type },
                    odd: { type: text, maxLength: type.length },
                    list: { enum: type === 'string' ? ['x', text] : ['x'] },
                  },
                  [text],
                ),
              ),
            },
          },
        ]),
      ),
      webhooks: type === 'string' ? { [TEXTS[0]]: { post: {} } } : {},
    });
  const folder = () =>
    new Folder().write({ 'a.json': JSON.stringify(spec('string')), 'b.json': JSON.stringify(spec('integer')) });
  const commands = [
    ...FORMATS.map((format) => ['diff', `--format=${format}`]),
    ...['markdown', 'plain', 'html'].flatMap((format) =>
      ['changelog', 'migration'].map((name) => [name, `--format=${format}`]),
    ),
    ['accept', '--reason=x'],
  ];

  it.each(commands)('do not get through %s %s', (...command) => {
    const { code, stdout, stderr } = folder().run([...command, 'a.json', 'b.json']);
    expect([code, stdout, stderr]).toEqual([
      0,
      expect.stringContaining('error'),
      expect.stringContaining('Unknown type'),
    ]);
    const isOurs = (line) =>
      command[1] === '--format=github' && /^::\w+ file=b\.json,/.test(line) && !line.includes('##[');
    expect(obeyed(stdout + stderr).filter((line) => !isOurs(line))).toEqual([]);
  });

  it('do not get through an error', () => {
    const files = {
      'a.yaml': api({ paths: { '/a': { $ref: '##[error]x' } } }),
      'specdelta.yaml': { [TEXTS.join('\n')]: 1 },
    };
    for (const args of [
      ['validate', 'a.yaml'],
      ['check', '--##[error]x.yaml'],
      ['diff', 'a.yaml', 'a.yaml'],
    ]) {
      const { stdout, stderr } = new Folder().write(files).run(args);
      expect([stdout + stderr, obeyed(stdout + stderr)]).toEqual([expect.stringContaining('error]'), []]);
    }
  });

  it('are still in the data', () => {
    const printed = (format) => folder().run(['diff', 'a.json', 'b.json', '--format', format]).stdout;
    const data = JSON.parse(printed('json'));
    expect(Object.keys(data.endpoints)).toContain(`POST /${TEXTS[1]}`);
    expect(parse(printed('yaml'))).toEqual(data);
    expect(escapeMarkup('::a::b ##[c]')).toBe('&#58;:a::b ##&#91;c]');
  });

  it('leave no character that a YAML parser refuses, or takes for a line break', async () => {
    const data = { 'a\u2028b': '##[x] \u0085\u007f\u2029' };
    const text = await formatYaml(data);
    expect([text.match(/[^ -~\n]/g), parse(withoutCommands(text))]).toEqual([null, data]);
  });

  it.each(['::selection { color: red }', '::: warning', '  ::1 is a::b', '## [1.0.0] - 2030'])(
    'are not seen in %s',
    (text) => {
      expect(withoutCommands(text)).toBe(text);
    },
  );
});

it('tells a notice once, however many places it is for', () => {
  const fields = Object.fromEntries(
    Array.from({ length: 40 }, (_, index) => [`f${index}`, { type: 'strng', maxLength: index }]),
  );
  const spec = (more) =>
    api({
      paths: {
        '/a': {
          post: { requestBody: json(object({ ...fields, ...more }, [...Object.keys(fields), ...Object.keys(more)])) },
        },
      },
    });
  const { stdout, stderr } = new Folder()
    .write({ 'a.yaml': spec({}), 'b.yaml': spec({ z: STRING }) })
    .run(['diff', 'a.yaml', 'b.yaml', '--format=json']);
  const { notices } = JSON.parse(stdout);
  expect(notices.length).toBeGreaterThanOrEqual(40);
  expect(stderr).toMatch(
    new RegExp(`^.*notice: Unknown type "strng".* \\(and at ${notices.length - 1} more places\\)\\n$`),
  );
});
