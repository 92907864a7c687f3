import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { InputError } from '../../../support/errors.js';
import { MAX_FILE_BYTES, tooLarge } from '../../limits.js';
import { slashed } from '../files.js';

/** Git cannot give what the repository is known to hold. That is never the same as a file that does not exist. */
export class UnavailableError extends InputError {}

/** Git cannot be run here at all. */
export class NoGitError extends UnavailableError {}

export interface CommandOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  input?: string | Buffer;
  /** What to call the file that the command prints. */
  file?: string;
}

export interface Reply {
  /** Absent if the command failed. */
  output?: Buffer;
  /** The last error that git reported, even if it then went on. */
  error?: string;
}

/** These override the user's settings that would change what git prints, or make it do more than it is asked. */
const FIXED_SETTINGS = [
  'attr.tree=',
  'color.ui=false',
  'core.abbrev=auto',
  'core.fsmonitor=',
  'diff.ignoreSubmodules=none',
  'diff.orderFile=/dev/null',
  'diff.renameLimit=1000',
  'diff.renames=true',
  'i18n.logOutputEncoding=UTF-8',
  'log.decorate=short',
  'log.diffMerges=separate',
  'log.follow=false',
  'log.showRoot=true',
  'log.showSignature=false',
  'submodule.recurse=false',
].flatMap((setting) => ['-c', setting]);
const COMMON_ARGUMENTS = ['--literal-pathspecs', ...FIXED_SETTINGS];

/** The variables that do what such settings do. */
const DROPPED_VARIABLES = /^GIT_(\w+_PATHSPECS|ATTR_SOURCE|DIFF_OPTS|FLUSH)$/;
const REPOSITORY_VARIABLES =
  /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|SHALLOW_FILE|GRAFT_FILE)$/;

/** A hook inherits variables that point git at the hook's repository, whichever folder it is run in. */
export function environmentForAnotherRepository(): NodeJS.ProcessEnv {
  return withoutVariables(process.env, REPOSITORY_VARIABLES);
}

/** Names a folder whose repositories specdelta reads whoever owns them. The action sets it to the job's workspace. */
export const TRUSTED_FOLDER_VARIABLE = 'SPECDELTA_SAFE_DIRECTORY';

/** Git is given arguments, never a shell line. */
export function runGit(args: string[], { cwd, env, input, file }: CommandOptions): Reply {
  const { error, status, stdout, stderr } = spawnSync('git', [...COMMON_ARGUMENTS, ...args], {
    cwd,
    env: environmentForGit(env),
    input,
    maxBuffer: MAX_FILE_BYTES + 1024,
  });
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (code === 'ENOBUFS') throw new InputError(`the file is ${tooLarge(MAX_FILE_BYTES)}`, { file });
  if (code === 'ENOENT') throw new NoGitError('git is not installed, or not on PATH');
  const said = stderr?.toString('utf8') ?? '';
  if (status !== 0 && said.includes('safe.directory')) {
    const folder = /^[\w/:.@+-]+$/.test(cwd) ? cwd : `'${slashed(cwd).replaceAll("'", "'\\''")}'`;
    throw new NoGitError(
      `git refuses a repository that another user owns ("dubious ownership"). If you trust it, run: git config --global --add safe.directory ${folder}`,
    );
  }
  return { output: status === 0 ? stdout : undefined, error: errorIn(said) ?? error?.message };
}

export function startGit(args: string[], { cwd, env }: CommandOptions): ChildProcessWithoutNullStreams {
  return spawn('git', [...COMMON_ARGUMENTS, ...args], { cwd, env: environmentForGit(env) });
}

export function errorIn(stderr: string): string | undefined {
  return [...stderr.matchAll(/^(?:fatal|error): (.*)/gm)].at(-1)?.[1];
}

function environmentForGit(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return { ...withoutVariables(env, DROPPED_VARIABLES), LANGUAGE: 'en' };
}

function withoutVariables(env: NodeJS.ProcessEnv, names: RegExp): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !names.test(name)));
}
