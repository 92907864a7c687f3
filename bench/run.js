import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { generateSpec } from './generate.js';
import { floorCommand, measure, printTable, specdeltaCommand } from './measure.js';

const USAGE = `Usage: npm run bench -- DIR [--runs N] [--only NAME]   pairs named NAME-old.EXT and NAME-new.EXT, gzipped or not
       npm run bench -- --scaling                      a generated spec at 1x and 10x
oasdiff is measured too if it is on PATH, or OASDIFF names it.`;
/** It takes a minute on some pairs, and varies little. */
const PEER_RUNS = 3;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '7' }, only: { type: 'string' }, scaling: { type: 'boolean' } },
});
const runs = Number(values.runs);
const peer =
  process.env.OASDIFF ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'oasdiff'))
    .find(existsSync);

function pairsIn(folder, scratch) {
  const unpacked = (name) => {
    if (!name.endsWith('.gz')) return join(folder, name);
    const path = join(scratch, name.slice(0, -'.gz'.length));
    writeFileSync(path, gunzipSync(readFileSync(join(folder, name))));
    return path;
  };
  const olds = readdirSync(folder).filter((name) => /-old\.(json|ya?ml)(\.gz)?$/.test(name));
  return olds
    .map((name) => ({ name: name.replace(/-old\..*/, ''), names: [name, name.replace('-old.', '-new.')] }))
    .filter(({ name }) => !values.only || name === values.only)
    .map(({ name, names }) => ({ name, files: names.map(unpacked) }));
}

function generatedPairs(scratch) {
  return [2000, 20_000].map((operations) => {
    const files = [false, true].map((isEdited) => {
      const path = join(scratch, `${operations}-${isEdited}.json`);
      writeFileSync(path, JSON.stringify(generateSpec(operations, isEdited), null, 2));
      return path;
    });
    return { name: `${operations} operations`, files };
  });
}

function rowFor({ name, files }, scratch) {
  const commands = {
    floor: { command: floorCommand(files), runs },
    specdelta: { command: specdeltaCommand(files), runs },
  };
  if (peer && !values.scaling)
    commands.oasdiff = { command: [peer, 'changelog', ...files, '-f', 'json'], runs: Math.min(runs, PEER_RUNS) };
  const { floor, specdelta, oasdiff } = measure(commands, scratch);
  const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
  return {
    Pair: name,
    'Parse floor': cost(floor),
    specdelta: cost(specdelta),
    '× floor': (specdelta.seconds / floor.seconds).toFixed(2),
    Changes: specdelta.output().changes.length,
    ...(oasdiff && {
      oasdiff: cost(oasdiff),
      'Times as fast': (oasdiff.seconds / specdelta.seconds).toFixed(1),
      'Its findings': oasdiff.output().length,
    }),
  };
}

const scratch = mkdtempSync(join(tmpdir(), 'specdelta-bench-'));
try {
  const [folder] = positionals;
  const pairs = values.scaling
    ? generatedPairs(scratch)
    : folder
      ? pairsIn(resolve(process.env.INIT_CWD ?? '.', folder), scratch)
      : [];
  if (pairs.length === 0) {
    console.error(USAGE);
    process.exitCode = 2;
  } else {
    console.log(`Node ${process.version}, ${availableParallelism()} cores, medians of ${runs} runs\n`);
    printTable(pairs.map((pair) => rowFor(pair, scratch)));
  }
} finally {
  rmSync(scratch, { recursive: true });
}
