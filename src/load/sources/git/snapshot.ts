import { dirname, isAbsolute, join } from 'node:path';
import { groupBy, remember } from '../../../support/collections.js';
import { InputError, MissingError } from '../../../support/errors.js';
import { isInside } from '../files.js';
import type { Listed } from '../glob.js';
import { ATTRIBUTES, checkedOutContent, rawContent } from './content.js';
import { type Entry, Mode, type Repository } from './repository.js';
import { isCheckedOut, openSubmodule, type Pin } from './submodules.js';

const MAX_LINKS = 40;

/** A folder of the index has no tree to look up, so it brings its entries along. */
type Member = Entry & { members?: Member[] };

interface Folder {
  repository: Repository;
  /** Where it would be on disk. */
  path: string;
  members: Member[];
  parent?: Folder;
  /** Set on the top folder of a submodule. */
  pin?: Pin;
}

interface Found {
  folder: Folder;
  /** Absent if the path names `folder` itself. */
  file?: Entry;
}

/** The files of one commit, by the paths they would have on disk. It leads through links and into submodules. */
export class Snapshot {
  private readonly folders = new Map<string, Folder>();
  private readonly top: Folder;

  private constructor(
    readonly repository: Repository,
    members: Member[],
  ) {
    this.top = { repository, path: repository.root, members };
  }

  static at(repository: Repository, commit: string): Snapshot {
    return new Snapshot(repository, repository.entriesOf(commit));
  }

  /** What belongs to the work tree but is not on disk: files outside a sparse checkout, and submodules not checked out. */
  static leftOutOf(repository: Repository): Snapshot {
    const entries = repository.staged().filter(({ mode, name, isSkipped }) => {
      if (mode === Mode.submodule) return !isCheckedOut(join(repository.root, name));
      return isSkipped || /(^|\/)\.git(modules|attributes)$/.test(name);
    });
    return new Snapshot(repository, nested(entries));
  }

  has(path: string): boolean {
    return this.find(path, path) !== undefined;
  }

  /** The bytes that a checkout would write. `file` is what to call it. */
  read(path: string, file: string): Buffer {
    const found = this.find(path, file);
    if (!found) throw new MissingError('no such file in that revision', { file });
    if (!found.file) throw new InputError('is a folder, not a file', { file });
    const { repository } = found.folder;
    const attributes = lineageOf(found.folder)
      .filter((folder) => folder.repository === repository)
      .map((folder) => ({ path: join(folder.path, ATTRIBUTES), id: idIn(folder, ATTRIBUTES) }));
    const stored = { repository, id: found.file.id, path: join(found.folder.path, found.file.name) };
    return checkedOutContent(stored, attributes, file);
  }

  list(path: string): Listed[] {
    const found = this.find(path, path);
    if (!found || found.file) return [];
    return found.folder.members.map(({ name, mode }) => ({
      name,
      isLink: mode === Mode.link,
      isFolder: mode === Mode.folder || mode === Mode.submodule,
    }));
  }

  /** The submodules that a folder is in, or is the top of, outermost first. The folder need not exist. */
  pinsAround(path: string): Pin[] {
    const found = this.find(path, path);
    if (found) return lineageOf(found.folder).flatMap(({ pin }) => pin ?? []);
    return isInside(path, this.repository.root) ? this.pinsAround(dirname(path)) : [];
  }

  private find(path: string, file: string): Found | undefined {
    if (!isInside(path, this.repository.root)) return undefined;
    const steps = this.repository.pathOf(path).split('/');
    const leaves = (): InputError => new InputError('is a symbolic link that leaves the repository', { file });
    let folder = this.top;
    let links = 0;
    for (let step = steps.shift(); step !== undefined; step = steps.shift()) {
      if (step === '' || step === '.') continue;
      if (step === '..') {
        if (!folder.parent) throw leaves();
        folder = folder.parent;
        continue;
      }
      const member = folder.members.find(({ name }) => name === step);
      if (!member) return undefined;
      if (member.mode === Mode.link) {
        const target = rawContent(folder.repository, member.id, file).toString('utf8');
        if (isAbsolute(target)) throw leaves();
        if (++links > MAX_LINKS) throw new InputError('is a symbolic link that leads back to itself', { file });
        steps.unshift(...target.split('/'));
      } else if (member.mode === Mode.folder || member.mode === Mode.submodule) folder = this.enter(folder, member);
      else return steps.length ? undefined : { folder, file: member };
    }
    return { folder };
  }

  private enter(parent: Folder, { mode, id, name, members }: Member): Folder {
    const path = join(parent.path, name);
    return remember(this.folders, path, () => {
      const { repository } = parent;
      if (mode === Mode.folder) return { repository, path, parent, members: members ?? repository.entriesOf(id) };
      const top = lineageOf(parent).find((folder) => folder.repository === repository);
      const pin = openSubmodule(repository, path, id, top && idIn(top, '.gitmodules'));
      return { repository: pin.repository, path, parent, pin, members: pin.repository.entriesOf(id) };
    });
  }
}

/** The folders down to this one, outermost first. */
function lineageOf(folder: Folder): Folder[] {
  return [...(folder.parent ? lineageOf(folder.parent) : []), folder];
}

function idIn({ members }: Folder, name: string): string | undefined {
  return members.find((member) => member.name === name)?.id;
}

/** Folders for entries that are named by whole paths. */
function nested(entries: Entry[]): Member[] {
  return [...groupBy(entries, ({ name }) => name.slice(0, name.indexOf('/') + 1))].flatMap(([prefix, group]) => {
    if (!prefix) return group;
    const members = nested(group.map((entry) => ({ ...entry, name: entry.name.slice(prefix.length) })));
    return [{ mode: Mode.folder, id: '', name: prefix.slice(0, -1), members }];
  });
}
