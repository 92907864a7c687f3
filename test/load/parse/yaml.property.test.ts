import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseByLines, parseWhole } from '../../../src/load/parse/yaml/parse-yaml.js';
import { type Dice, dice } from '../../helpers/random-schemas.js';

// The quick line reader may decline any file, but what it does read must be exactly what js-yaml reads.

function contentOf({ value, positions, duplicates }) {
  const places = (entry) =>
    positions
      .children(entry)
      .map(([key, child]) => [key, positions.positionAt(positions.offsetOf(child)), places(child)]);
  return { value, duplicates, places: places(0) };
}

function agrees(text) {
  const quick = parseByLines(text);
  if (!quick) return false;
  let whole: unknown;
  try {
    whole = contentOf(parseWhole(text, undefined));
  } catch (error) {
    whole = error.message;
  }
  expect(contentOf(quick), JSON.stringify(text.slice(0, 400))).toEqual(whole);
  return true;
}

const KEYS = [
  'a',
  'b',
  'c',
  '200',
  '$ref',
  '/x/{id}',
  'a b',
  'a:b',
  'a#b',
  "'q'",
  '"d"',
  "'it''s'",
  '<<',
  '&k k',
  '? k',
  '__proto__',
  'é',
  '-k',
];
const VALUES = [
  ...[
    'x',
    '1',
    '1.10',
    '-1',
    'true',
    'null',
    '~',
    'a b',
    'a: b',
    'a:b',
    'a:',
    'a #c',
    'a#c',
    'a ',
    'x\t',
    "'q'",
    "'q' #c",
    "'it''s'",
    '"d"',
    '"\\n"',
    "''",
  ],
  ...[
    '[1, 2]',
    '{a: 1}',
    '[]',
    '[1,',
    '2]',
    '"open',
    'shut"',
    "'open",
    '|',
    '>-',
    '|+',
    '|2',
    '&a',
    '&a x',
    '*a',
    '!!str 1',
    '- x',
    '# c',
    'http://h/#x',
    'é\u00a0',
  ],
];
const ODD_LINES = [
  '',
  ' ',
  '# c',
  '   # c: d',
  '---',
  '...',
  '\t',
  ': v',
  '-',
  '%YAML 1.2',
  'text',
  '- - x',
  '-   k: v',
];

function randomYaml(d: Dice) {
  const lines = [];
  const value = () => (d.chance(0.5) ? d.pick(VALUES.slice(0, 8)) : d.pick(VALUES));
  const block = (indent, isList, depth) => {
    for (let count = d.int(1, 3); count > 0; count--) {
      const pad = ' '.repeat(Math.max(0, indent + (d.chance(0.02) ? d.pick([-1, 1]) : 0)));
      const hasKey = !isList || d.chance(0.5);
      const head = `${pad}${isList ? '- ' : ''}${hasKey ? `${d.chance(0.85) ? d.pick(KEYS.slice(0, 6)) : d.pick(KEYS)}:` : ''}`;
      const inner = indent + (isList && hasKey ? 2 : 0);
      if (depth > 0 && d.chance(0.4)) {
        lines.push(head + (d.chance(0.3) ? d.pick([' ', ' &a', ' |', ' >', ' |-', ' >-', ' |+', ' # c', ' x']) : ''));
        block(inner + d.pick([0, 1, 2, 2, 2, 4]), d.chance(0.4), depth - 1);
      } else lines.push(`${head}${hasKey ? ' ' : ''}${value()}`);
      if (d.chance(0.1)) lines.push(' '.repeat(d.int(0, inner + 3)) + d.pick(d.chance(0.6) ? ODD_LINES : VALUES));
    }
  };
  block(0, false, 3);
  return lines.join(d.chance(0.1) ? '\r\n' : '\n') + (d.chance(0.9) ? '\n' : '');
}

it('reads random YAML as js-yaml does, positions included', () => {
  const numRuns = Number(process.env.RUNS ?? 4000);
  let read = 0;
  fc.assert(
    fc.property(dice, (d) => {
      read += Number(agrees(randomYaml(d)));
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns },
  );
  expect(read / numRuns).toBeGreaterThan(0.3);
});

it('reads real specs as js-yaml does', () => {
  const folder = 'node_modules/@readme/oas-examples/3.1/yaml';
  const files = readdirSync(folder).filter((name) => name.endsWith('.yaml'));
  expect(files.filter((name) => !agrees(readFileSync(`${folder}/${name}`, 'utf8')))).toEqual([]);
});
