import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { dump, load } from 'js-yaml';
import { expect, it } from 'vitest';
import { applyGate } from '../../src/diff/gate.js';
import { ChangelogGenerator, InputError, MigrationGenerator } from '../../src/index.js';
import { FORMATTERS } from '../../src/report/formats.js';
import { type Dice, dice, randomSchema } from '../helpers/random-schemas.js';
import { compare } from '../helpers/specs.js';

const SECONDS = Number(process.env.FUZZ_SECONDS ?? 0);
const TEXTS = ['v1.yaml', 'v2.yaml', 'orders-old.json', 'orders-new.json', 'petshop-2.0.yaml', 'petshop-3.1.yaml'].map(
  (name) => readFileSync(`fixtures/${name}`, 'utf8'),
);
const DOCUMENTS = TEXTS.map((text) => load(text));
const ODD_VALUES = [
  null,
  true,
  false,
  0,
  -1,
  1.5,
  1e308,
  5e-324,
  '',
  '(',
  '\ud800',
  '{a}{',
  '__proto__',
  [],
  {},
  [null],
  [[]],
  [{}],
  { $ref: '#' },
  { $ref: '#/paths' },
  { $ref: '%' },
  { $ref: '#/info/title' },
];
const KEYS = [
  ...[
    '$ref',
    '$id',
    '$anchor',
    '$dynamicRef',
    '$recursiveRef',
    '__proto__',
    'constructor',
    'type',
    'enum',
    'required',
    'properties',
    'items',
    'allOf',
    'oneOf',
    'not',
  ],
  ...[
    'discriminator',
    'nullable',
    'default',
    'example',
    'examples',
    'xml',
    'pattern',
    'minimum',
    'multipleOf',
    'minItems',
    'maxLength',
    'readOnly',
    'deprecated',
    'x-sunset',
  ],
  ...[
    'schema',
    'content',
    'encoding',
    'style',
    'in',
    'name',
    'parameters',
    'headers',
    'links',
    'callbacks',
    'security',
    'servers',
    'tags',
    'requestBody',
    'itemSchema',
  ],
];
const SCRAPS = [...':-[]{}"\'#&*!|>%,\n\t\0\\', '<<: ', '&a ', '*a', '---\n', '? ', '!!', '99999999999999999999'];

function containers(value, pointer = '#') {
  if (typeof value !== 'object' || value === null) return [];
  const inner = Object.entries(value).flatMap(([key, item]) =>
    containers(item, `${pointer}/${key.replaceAll('/', '~1')}`),
  );
  return [{ value, pointer }, ...inner];
}

function mutateStructure(d: Dice, original) {
  const document = structuredClone(original);
  for (let count = d.int(1, 6); count > 0; count--) {
    const all = containers(document);
    const { value } = d.pick(all);
    const key = d.chance(0.6) || Array.isArray(value) ? (d.pick(Object.keys(value)) ?? '0') : d.pick(KEYS);
    const replacements = [
      d.pick(ODD_VALUES),
      d.pick(all).value,
      { $ref: d.pick(all).pointer },
      d.pick(all).pointer,
      randomSchema(d),
    ];
    if (d.chance(0.15)) delete value[key];
    else
      Object.defineProperty(value, key, {
        value: structuredClone(d.pick(replacements)),
        enumerable: true,
        configurable: true,
        writable: true,
      });
  }
  return d.chance(0.8) ? JSON.stringify(document) : dump(JSON.parse(JSON.stringify(document)));
}

function mutateText(d: Dice, original) {
  let text = original;
  for (let count = d.int(1, 3); count > 0; count--) {
    const at = d.int(0, text.length);
    text =
      text.slice(0, at) +
      (d.chance(0.7) ? d.pick(SCRAPS) : '') +
      text.slice(at + d.pick([0, 0, 1, 5, 40, text.length]));
  }
  return text;
}

it('gives a diff or a clear error for any mutated fixture', { timeout: SECONDS * 1000 + 120_000 }, async () => {
  const outcomes = { diffs: 0, errors: 0 };
  const property = fc.asyncProperty(dice, async (d) => {
    const index = d.int(0, TEXTS.length - 1);
    const mutate = (at) => (d.chance(0.75) ? mutateStructure(d, DOCUMENTS[at]) : mutateText(d, TEXTS[at]));
    const pair = [mutate(index), d.pick([() => TEXTS[index], () => TEXTS[index ^ 1], () => mutate(index)])()];
    try {
      const diff = compare(...(d.chance(0.5) ? pair : pair.toReversed()));
      const report = {
        outcomes: [applyGate(diff, { failOn: 'error' })],
        isGate: false,
        colour: false,
        repositoryPath: String,
      };
      await d.pick(Object.values(FORMATTERS))(report);
      for (const generator of [new ChangelogGenerator({ groupByTag: true }), new MigrationGenerator()])
        generator.generate(JSON.parse(JSON.stringify(diff)));
      outcomes.diffs++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.errors++;
    }
  });
  const length = SECONDS
    ? { numRuns: Number.POSITIVE_INFINITY, interruptAfterTimeLimit: SECONDS * 1000 }
    : { numRuns: Number(process.env.RUNS ?? 120) };
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), ...length });
  if (SECONDS) console.log(outcomes);
  expect(Math.min(outcomes.diffs, outcomes.errors)).toBeGreaterThan(20);
});
