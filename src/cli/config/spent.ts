import { isInside, realPath } from '../../load/sources/files.js';
import type { Repository } from '../../load/sources/git/repository.js';
import { pathsAsInput } from '../../load/sources/git/revisions.js';
import type { Change } from '../../rules/change.js';
import { unique } from '../../support/collections.js';
import { InputError } from '../../support/errors.js';
import { overlap } from './steps.js';

/** The commit that a spec is compared with, and the way to the spec's other versions. */
export interface Base {
  repository: Repository;
  commit: string;
  /** The commit of the new version, if that is not the work tree. */
  tip?: string;
  /** A commit that the work tree is merging, and whose own changes are not to be blamed on the merge. */
  merging?: string;
  /** The absolute paths of the spec's files, at the base and now. Absent for a spec that a command generates. */
  files?: readonly string[];
  /** What changed in the spec from one commit to another. Throws an `InputError` if either cannot be read. */
  changesBetween(from: string, to: string): Promise<readonly Change[]>;
}

/** The commit that made an entry's break, or why the history cannot tell, or that the break is still to come. */
export type EntryUse = { spentIn: string } | { doubt: string } | 'waiting';

/** How many versions are looked at. Each one of a generated spec costs a build. */
const MAX_VERSIONS = { committed: 200, generated: 20 };

/** Finds out whether an entry is spent: whether the base has had its break at any time since the entry was merged. */
export class AcceptanceHistory {
  private readonly paths: string[];
  private readonly most: number;
  private held?: string;

  /** `stores` are the files and folders that hold entries. */
  constructor(
    private readonly base: Base,
    stores: readonly string[],
  ) {
    this.paths = this.tracked(stores.map(realPath));
    this.most = base.files ? MAX_VERSIONS.committed : MAX_VERSIONS.generated;
  }

  /** Whether the base has the entry with this mark. */
  holds(mark: string): boolean {
    if (this.paths.length === 0) return false;
    this.held ??= this.git('diff-tree', '-r', '-p', '--text', this.emptyTree(), this.base.commit, '--', ...this.paths);
    return this.held.includes(mark);
  }

  /** `repeat` is the change that the entry matches now, if there is one. */
  async useOf(id: string, mark: string, repeat?: Change): Promise<EntryUse> {
    const { repository, commit: base, changesBetween } = this.base;
    const arrival = this.arrivalOf(mark, base, this.paths);
    const before = this.parentOf(arrival);
    const versions = unique([arrival, ...this.editsBetween(arrival, base)]);
    const { most } = this;
    const isItsBreak = (change: Change): boolean =>
      change.id === id || (repeat !== undefined && overlap(change, repeat));
    let doubt = versions.length > most ? `more than ${most} versions of the spec have followed it` : undefined;
    if (!before && repository.isShallow()) doubt = 'this is a shallow clone; run "git fetch --unshallow"';
    for (const [index, version] of versions.slice(0, most).entries()) {
      // Comparing with the base finds a break that came before its entry, or in several steps. Comparing with the
      // version before finds it as the gate did, even if its surroundings were edited later.
      const oldVersions = [repeat && base, versions[index - 1] ?? before];
      for (const from of oldVersions) {
        try {
          if (from && from !== version && (await changesBetween(from, version)).some(isItsBreak))
            return { spentIn: version };
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          doubt ??= `an earlier version cannot be read (${error.message})`;
        }
      }
    }
    return doubt ? { doubt } : 'waiting';
  }

  /** What each commit of the main line has changed since the base, oldest first. Nothing if the history cannot tell. */
  async changesSince(): Promise<Change[]> {
    const { repository, commit, tip = 'HEAD', files, changesBetween } = this.base;
    if (!repository.has(tip)) return [];
    // A generated spec is built only where the entries changed.
    const versions = files ? this.editsBetween(commit, tip) : this.commitsBetween(commit, tip, this.paths);
    if (versions.length > this.most) return [];
    const changes: Change[] = [];
    try {
      for (const [index, version] of versions.entries())
        changes.push(...(await changesBetween(versions[index - 1] ?? commit, version)));
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
    return changes;
  }

  /** The commit of the main line that brought the mark in, wherever the entry stood then. */
  private arrivalOf(mark: string, tip: string, paths: readonly string[]): string {
    const plainly = ['--no-textconv', '--no-patch', '--format=%H'];
    const log = this.git('log', '--first-parent', '-m', ...plainly, `-S${mark}`, tip, '--', ...paths);
    const arrival = log.split('\n').findLast(Boolean) ?? tip;
    const before = this.parentOf(arrival);
    if (!before) return arrival;
    const moved = this.git('diff-tree', '-r', '-z', '--name-only', '--diff-filter=DM', `-S${mark}`, before, arrival);
    const former = moved.split('\0').filter((path) => path && !paths.includes(path));
    return former.length && this.hasMark(before, mark, former) ? this.arrivalOf(mark, before, former) : arrival;
  }

  private hasMark(commit: string, mark: string, paths: readonly string[]): boolean {
    return this.git('diff-tree', '-r', '--name-only', `-S${mark}`, this.emptyTree(), commit, '--', ...paths) !== '';
  }

  /** The later commits of the main line that may have changed the spec, oldest first. */
  private editsBetween(from: string, to: string): string[] {
    const { repository, files = [] } = this.base;
    const paths = this.tracked(files);
    // What lies in a submodule or behind a link changes without a commit that names it.
    const isPlain =
      paths.length > 0 && files.every((file) => realPath(file) === file && !repository.nestedAround(file));
    return this.commitsBetween(from, to, isPlain ? paths : []);
  }

  private commitsBetween(from: string, to: string, paths: readonly string[]): string[] {
    return this.base.repository
      .demand(['rev-list', '--first-parent', '--reverse', `${from}..${to}`, '--stdin'], { input: pathsAsInput(paths) })
      .split('\n')
      .filter(Boolean);
  }

  private parentOf(commit: string): string | undefined {
    return this.base.repository.ask('rev-parse', '--verify', '--quiet', `${commit}^`);
  }

  private emptyTree(): string {
    return this.git('hash-object', '-t', 'tree', '--stdin');
  }

  private tracked(files: readonly string[]): string[] {
    const { repository } = this.base;
    return files.filter((file) => isInside(file, repository.root)).map((file) => repository.pathOf(file) || '.');
  }

  private git(...args: string[]): string {
    return this.base.repository.demandOnce(...args);
  }
}
