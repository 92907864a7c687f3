import { join } from 'node:path';
import { unique } from '../../../support/collections.js';
import { type Repository, splitAtNul } from './repository.js';

export interface Revision {
  commit: string;
  /** A tag, or a short commit id with its subject. */
  name: string;
  /** What to call it in a file's name. */
  label: string;
  date: string;
}

/** Every name that a file has had, newest first. */
export function namesInHistory(repository: Repository, absolute: string): string[] {
  const options = ['--follow', '--name-only', '-z', '--format='];
  const log = repository.demand(['log', ...options, 'HEAD', '--', repository.pathOf(absolute)]);
  const names = splitAtNul(log)
    .map((name) => name.trim())
    .filter(Boolean);
  return unique([absolute, ...names.map((name) => join(repository.root, name))]);
}

function log(repository: Repository, args: string[], input?: string): (Revision & { tags: string[] })[] {
  const options = ['--topo-order', '--decorate-refs=refs/tags', '--format=%H%x00%h%x00%cs%x00%D%x00%s'];
  const lines = repository.demand(['log', ...options, ...args], { input }).split('\n');
  return lines.filter(Boolean).map((line) => {
    const [commit = '', short = '', date = '', decoration = '', subject = ''] = line.split('\0');
    const tags = decoration.split(', ').flatMap((ref) => (ref.startsWith('tag: ') ? [ref.slice('tag: '.length)] : []));
    return { commit, name: `${short} ${subject}`, label: short, date, tags: tags.sort() };
  });
}

/** The tags that HEAD descends from, newest first. */
export function taggedRevisions(repository: Repository, range: string): Revision[] {
  const tagged = log(repository, ['--simplify-by-decoration', range, '--']).filter(({ tags }) => tags.length);
  return tagged.map((revision) => ({ ...revision, name: revision.tags.join(', '), label: revision.tags[0] ?? '' }));
}

/** The commits of the main line that touched one of the files, or all of them without files, newest first. */
export function touchingRevisions(repository: Repository, range: string, files: string[]): Revision[] {
  const paths = files.map((file) => repository.pathOf(file) || '.');
  return log(repository, ['--first-parent', range, '--stdin'], pathsAsInput(paths));
}

/** For `--stdin`. A spec may have more files than a command line can name, above all on Windows. */
export function pathsAsInput(paths: readonly string[]): string {
  return `${['--', ...paths].join('\n')}\n`;
}

export function revisionAt(repository: Repository, revision: string, name: string): Revision {
  const commit = repository.commitOf(revision);
  return { commit, name, label: revision, date: log(repository, ['-1', commit, '--'])[0]?.date ?? '' };
}
