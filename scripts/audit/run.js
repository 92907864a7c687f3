import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { load } from 'js-yaml';
import { audit } from './audit.js';
import { shuffler } from './random.js';

const USAGE = `Usage: npm run audit -- DIR [options]

Plants breaks that must fail the gate, and makes rewrites that must be silent, in the specs under DIR. Exits 1 on a fault.

  --specs N      at most N specs, taken from each top-level name of DIR in turn (all)
  --breaks N     breaks with an effect to plant in each spec (10)
  --max-kb N     leave out larger files (100)
  --seed TEXT    another seed picks other specs and breaks (1)
  --file REGEX   only files whose path matches
  --only REGEX   only trials whose "area: kind" matches
  --unproven     also list the edits that pass and whose effect could not be shown
  --out DIR      write both versions of each listed trial there
  --build DIR    audit another built clone`;

const text = (fallback) => ({ type: 'string', default: fallback });
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);

function readOptions() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      specs: text('Infinity'),
      breaks: text('10'),
      'max-kb': text('100'),
      seed: text('1'),
      file: text(''),
      only: text(''),
      unproven: { type: 'boolean' },
      out: text(),
      build: text(fileURLToPath(new URL('../..', import.meta.url))),
    },
  });
  const number = (name) => {
    if (!(Number(values[name]) > 0)) throw new Error(`--${name} must be a positive number, not "${values[name]}"`);
    return Number(values[name]);
  };
  if (positionals.length !== 1) throw new Error(USAGE);
  return {
    ...values,
    folder: fromCaller(positionals[0]),
    specs: number('specs'),
    count: number('breaks'),
    maxBytes: number('max-kb') * 1000,
    file: new RegExp(values.file),
    only: new RegExp(values.only),
  };
}

const providerOf = (name) => name.split(sep)[0];

/** Each provider's first file, then each one's second, so that a provider of hundreds does not fill the sample. */
function filesToAudit({ folder, maxBytes, file, seed }) {
  const names = readdirSync(folder, { recursive: true })
    .filter((name) => /\.(json|ya?ml)$/.test(name) && file.test(name))
    .filter((name) => statSync(join(folder, name)).isFile() && statSync(join(folder, name)).size <= maxBytes);
  const taken = new Map();
  const turnOf = (provider) => taken.set(provider, (taken.get(provider) ?? 0) + 1).get(provider);
  return shuffler(seed)(names.sort())
    .map((name) => ({ name, turn: turnOf(providerOf(name)) }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ name }) => name);
}

/** The document in a file, if it is a spec with paths. */
function readSpec(path) {
  try {
    const source = readFileSync(path, 'utf8');
    const document = path.endsWith('.json') ? JSON.parse(source) : JSON.parse(JSON.stringify(load(source)));
    return (document?.openapi || document?.swagger) && Object.keys(document.paths ?? {}).length ? document : undefined;
  } catch (error) {
    console.error(`${path} is left out: ${error.message.split('\n')[0]}`);
    return undefined;
  }
}

function list(number, name, document, trial, out) {
  const { area, kind, inner, pointer, witness, fault, hasEffect } = trial;
  console.log(`${number}. ${name}: ${area}: ${kind}${hasEffect === false ? ' (unproven)' : ''}\n   ${fault}`);
  if (pointer) console.log(`   ${inner ? `beneath it, ${inner} ` : ''}at ${pointer}`);
  if (hasEffect && witness) console.log(`   witness for ${witness.schema}: ${JSON.stringify(witness.value)}`);
  if (!out) return;
  mkdirSync(fromCaller(out), { recursive: true });
  for (const [version, content] of Object.entries({ old: trial.old ?? document, new: trial.document }))
    writeFileSync(join(fromCaller(out), `${number}-${version}.json`), JSON.stringify(content, null, 2));
}

function summarise(names, trials) {
  const counted = trials.filter(({ hasEffect }) => hasEffect !== false);
  const row = (label, all) => {
    const kinds = new Set(all.map(({ kind }) => kind));
    console.log(`| ${label} | ${kinds.size} | ${all.length} | ${all.filter(({ fault }) => fault).length} |`);
  };
  const breaks = counted.filter(({ hasEffect }) => hasEffect);
  console.log(`\n${names.length} specs of ${new Set(names.map(providerOf)).size} providers.`);
  console.log(`${trials.length - counted.length} more edits had no effect that could be shown.\n`);
  console.log('| Trials | Kinds | Made | Faults |\n| --- | --- | --- | --- |');
  for (const area of new Set(breaks.map((trial) => trial.area).sort()))
    row(
      `Breaks in ${area}`,
      breaks.filter((trial) => trial.area === area),
    );
  row('All breaks', breaks);
  row(
    'Rewrites',
    counted.filter(({ area }) => area === 'rewrites'),
  );
  return counted.some(({ fault }) => fault) ? 1 : 0;
}

async function main(options) {
  const { Differ } = await import(pathToFileURL(join(fromCaller(options.build), 'dist/index.js')));
  const [names, trials] = [[], []];
  let listed = 0;
  for (const name of filesToAudit(options)) {
    if (names.length >= options.specs) break;
    const document = readSpec(join(options.folder, name));
    if (!document) continue;
    names.push(name);
    const compare = (old, edited) => new Differ().compare(old, edited).changes;
    for (const trial of audit(document, compare, { ...options, seed: `${options.seed} ${name}` })) {
      const { area, kind, hasEffect, fault } = trial;
      trials.push({ area, kind, hasEffect, fault });
      if (fault) list(++listed, name, document, trial, options.out);
    }
  }
  if (names.length === 0) throw new Error(`no spec of at most ${options['max-kb']} kB is under ${options.folder}`);
  return summarise(names, trials);
}

try {
  process.exitCode = await main(readOptions());
} catch (error) {
  console.error(error instanceof TypeError && !error.code ? error : error.message);
  process.exitCode = 2;
}
