import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { escapeMarkdown } from '../../src/report/escape.js';
import { markdownOf } from '../../src/report/telling/line.js';
import { DIALECTS, nodesOf, textOf } from '../helpers/markdown.js';

const shown = (markdown) => Object.values(DIALECTS).map((parse) => textOf(parse(markdown)));

it.each([
  ['Holds {6+7} cups', 'Holds \\{6+7\\} cups'],
  ['import cups from "x"', '&#105;mport cups from "x"'],
  ['export const a = 1', '&#101;xport const a = 1'],
  ['<Cup /> imports', '&lt;Cup /&gt; imports'],
])('%s is no code in MDX', (text, written) => {
  expect(escapeMarkdown(text)).toBe(written);
  expect(shown(written)).toEqual([text, text, text]);
});

describe('a URL', () => {
  it('stays bare where it can', () => {
    const text = 'See https://a.test/b_c?d=1&e=2#f (or https://a.test/g(h)i), and www.a.test.';
    expect(escapeMarkdown(text)).toBe(text);
  });

  it.each([
    ['See URL.', 'https://a.test/~me/_a_/b*c$d'],
    ['See URL', 'https://a.test/wiki/Cup_(unit)'],
    ['See URL', 'https://a.test/?filter[name]=1&copy;=2&ids[]=3'],
    ['See URL', 'https://a.test/@me/docs#12-limits'],
    ['See <URL>', 'https://a.test/b'],
    ['See *URL*', 'https://a.test/b'],
    ['Now!URL', 'https://a.test/_b'],
  ])('in "%s" leads to %s', (frame, url) => {
    const text = frame.replace('URL', () => url);
    for (const parse of Object.values(DIALECTS)) {
      const tree = parse(escapeMarkdown(text));
      expect([textOf(tree), nodesOf(tree).flatMap((node) => node.url ?? [])]).toEqual([text, [url]]);
    }
  });

  it('is code if it has a variable', () => {
    expect(escapeMarkdown('At https://{region}.a.test/v1.')).toBe('At `https://{region}.a.test/v1`.');
  });
});

it('shows any text as it is, in a paragraph, heading, item or cell', () => {
  const scraps = [
    ...'\\`*_~$[](){}<>|#!@&;:."\'-+=1a ',
    ...['https://a.test/', 'www.a.test', 'http://', '&lt;', 'import ', '{1+1}', '[]', 'a@b.test', ' x '],
  ];
  const words = fc.array(fc.constantFrom(...scraps), { minLength: 1, maxLength: 7 }).map((parts) => parts.join(''));
  const property = fc.property(words, words, words, (before, code, after) => {
    const line = [before.trim() || 'a', { code }, after.trimEnd()];
    const frames = [markdownOf(line), `# ${markdownOf(line)}`, `- ${markdownOf(line)}`];
    const documents = [frames.join('\n\n'), `| ${markdownOf(line, true)} |\n| --- |`];
    // Code font is written as backticks or quotes, and two code spans that touch run into one.
    const plain = (text) => text.replace(/["`]/g, '');
    const whole = plain(line[0] + code + line[2]);
    for (const [dialect, parse] of Object.entries(DIALECTS)) {
      const tree = parse(dialect === 'commonmark' ? documents[0] : documents.join('\n\n'));
      expect(tree.children.map((block) => plain(textOf(block)))).toEqual(tree.children.map(() => whole));
      expect(
        nodesOf(tree).filter(({ type }) => !/^(root|paragraph|heading|list|table|text|inlineCode|link$)/.test(type)),
      ).toEqual([]);
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) });
});
