import { remember } from '../../../support/collections.js';
import { workTreeOf } from '../files.js';
import { NoGitError } from './command.js';
import { Repository } from './repository.js';
import { Snapshot } from './snapshot.js';

/** Finds what belongs to a work tree but is not on disk, so that it is not taken for deleted. */
export class FilesNotOnDisk {
  private readonly snapshots = new Map<string, Snapshot | null>();

  /** Undefined if git can open no repository there, as in a copied folder. */
  around(folder: string): Snapshot | undefined {
    const root = workTreeOf(folder);
    return (root && remember(this.snapshots, root, () => indexSnapshot(new Repository(root)))) || undefined;
  }
}

function indexSnapshot(repository: Repository): Snapshot | null {
  try {
    return repository.ask('rev-parse', '--git-dir') ? Snapshot.notOnDisk(repository) : null;
  } catch (error) {
    if (error instanceof NoGitError) return null;
    throw error;
  }
}
