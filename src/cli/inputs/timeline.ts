import { Differ } from '../../diff/differ.js';
import { ParseCache } from '../../load/parse/parse-cache.js';
import type { Repository } from '../../load/sources/git/repository.js';
import { Snapshot } from '../../load/sources/git/snapshot.js';
import type { Spec } from '../../load/spec.js';
import { unique, uniqueBy } from '../../support/collections.js';
import type { Base } from '../config/spent.js';
import { type FileTree, filesOf, type NamedSpec, readSpecs, revision } from './places.js';
import { type InputSettings, specsOrNone } from './sources.js';

/** Enough for a base, two neighbouring versions and one more. */
const VERSIONS_KEPT = 4;

/** The versions that some specs have had in a repository. */
export class Timeline {
  private readonly parseCache = new ParseCache();
  private readonly recent = new Map<string, Promise<NamedSpec[]>>();

  /** Each of `subjects` is a glob, or a file followed by the names that it had before. */
  constructor(
    readonly repository: Repository,
    readonly subjects: readonly (readonly string[])[],
    private readonly settings: InputSettings,
  ) {}

  /** The specs at a commit, which the user calls `label`. */
  at(commit: string, label = commit.slice(0, 7)): Promise<NamedSpec[]> {
    const version = this.recent.get(commit) ?? this.read(commit, label);
    this.recent.delete(commit);
    this.recent.set(commit, version);
    for (const old of [...this.recent.keys()].slice(0, -VERSIONS_KEPT)) this.recent.delete(old);
    return version;
  }

  /** A place, such as the work tree, whose files are not parsed again if a commit had them unchanged. */
  sharingParses({ list, origin }: FileTree): FileTree {
    return { list, origin: (name) => ({ ...origin(name), parseCache: this.parseCache }) };
  }

  /** What accepted changes are held against. `versions` are the specs being compared; `paths` narrow it to one of several. */
  baseAt(commit: string, versions: readonly { spec: Spec }[], paths?: readonly string[]): Base {
    const { repository, settings } = this;
    const specsAt = async (id: string): Promise<NamedSpec[]> =>
      (await this.at(id)).filter(({ path }) => paths?.includes(path) ?? true);
    return {
      repository,
      commit,
      files: settings.generate === undefined ? unique(versions.flatMap(({ spec }) => filesOf(spec))) : undefined,
      changesBetween: async (from, to) => {
        const old = await specsAt(from);
        if (old.length === 0) return [];
        const differ = new Differ({ ...settings, accepted: [], evidence: 'none' });
        return differ.compare(specsOrNone(old), specsOrNone(await specsAt(to))).changes;
      },
    };
  }

  private async read(commit: string, label: string): Promise<NamedSpec[]> {
    const { repository, subjects, settings } = this;
    const { generate } = settings;
    if (generate !== undefined) {
      const { generateAt } = await import('./generate/generate.js');
      return generateAt({ repository, commit }, label, subjects.flat(), { ...settings, generate });
    }
    const place = this.sharingParses(revision(Snapshot.at(repository, commit), label, settings));
    const specs: NamedSpec[] = [];
    for (const names of subjects) {
      for (const name of names) {
        const found = await readSpecs(place, [name], settings);
        specs.push(...found);
        if (found.length) break;
      }
    }
    return uniqueBy(specs, ({ path }) => path);
  }
}
