import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { baselineClone } from './baseline.js';
import { GIT_CASES, gitRow } from './git.js';
import { checkCommand, floorCommand, formatCost, Meter, printTable, specdeltaCommand } from './measure.js';
import { listOutliers } from './outliers.js';
import { differingPairs, generatedPairs, namedPairs } from './pairs.js';

const USAGE = `Usage: npm run bench -- DIR                  pairs named NAME-old.EXT and NAME-new.EXT, gzipped or not
       npm run bench -- --scaling            a generated spec at 1x and 10x
       npm run bench -- --git                generated specs, read through git and from disk
       npm run bench -- --outliers OLD NEW   every file that differs between two folders; exits 1 on an outlier

  --baseline DIR|REV   measure a built clone, or a revision of this repository, in the same run
  --runs N             runs of each command (7)
  --only REGEX         only pairs whose name matches
  --cpu                processor time in place of the clock, for a busy machine

On the pairs of DIR, oasdiff is measured too if it is on PATH, or OASDIFF names it.`;

const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);

function findPeer() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'oasdiff'));
  return process.env.OASDIFF ?? onPath.find(existsSync);
}

/** A pair's row in the main table, and in the table against the baseline. */
function rowsFor({ name, files }, meter, { runs, clone, peer }) {
  const { floor, diff, check, baselineDiff, baselineCheck, oasdiff } = meter.measure({
    floor: { command: floorCommand(files), runs },
    diff: { command: specdeltaCommand(files), runs },
    check: { command: checkCommand(files), runs },
    ...(clone && {
      baselineDiff: { command: specdeltaCommand(files, clone), runs },
      baselineCheck: { command: checkCommand(files, clone), runs },
    }),
    // It takes 20 seconds on some pairs, and varies little.
    ...(peer && { oasdiff: { command: [peer, 'changelog', ...files, '-f', 'json'], runs: 1 } }),
  });
  const ratio = (one, other) => (one.seconds / other.seconds).toFixed(2);
  const main = {
    Pair: name,
    '`check`': formatCost(check),
    '`diff`': formatCost(diff),
    'Parse floor': formatCost(floor),
    Changes: diff.output().changes.length,
    ...(oasdiff && { oasdiff: formatCost(oasdiff), "oasdiff's": oasdiff.output().length }),
  };
  const baseline = clone && {
    Pair: name,
    "Baseline's `check`": formatCost(baselineCheck),
    '`check` × that': ratio(check, baselineCheck),
    "Baseline's `diff`": formatCost(baselineDiff),
    '`diff` × that': ratio(diff, baselineDiff),
  };
  return { main, baseline };
}

function pairsFor({ outliers, scaling, git }, folders, scratch) {
  if (folders.length !== (outliers ? 2 : scaling || git ? 0 : 1)) throw new Error(USAGE);
  if (git) return GIT_CASES;
  if (outliers) return differingPairs(folders);
  return scaling ? generatedPairs(scratch) : namedPairs(folders[0], scratch);
}

function main(scratch) {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { runs: text, only: text, baseline: text, scaling: flag, git: flag, outliers: flag, cpu: flag },
  });
  const runs = Number(values.runs ?? 7);
  if (!Number.isInteger(runs) || runs < 1) throw new Error(`--runs must be a positive integer, not "${values.runs}"`);
  const only = new RegExp(values.only ?? '');
  const pairs = pairsFor(values, positionals.map(fromCaller), scratch).filter(({ name }) => only.test(name));
  if (pairs.length === 0) throw new Error('there is no pair to measure');

  const meter = new Meter(scratch, values);
  console.log(`Node ${process.version}, ${availableParallelism()} cores, ${values.cpu ? 'processor' : 'clock'} time\n`);
  if (values.outliers) return listOutliers(pairs, meter, runs) ? 0 : 1;
  if (values.git) {
    printTable(pairs.map((gitCase) => gitRow(gitCase, meter, runs)));
    return 0;
  }
  const clone = values.baseline && baselineClone(fromCaller(values.baseline), values.baseline, scratch);
  const peer = values.scaling ? undefined : findPeer();
  const rows = pairs.map((pair) => rowsFor(pair, meter, { runs, clone, peer }));
  printTable(rows.map(({ main }) => main));
  if (clone) {
    console.log();
    printTable(rows.map(({ baseline }) => baseline));
  }
  return 0;
}

const scratch = mkdtempSync(join(tmpdir(), 'specdelta-bench-'));
try {
  process.exitCode = main(scratch);
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true });
}
