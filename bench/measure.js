import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const IS_MAC = process.platform === 'darwin';

export const PROJECT = fileURLToPath(new URL('..', import.meta.url));
export const floorCommand = (files) => [process.execPath, join(PROJECT, 'bench/floor.js'), ...files];
export const specdeltaCommand = (files, clone = PROJECT) => [
  process.execPath,
  join(clone, 'bin/specdelta.js'),
  'diff',
  ...files,
  '--format',
  'json',
  '--no-config',
];

export const checkCommand = (files, clone = PROJECT) => [
  process.execPath,
  join(clone, 'bin/specdelta.js'),
  'check',
  ...files,
  '--fail-on',
  'never',
  '--no-config',
];

/** Runs whole processes. Time is by the clock or, for a busy machine, the processor time of all threads. */
export class Meter {
  constructor(scratch, { cpu }) {
    this.scratch = scratch;
    this.cpu = cpu;
  }

  /** Medians for each command. The commands take turns, so that a busy moment costs them all alike. */
  measure(commands) {
    const rounds = Math.max(...Object.values(commands).map(({ runs }) => runs));
    const samples = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
    for (let round = 0; round < rounds; round++) {
      for (const [name, { command, cwd, runs }] of Object.entries(commands)) {
        if (round < runs) samples[name].push(this.runOnce(command, join(this.scratch, name), cwd));
      }
    }
    const summarise = (name, all) => ({
      seconds: median(all.map(({ seconds }) => seconds)),
      megabytes: median(all.map(({ megabytes }) => megabytes)),
      file: join(this.scratch, name),
      output: () => JSON.parse(readFileSync(join(this.scratch, name), 'utf8')),
    });
    return Object.fromEntries(Object.entries(samples).map(([name, all]) => [name, summarise(name, all)]));
  }

  /** The time of one process, and its peak resident memory as `time` reports it. */
  runOnce(command, output, cwd) {
    const descriptor = openSync(output, 'w');
    const started = performance.now();
    const format = IS_MAC ? ['-l'] : ['-f', '%U user %S sys %M maximum resident'];
    const options = { cwd, stdio: ['ignore', descriptor, 'pipe'], encoding: 'utf8', maxBuffer: Infinity };
    const { status, stderr, error } = spawnSync('/usr/bin/time', [...format, ...command], options);
    const elapsed = (performance.now() - started) / 1000;
    closeSync(descriptor);
    if (error) throw new Error(`the benchmark needs /usr/bin/time (Debian: apt-get install time): ${error.message}`);
    if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
    const figure = (label) => Number([...stderr.matchAll(new RegExp(`([\\d.]+) +${label}`, 'g'))].at(-1)[1]);
    return {
      seconds: this.cpu ? figure('user') + figure('sys') : elapsed,
      megabytes: (figure('maximum resident') * (IS_MAC ? 1 : 1024)) / 1e6,
    };
  }
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export const formatCost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;

export function printTable(rows) {
  const names = Object.keys(rows[0]);
  for (const cells of [names, names.map(() => '---'), ...rows.map(Object.values)])
    console.log(`| ${cells.join(' | ')} |`);
}
