import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Meter, PROJECT, printTable, specdeltaCommand } from './measure.js';
import { SYNTAXES, writeHar, writeLog } from './recordings.js';

const USAGE = `Usage: node bench/traffic.js OLD.json NEW.json   a generated log of a million lines, against the pair

  --syntaxes      also 100,000 and a million lines of each syntax
  --memory        also a log of ten million lines, and HAR files of 100 MB and 1 GB; it needs 2 GB of disk
  --baseline DIR  also the built clone in DIR, on the same log
  --runs N        runs of each command (5)
  --cpu           processor time in place of the clock, for a busy machine`;
const MILLION = 1e6;

const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
const withTraffic = (pair, recording, clone) => [...specdeltaCommand(pair, clone), '--traffic', recording];

function timeRow(pair, recording, meter, runs, clone) {
  writeLog(recording, pair[0], MILLION);
  const { start, split, diff, traffic, baseline } = meter.measure({
    start: { command: [process.execPath, '-e', '0'], runs },
    split: { command: [process.execPath, join(PROJECT, 'bench/split-lines.js'), recording], runs },
    diff: { command: specdeltaCommand(pair), runs },
    traffic: { command: withTraffic(pair, recording), runs },
    ...(clone && { baseline: { command: withTraffic(pair, recording, clone), runs } }),
  });
  // Node's start is in neither side of the ratio.
  const splitting = split.seconds - start.seconds;
  return {
    Matched: traffic.output().traffic.matched,
    'Read and split': `${splitting.toFixed(2)} s`,
    Diff: cost(diff),
    'With the log': cost(traffic),
    '× splitting, on top of the diff': ((traffic.seconds - diff.seconds) / splitting).toFixed(1),
    ...(baseline && { Baseline: cost(baseline), '× baseline': (traffic.seconds / baseline.seconds).toFixed(2) }),
  };
}

function syntaxRows(pair, recording, meter) {
  return Object.entries(SYNTAXES).map(([name, syntax]) => {
    const [small, large] = [MILLION / 10, MILLION].map((lines) => {
      writeLog(recording, pair[0], lines, syntax);
      return meter.measure({ traffic: { command: withTraffic(pair, recording), runs: 1 } }).traffic;
    });
    return {
      Syntax: name,
      Matched: large.output().traffic.matched,
      '100,000 lines': cost(small),
      'A million': cost(large),
      '× memory': (large.megabytes / small.megabytes).toFixed(2),
    };
  });
}

function memoryRows(pair, recording, meter) {
  const sizes = [
    ['Log, 1 million lines', writeLog, MILLION],
    ['Log, 10 million lines', writeLog, 10 * MILLION],
    ['HAR, 100 MB', writeHar, 100 * MILLION],
    ['HAR, 1 GB', writeHar, 1000 * MILLION],
  ];
  return sizes.map(([name, write, size]) => {
    write(recording, pair[0], size);
    const { traffic } = meter.measure({ traffic: { command: withTraffic(pair, recording), runs: 1 } });
    return { Recording: name, Matched: traffic.output().traffic.matched, specdelta: cost(traffic) };
  });
}

const { values, positionals: pair } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string' },
    baseline: { type: 'string' },
    syntaxes: { type: 'boolean' },
    memory: { type: 'boolean' },
    cpu: { type: 'boolean' },
  },
});
if (pair.length !== 2) {
  console.error(USAGE);
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), 'specdelta-bench-'));
try {
  const [meter, recording] = [new Meter(scratch, values), join(scratch, 'recording')];
  printTable([timeRow(pair, recording, meter, Number(values.runs ?? 5), values.baseline)]);
  if (values.syntaxes) printTable(syntaxRows(pair, recording, meter));
  if (values.memory) printTable(memoryRows(pair, recording, meter));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
