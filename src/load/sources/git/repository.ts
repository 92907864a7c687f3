import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { remember } from '../../../support/collections.js';
import { InputError } from '../../../support/errors.js';
import { isInside, projectOf, realPath, slashed, workTreeOf } from '../files.js';
import {
  type CommandOptions,
  environmentForAnotherRepository,
  type Reply,
  runGit,
  startGit,
  TRUSTED_FOLDER_VARIABLE,
  UnavailableError,
} from './command.js';
import { ObjectReader } from './object-reader.js';

export const GitMode = { folder: '040000', link: '120000', submodule: '160000' } as const;

/** A line of a git tree or of the index. */
export interface TreeEntry {
  mode: string;
  id: string;
  name: string;
}

/** A git repository, or one of its submodules. */
export class Repository {
  private readonly answers = new Map<string, string>();
  private readonly trees = new Map<string, Promise<TreeEntry[]>>();
  private readonly objects = new ObjectReader(() => startGit(['cat-file', '--batch'], this.commandOptions()));
  private readonly env: NodeJS.ProcessEnv;

  /** `storage` is the git folder of a submodule that is not checked out at `root`. */
  constructor(
    readonly root: string,
    private readonly storage?: string,
  ) {
    if (storage) this.env = { ...environmentForAnotherRepository(), GIT_DIR: storage, GIT_WORK_TREE: storage };
    else
      this.env = { ...trustFor(root), ...(root === workTreeOf('.') ? process.env : environmentForAnotherRepository()) };
  }

  static around(folder: string, purpose: string): Repository {
    const root = projectOf(folder);
    if (!root) throw new InputError(`${purpose} needs a git repository, and ${folder} is not in one`);
    return new Repository(root);
  }

  run(args: string[], options?: Partial<CommandOptions>): Reply {
    return runGit(args, this.commandOptions(options));
  }

  /** The output of a git command, or nothing if it fails. */
  ask(...args: string[]): string | undefined {
    return this.run(args).output?.toString('utf8').replace(/\n$/, '');
  }

  /** The output of a git command whose failure must not be taken for an empty answer. */
  demand(args: string[], options?: Partial<CommandOptions>): string {
    const { output, error } = this.run(args, options);
    if (output) return output.toString('utf8').replace(/\n$/, '');
    throw new UnavailableError(`git failed in ${this.root}${error ? `: ${error}` : ''}`);
  }

  /** As `demand`, for a question that each of many specs asks, and whose answer holds for the whole run. */
  demandOnce(...args: string[]): string {
    return remember(this.answers, args.join('\0'), () => this.demand(args));
  }

  has(revision: string): boolean {
    return this.findCommit(revision) !== undefined;
  }

  commitOf(revision: string): string {
    const commit = this.findCommit(revision);
    if (commit) return commit;
    // A repository that git cannot open lacks every revision, and git's own words say why.
    this.demand(['rev-parse', '--git-dir']);
    const fetch = this.whatToFetch(revision);
    const hint = this.isShallow() ? shallowHint(fetch) : `Check its spelling, or get it with "git fetch${fetch}".`;
    throw new InputError(`git revision "${revision}" not found. ${hint}`);
  }

