import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './measure.js';

/** The built clone at `folder`; if there is none, `revision` of this repository, built in the scratch folder. */
export function baselineClone(folder, revision, scratch) {
  if (existsSync(join(folder, 'bin/specdelta.js'))) return folder;
  const [archive, clone] = [join(scratch, 'baseline.tar'), join(scratch, 'baseline-clone')];
  const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: 'pipe' });
  run(PROJECT, 'git', 'archive', '--output', archive, '--end-of-options', revision);
  mkdirSync(clone);
  run(clone, 'tar', '-xf', archive);
  console.error(`Building ${revision}`);
  run(clone, 'npm', 'ci', '--ignore-scripts');
  run(clone, 'npm', 'run', 'build');
  return clone;
}
