import { spawnSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { InputError, MissingError } from '../../../support/errors.js';
import { MAX_FILE_BYTES, tooLarge } from '../../limits.js';
import { isInside, slashed, workTreeOf } from '../files.js';

/** A git repository. Git is given arguments, never a shell line. */
export class Repository {
  private constructor(readonly root: string) {}

  static around(folder: string, purpose: string): Repository {
    const root = workTreeOf(folder);
    if (!root) throw new InputError(`${purpose} needs a git repository, and ${folder} is not in one`);
    return new Repository(root);
  }

  /** The output of a git command, or nothing if it fails. */
  ask(...args: string[]): string | undefined {
    return this.run(args)?.toString('utf8').replace(/\n$/, '');
  }

  commitOf(revision: string): string {
    const commit = revision.startsWith('-')
      ? undefined
      : this.ask('rev-parse', '--verify', '--quiet', `${revision}^{commit}`);
    if (commit) return commit;
    const branch = /^origin\/([\w./-]+)$/.exec(revision)?.[1];
    const fetch = branch ? ` origin ${branch}:refs/remotes/origin/${branch}` : ' --tags';
    const hint = this.isShallow() ? shallowHint(fetch) : `Check its spelling, or get it with "git fetch${fetch}".`;
    throw new InputError(`git revision "${revision}" not found. ${hint}`);
  }

  /** The commit where HEAD left `revision`, so that what others added to it since is not blamed on this branch. */
  mergeBase(revision: string): string {
    const base = this.ask('merge-base', this.commitOf(revision), 'HEAD');
    if (base) return base;
    const hint = this.isShallow()
      ? shallowHint('')
      : `To compare with it directly, name the spec as "${revision}:PATH".`;
    throw new InputError(`"${revision}" and HEAD have no common commit. ${hint}`);
  }

  /** What a file of the work tree was called at a commit, if it has been renamed since. */
  formerPath(commit: string, absolute: string): string | undefined {
    const fields =
      this.ask('diff', '--name-status', '-z', '--find-renames', '--diff-filter=R', commit, '--')?.split('\0') ?? [];
    const index = fields.findIndex((field, at) => at % 3 === 2 && field === this.pathOf(absolute));
    return index < 0 ? undefined : join(this.root, fields[index - 1] ?? '');
  }

  /** The files of a commit that the work tree no longer has. */
  deletedSince(commit: string): string[] {
    const names =
      this.ask('diff', '--name-only', '-z', '--no-renames', '--diff-filter=D', commit, '--')?.split('\0') ?? [];
    return names.filter(Boolean).map((name) => join(this.root, name));
  }

  hasCommits(): boolean {
    return this.ask('rev-parse', '--verify', '--quiet', 'HEAD') !== undefined;
  }

  ignores(absolute: string): boolean {
    return Boolean(this.ask('ls-files', '--others', '--ignored', '--exclude-standard', '--', this.pathOf(absolute)));
  }

  /** The path from the top of the repository, as git writes it. */
  pathOf(absolute: string): string {
    return slashed(relative(this.root, absolute));
  }

  read(commit: string, absolute: string, file: string): Buffer {
    const path = this.pathOf(absolute);
    if (!isInside(absolute, this.root) || /[\r\n]/.test(path))
      throw new MissingError('not in the repository', { file });
    const reply = this.run(['cat-file', '--batch', '--follow-symlinks'], `${commit}:${path}\n`, file);
    const headerEnd = reply?.indexOf('\n') ?? 0;
    const header = reply?.toString('utf8', 0, headerEnd) ?? '';
    if (reply && /^\w+ blob \d+$/.test(header)) return reply.subarray(headerEnd + 1, -1);
    if (header.startsWith('symlink')) throw new InputError('is a symbolic link that leaves the repository', { file });
    if (/^\w+ tree /.test(header)) throw new InputError('is a folder, not a file', { file });
    if (!reply) throw new InputError('git could not read it', { file });
    throw new MissingError('no such file in that revision', { file });
  }

  isShallow(): boolean {
    return this.ask('rev-parse', '--is-shallow-repository') === 'true';
  }

  private run(args: string[], input?: string, file?: string): Buffer | undefined {
    const options = { cwd: this.root, input, maxBuffer: MAX_FILE_BYTES + 1024 };
    const { error, status, stdout, stderr } = spawnSync('git', ['--literal-pathspecs', ...args], options);
    const code = (error as NodeJS.ErrnoException | undefined)?.code;
    if (code === 'ENOBUFS') throw new InputError(`the file is ${tooLarge(MAX_FILE_BYTES)}`, { file });
    if (code === 'ENOENT') throw new InputError('git is not installed, or not on PATH');
    // Containers often check out as another user; git's own message has the fix.
    if (stderr?.includes('safe.directory')) throw new InputError(stderr.toString('utf8').trim());
    return status === 0 ? stdout : undefined;
  }
}

function shallowHint(what: string): string {
  return `This is a shallow clone: run "git fetch --unshallow${what}", or clone with full history (fetch-depth: 0 in GitHub Actions, GIT_DEPTH: 0 in GitLab CI).`;
}