  /** A clone of one branch gets another only by name. A name with a digit is taken for a tag or a commit. */
  private whatToFetch(revision: string): string {
    const remoteBranch = /^origin\/([\w./-]+)$/.exec(revision)?.[1];
    if (remoteBranch) return ` origin ${remoteBranch}:refs/remotes/${revision}`;
    const isBranch = /^[a-z][a-z/_-]*$/.test(revision) && this.ask('remote', 'get-url', 'origin') !== undefined;
    return isBranch ? ` origin ${revision}:${revision}` : ' --tags';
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

  /** The commit that is being merged into the work tree, while a merge waits to be committed. */
  mergeInProgress(): string | undefined {
    return this.findCommit('MERGE_HEAD');
  }

  /** Whether HEAD is a branch that has no commit yet. */
  isUnborn(): boolean {
    return this.ask('rev-parse', '--verify', '--quiet', 'HEAD') === undefined && !!this.ask('symbolic-ref', 'HEAD');
  }

  isShallow(): boolean {
    return this.ask('rev-parse', '--is-shallow-repository') === 'true';
  }

  /** The absolute path of the `.git` folder. */
  gitFolder(): string {
    return this.demand(['rev-parse', '--absolute-git-dir']);
  }

  /** Where git keeps something of its own, such as `objects`. */
  gitPath(name: string): string {
    return resolve(this.storage ?? this.root, this.demand(['rev-parse', '--git-path', name]));
  }

  /** The entries of a tree, or of a commit's top folder. `id` is a full object id. */
  entriesOf(id: string): Promise<TreeEntry[]> {
    return remember(this.trees, id, async () => {
      const { output, error } = await this.objects.read(`${id}^{tree}`);
      if (output) return parseTree(output, id.length / 2);
      throw new UnavailableError(`git failed in ${this.root}: ${error ?? `it lacks the tree of ${id}`}`);
    });
  }

  /** A file's bytes as git stores them. `file` is what to call it. */
  async blob(id: string, file: string): Promise<Buffer> {
    const { output, error } = await this.objects.read(id, file);
    if (output) return output;
    throw new UnavailableError(
      `git lists this file but lacks its content (${error ?? id}). A partial clone must be able to reach its remote; a damaged one must be cloned again`,
      { file },
    );
  }

  /** What the next commit would hold, by path from the top; with `isSkipped` if a sparse checkout leaves it out. */
  staged(...files: string[]): (TreeEntry & { isSkipped: boolean })[] {
    const listing = this.demand(['ls-files', '-t', '--stage', '-z', '--', ...files.map((file) => this.pathOf(file))]);
    return splitAtNul(listing).map((line) => {
      const [, state, mode = '', id = '', name = ''] = /^(.) (\d+) (\w+) \d\t(.*)$/s.exec(line) ?? [];
      return { mode, id, name, isSkipped: state === 'S' };
    });
  }

  /** Whether a file is committed or staged, here or in a submodule. */
  tracks(absolute: string): boolean {
    if (!isInside(absolute, this.root)) return false;
    const inner = this.nestedAround(absolute);
    const own = inner?.root ?? absolute;
    const isListed = this.staged(own).some(({ name }) => name === this.pathOf(own));
    return isListed && (!inner || inner.tracks(absolute));
  }

  /** Whether git's ignore rules cover a path, which need not exist. */
  ignores(absolute: string): boolean {
    const inner = this.nestedAround(absolute);
    // `check-ignore` takes no literal pathspecs; the leading `./` keeps a colon from being read as magic.
    const path = `./${this.pathOf(inner?.root ?? absolute)}`;
    const isIgnored = this.ask('--no-literal-pathspecs', 'check-ignore', '--quiet', '--', path) !== undefined;
    return isIgnored || (inner?.ignores(absolute) ?? false);
  }

  /** The repository checked out directly within this one that holds a file. */
  nestedAround(absolute: string): Repository | undefined {
    let nested: string | undefined;
    for (let top = workTreeOf(join(absolute, '..')); top && top !== this.root; top = workTreeOf(join(top, '..'))) {
      if (!isInside(top, this.root)) return undefined;
      nested = top;
    }
    return nested === undefined ? undefined : new Repository(nested);
  }

  /** The path from the top of the repository, as git writes it. */
  pathOf(absolute: string): string {
    return slashed(relative(this.root, absolute));
  }

  private commandOptions({ env, ...options }: Partial<CommandOptions> = {}): CommandOptions {
    return { cwd: this.storage ?? this.root, ...options, env: { ...this.env, ...env } };
  }

  private findCommit(revision: string): string | undefined {
    return revision.startsWith('-') ? undefined : this.ask('rev-parse', '--verify', '--quiet', `${revision}^{commit}`);
  }
}

/** The fields of what git prints with `-z`. */
export function splitAtNul(output: string): string[] {
  return output.split('\0').filter(Boolean);
}

/**
 * Git checks the owner only of a repository that it finds by itself, so a trusted one is named to it. The setting
 * `safe.directory` would have to go into the user's config file for a git before 2.38.
 */
function trustFor(root: string): NodeJS.ProcessEnv {
  const trusted = process.env[TRUSTED_FOLDER_VARIABLE];
  return trusted && isInside(root, realPath(trusted)) && existsSync(join(root, '.git'))
    ? { GIT_DIR: join(root, '.git'), GIT_WORK_TREE: root }
    : {};
}

/** A tree is stored as `MODE NAME`, a zero byte and the id's bytes, for each entry. */
function parseTree(bytes: Buffer, idBytes: number): TreeEntry[] {
  const entries: TreeEntry[] = [];
  for (let start = 0; start < bytes.length; ) {
    const [space, zero] = [bytes.indexOf(' ', start), bytes.indexOf(0, start)];
    if (zero < 0) throw new UnavailableError('git gave a damaged tree');
    const [mode, name] = [bytes.toString('latin1', start, space), bytes.toString('utf8', space + 1, zero)];
    start = zero + 1 + idBytes;
    entries.push({ mode: mode.padStart(6, '0'), name, id: bytes.toString('hex', zero + 1, start) });
  }
  return entries;
}

function shallowHint(what: string): string {
  return `This is a shallow clone: run "git fetch --unshallow${what}", or clone with full history (fetch-depth: 0 in GitHub Actions, GIT_DEPTH: 0 in GitLab CI).`;
}
