import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const IS_MAC = process.platform === 'darwin';
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const floorCommand = (files) => [process.execPath, here('floor.js'), ...files];
export const specdeltaCommand = (files) => [
  process.execPath,
  here('../bin/specdelta.js'),
  'diff',
  ...files,
  '--format',
  'json',
  '--no-config',
];

/** One whole process: its wall time, and its peak resident memory as `time` reports it. */
function runOnce(command, output) {
  const descriptor = openSync(output, 'w');
  const started = performance.now();
  const options = { stdio: ['ignore', descriptor, 'pipe'], encoding: 'utf8' };
  const { status, stderr, error } = spawnSync(
    '/usr/bin/time',
    [...(IS_MAC ? ['-l'] : ['-f', '%M']), ...command],
    options,
  );
  const seconds = (performance.now() - started) / 1000;
  closeSync(descriptor);
  if (error) throw new Error(`the benchmark needs /usr/bin/time (Debian: apt-get install time): ${error.message}`);
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  const bytes = IS_MAC
    ? Number(/(\d+)\s+maximum resident/.exec(stderr)[1])
    : Number(stderr.trim().split('\n').at(-1)) * 1024;
  return { seconds, megabytes: bytes / 1e6 };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Medians for each command. The commands take turns, so that a busy moment costs them all alike. */
export function measure(commands, scratch) {
  const rounds = Math.max(...Object.values(commands).map(({ runs }) => runs));
  const samples = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, { command, runs }] of Object.entries(commands)) {
      if (round < runs) samples[name].push(runOnce(command, join(scratch, name)));
    }
  }
  const summarise = (name, all) => ({
    seconds: median(all.map(({ seconds }) => seconds)),
    megabytes: median(all.map(({ megabytes }) => megabytes)),
    output: () => JSON.parse(readFileSync(join(scratch, name), 'utf8')),
  });
  return Object.fromEntries(Object.entries(samples).map(([name, all]) => [name, summarise(name, all)]));
}

export function printTable(rows) {
  const names = Object.keys(rows[0]);
  for (const cells of [names, names.map(() => '---'), ...rows.map(Object.values)])
    console.log(`| ${cells.join(' | ')} |`);
}
