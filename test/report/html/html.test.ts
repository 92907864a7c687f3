import { describe, expect, it } from 'vitest';
import { Differ } from '../../../src/index.js';
import { sourceSpotsOf } from '../../../src/report/html/counterparts.js';
import { markdownRenderer } from '../../../src/report/html/markdown.js';
import { sideBySide } from '../../../src/report/html/side-by-side.js';
import { INTEGER, object, request, STRING } from '../../helpers/specs.js';

describe('a description', async () => {
  const render = await markdownRenderer();

  it.each([
    ['**a** `b`', '<strong>a</strong> <code>b</code>'],
    ['[a](https://example.com/?b&c)', '<a href="https://example.com/?b&amp;c" rel="noreferrer">a</a>'],
    ['<me@example.com>', '<a href="mailto:me@example.com" rel="noreferrer">me@example.com</a>'],
    [
      '[a](javascript:alert(1)) [b](data:text/html,x) [c](/docs) [d](//example.com) [e](java&#115;cript:x)',
      'a b c d e',
    ],
    ['![a <cat>](https://example.com/cat.png)', 'a &lt;cat&gt;'],
    ['<script>alert(1)</script>', '&lt;script&gt;alert(1)&lt;/script&gt;'],
    ['a <pre> <img src=x onerror=y', 'a &lt;pre&gt; &lt;img src=x onerror=y'],
    ['# Title', '<strong>Title</strong>'],
  ])('%s', (text, html) => {
    expect(render(text).trim()).toBe(`<p>${html}</p>`);
  });
});

/** The rows of the first change's table, as `old | new` with `-` and `+` on what is marked. */
function rowsOf(old, next) {
  const analysis = new Differ().analyse(old, next);
  const [fact] = analysis.facts.get(analysis.diff.changes[0].id);
  const rows = sideBySide(sourceSpotsOf(fact, analysis))
    .split(/<tr[^>]*>/)
    .slice(2);
  return rows.map((row) =>
    row
      .replace(/<td class=old>(\d*)<td class=old>/, '$1-')
      .replace(/<td class=new>(\d*)<td class=new>/, ' | $1+')
      .replace(/^<td[^>]*>(\d*)<td[^>]*>/, '$1 ')
      .replace(/<td[^>]*>(\d*)<td[^>]*>/, ' | $1 ')
      .replace(/<(?!\/?(ins|del))[^>]*>/g, '')
      .replaceAll('&quot;', '"')
      .replace(/ +/g, ' ')
      .trim(),
  );
}
const marked = (old, next) => rowsOf(old, next).filter((row) => /^\d*-|\| \d*\+/.test(row));
const yaml = (...lines) =>
  [
    'openapi: 3.0.3',
    'paths:',
    '  /a:',
    '    get:',
    '      parameters:',
    ...lines.map((line) => `      ${line}`),
    '      tags: [x]',
  ].join('\n');
const pretty = (schema) => JSON.stringify(request(schema), null, 2);

describe('the source', () => {
  it('marks the words of an edited line', () => {
    const spec = (most) => yaml('- name: n', '  in: query', `  schema: { maximum: ${most} }`);
    expect(marked(spec(9), spec(5))).toEqual([
      '8- schema: { maximum: <del>9</del> } | 8+ schema: { maximum: <ins>5</ins> }',
    ]);
  });

  it('shows the gap that a removed item leaves', () => {
    const rows = rowsOf(yaml('- name: a', '  in: query', '- name: b', '  in: query'), yaml('- name: b', '  in: query'));
    expect(rows.slice(2, 6)).toEqual([
      '5 parameters: | 5 parameters:',
      '6- - name: a |',
      '7- in: query |',
      '8 - name: b | 6 - name: b',
    ]);
  });

  it('shows a keyword that came, and not the field that it is about', () => {
    const [old, next] = [['a'], ['a', 'b']].map((required) => pretty(object({ a: STRING, b: INTEGER }, required)));
    expect(marked(old, next)).toEqual([expect.stringMatching(/^\| \d+\+ "b"$/)]);
  });

  it('marks the list that came with its item', () => {
    const rows = marked(pretty(object({ a: STRING })), pretty(object({ a: STRING }, ['a'])));
    expect(rows.map((row) => row.replace(/.*\+ ?/, ''))).toEqual(['"required": [', '"a"', ']']);
  });

  it('folds the rest of a long list', () => {
    const values = Array.from({ length: 200 }, (_, index) => `v${index}`);
    const [old, next] = [values, values.toSpliced(100, 1)].map((list) => pretty({ enum: list }));
    expect([marked(old, next), rowsOf(old, next).length < 20]).toEqual([[expect.stringContaining('"v100"')], true]);
  });

  it('writes out the value where the file has no line breaks', () => {
    const spec = (maximum) => JSON.stringify({ 'x-filler': 'x'.repeat(400), ...request({ maximum }) });
    expect(rowsOf(spec(9), spec(5))).toEqual(['-"maximum": <del>9</del> | +"maximum": <ins>5</ins>']);
  });
});
