import { dirname, isAbsolute, join } from 'node:path';
import { groupBy, remember } from '../../../support/collections.js';
import { InputError, MissingError } from '../../../support/errors.js';
import { isInside } from '../files.js';
import type { FolderItem } from '../origin.js';
import { ATTRIBUTES_FILE, type Attributes } from './attributes.js';
import { checkedOutContent } from './content.js';
import { GitMode, type Repository, type TreeEntry } from './repository.js';
import { isCheckedOut, openSubmodule, type Pin } from './submodules.js';

const MAX_LINKS = 40;

/** A folder in the index has no tree object to look up, so its entries are listed here. */
type FolderEntry = TreeEntry & { entries?: FolderEntry[] };

interface Folder {
  repository: Repository;
  /** Where it would be on disk. */
  path: string;
  entries: Map<string, FolderEntry>;
  /** Read on first use. */
  attributes?: Promise<Attributes>;
  parent?: Folder;
  /** Set on the top folder of a submodule. */
  pin?: Pin;
}

interface Lookup {
  folder: Folder;
  /** Absent if the path names `folder` itself. */
  file?: TreeEntry;
}

/** The files of one commit, by the paths they would have on disk. It leads through links and into submodules. */
export class Snapshot {
  private readonly folders = new Map<string, Promise<Folder>>();

  private constructor(
    readonly repository: Repository,
    private readonly top: FolderEntry,
  ) {}

  static at(repository: Repository, commit: string): Snapshot {
    return new Snapshot(repository, { mode: GitMode.folder, id: commit, name: '' });
  }

  /** What belongs to the work tree but is not on disk: files outside a sparse checkout, and submodules not checked out. */
  static notOnDisk(repository: Repository): Snapshot {
    const entries = repository.staged().filter(({ mode, name, isSkipped }) => {
      if (mode === GitMode.submodule) return !isCheckedOut(join(repository.root, name));
      return isSkipped || /(^|\/)\.git(modules|attributes)$/.test(name);
    });
    return new Snapshot(repository, { mode: GitMode.folder, id: '', name: '', entries: nestInFolders(entries) });
  }

  async has(path: string): Promise<boolean> {
    return (await this.find(path, path)) !== undefined;
  }

  /** The bytes that a checkout would write. `file` is what to call it. */
  async read(path: string, file: string): Promise<Buffer> {
    const found = await this.find(path, file);
    if (!found) throw new MissingError('no such file in that revision', { file });
    if (!found.file) throw new InputError('is a folder, not a file', { file });
    const { repository } = found.folder;
    const folders = foldersDownTo(found.folder).filter((folder) => folder.repository === repository);
    const attributes = await Promise.all(folders.map((folder) => (folder.attributes ??= attributesIn(folder, file))));
    const { id, name } = found.file;
    return checkedOutContent({ repository, id, path: join(found.folder.path, name), attributes }, file);
  }

  async list(path: string): Promise<FolderItem[]> {
    const found = await this.find(path, path);
    if (!found || found.file) return [];
    return [...found.folder.entries.values()].map(({ name, mode }) => ({
      name,
      isLink: mode === GitMode.link,
      isFolder: mode === GitMode.folder || mode === GitMode.submodule,
    }));
  }

  /** The submodules that a folder is in, or is the top of, outermost first. The folder need not exist. */
  async pinsAround(path: string): Promise<Pin[]> {
    const found = await this.find(path, path);
    if (found) return foldersDownTo(found.folder).flatMap(({ pin }) => pin ?? []);
    return isInside(path, this.repository.root) ? this.pinsAround(dirname(path)) : [];
  }

  private async find(path: string, file: string): Promise<Lookup | undefined> {
    if (!isInside(path, this.repository.root)) return undefined;
    const steps = this.repository.pathOf(path).split('/');
    const leaves = (): InputError => new InputError('is a symbolic link that leaves the repository', { file });
    let folder = await this.enter(undefined, this.top);
    let links = 0;
    for (let step = steps.shift(); step !== undefined; step = steps.shift()) {
      if (step === '' || step === '.') continue;
      if (step === '..') {
        if (!folder.parent) throw leaves();
        folder = folder.parent;
        continue;
      }
      const entry = folder.entries.get(step);
      if (!entry) return undefined;
      if (entry.mode === GitMode.link) {
        const target = (await folder.repository.blob(entry.id, file)).toString('utf8');
        if (isAbsolute(target)) throw leaves();
        if (++links > MAX_LINKS) throw new InputError('is a symbolic link that leads back to itself', { file });
        steps.unshift(...target.split('/'));
      } else if (entry.mode === GitMode.folder || entry.mode === GitMode.submodule)
        folder = await this.enter(folder, entry);
      else return steps.length ? undefined : { folder, file: entry };
    }
    return { folder };
  }

  private enter(parent: Folder | undefined, entry: FolderEntry): Promise<Folder> {
    const path = parent ? join(parent.path, entry.name) : this.repository.root;
    return remember(this.folders, path, async () => {
      const pin = parent && entry.mode === GitMode.submodule ? pinOf(parent, path, entry.id) : undefined;
      const { repository } = pin ?? parent ?? this;
      const entries = entry.entries ?? (await repository.entriesOf(entry.id));
      return { repository, path, parent, pin, entries: new Map(entries.map((one) => [one.name, one])) };
    });
  }
}

/** Outermost first. */
function foldersDownTo(folder: Folder): Folder[] {
  return [...(folder.parent ? foldersDownTo(folder.parent) : []), folder];
}

function pinOf(parent: Folder, path: string, commit: string): Pin {
  const top = foldersDownTo(parent).find(({ repository }) => repository === parent.repository);
  return openSubmodule(parent.repository, path, commit, top?.entries.get('.gitmodules')?.id);
}

async function attributesIn({ repository, path, entries }: Folder, file: string): Promise<Attributes> {
  const id = entries.get(ATTRIBUTES_FILE)?.id;
  return { folder: path, text: id ? (await repository.blob(id, file)).toString('utf8') : '' };
}

/** Folders for entries that are named by whole paths. */
function nestInFolders(entries: TreeEntry[]): FolderEntry[] {
  return [...groupBy(entries, ({ name }) => name.slice(0, name.indexOf('/') + 1))].flatMap(([prefix, group]) => {
    if (!prefix) return group;
    const inner = nestInFolders(group.map((entry) => ({ ...entry, name: entry.name.slice(prefix.length) })));
    return [{ mode: GitMode.folder, id: '', name: prefix.slice(0, -1), entries: inner }];
  });
}
