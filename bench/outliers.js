import { statSync } from 'node:fs';
import { join } from 'node:path';
import { floorCommand, PROJECT, printTable, specdeltaCommand } from './measure.js';

/** A pair may take this many runs of the README's example, plus this many times its own parse floor. */
const EXAMPLE_RUNS = 15;
const FLOOR_TIMES = 10;
const NEAREST_SHOWN = 5;
const EXAMPLE = [
  process.execPath,
  join(PROJECT, 'bin/specdelta.js'),
  'diff',
  ...['v1.yaml', 'v2.yaml'].map((name) => join(PROJECT, 'fixtures', name)),
];

/** Lists the pairs that fail or take too long, and says whether there is none. */
export function listOutliers(pairs, meter, runs) {
  const { example } = meter.measure({ example: { command: EXAMPLE, runs } });
  const [failures, slow] = [[], []];
  for (const pair of pairs) {
    try {
      // One run clears most pairs. Those that come near the limit are measured with care.
      const { first } = meter.measure({ first: { command: specdeltaCommand(pair.files), runs: 1 } });
      if (first.seconds > (EXAMPLE_RUNS * example.seconds) / 2) slow.push(measureAgainstLimit(pair, meter));
    } catch (error) {
      failures.push(error.message);
    }
  }
  const ranked = slow.sort((a, b) => b.share - a.share);
  const outliers = ranked.filter(({ share }) => share > 1);
  console.log(`${pairs.length} pairs differ. Failed: ${failures.length}. Outliers: ${outliers.length}.\n`);
  for (const failure of failures) console.log(failure);
  if (ranked.length > 0) printTable(ranked.slice(0, outliers.length + NEAREST_SHOWN).map(rowFor));
  return failures.length + outliers.length === 0;
}

function measureAgainstLimit({ name, files }, meter) {
  const { example, floor, specdelta } = meter.measure({
    example: { command: EXAMPLE, runs: 3 },
    floor: { command: floorCommand(files), runs: 3 },
    specdelta: { command: specdeltaCommand(files), runs: 3 },
  });
  const limit = EXAMPLE_RUNS * example.seconds + FLOOR_TIMES * floor.seconds;
  return { name, bytes: statSync(files[1]).size, seconds: specdelta.seconds, limit, share: specdelta.seconds / limit };
}

function rowFor({ name, bytes, seconds, limit, share }) {
  return {
    Pair: name,
    Size: `${(bytes / 1e6).toFixed(1)} MB`,
    specdelta: `${seconds.toFixed(2)} s`,
    Limit: `${limit.toFixed(2)} s`,
    'Share of the limit': `${share.toFixed(2)}${share > 1 ? ', an outlier' : ''}`,
  };
}
