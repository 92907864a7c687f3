import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GitMode, Repository } from './repository.js';
import { isCheckedOut, openSubmodule, type Pin } from './submodules.js';

/**
 * Writes a commit into `folder`, as a repository of its own that borrows the objects. Unlike `git worktree`, this
 * leaves no trace in the original, runs no checkout hook, and keeps what a build does with git (`git config`, say) to the copy.
 */
export function checkOut({ repository, commit }: Pin, folder: string): void {
  mkdirSync(folder, { recursive: true });
  const copy = new Repository(folder);
  const own = join(folder, '.git');
  copy.demand(['init', '--quiet', '--template=', `--object-format=${commit.length > 40 ? 'sha256' : 'sha1'}`]);
  writeFileSync(join(own, 'objects', 'info', 'alternates'), `${repository.gitPath('objects')}\n`);
  const shallow = repository.gitPath('shallow');
  if (existsSync(shallow)) copyFileSync(shallow, join(own, 'shallow'));
  // Builds often take their version from `git describe`.
  const tags = repository.demand(['for-each-ref', '--format=%(objectname) %(refname)', 'refs/tags']);
  copy.demand(['update-ref', '--stdin'], { input: tags.replace(/^(\w+) (.+)$/gm, 'create $2 $1') + (tags && '\n') });
  copy.demand(['update-ref', '--no-deref', 'HEAD', commit]);

  // The original writes the files, since it has the filters and the remote to fetch missing content from.
  const whole = ['core.sparseCheckout', 'core.splitIndex', 'index.sparse'].flatMap((key) => ['-c', `${key}=false`]);
  repository.demand([...whole, 'read-tree', '--reset', '-u', commit], {
    cwd: folder,
    env: {
      GIT_DIR: repository.gitFolder(),
      GIT_WORK_TREE: folder,
      GIT_INDEX_FILE: join(own, 'index'),
      GIT_LFS_SKIP_SMUDGE: '0',
    },
  });

  const entries = copy.staged();
  const gitmodules = entries.find(({ name }) => name === '.gitmodules')?.id;
  for (const { mode, id, name } of entries) {
    const path = join(repository.root, name);
    // The work tree is built without a submodule that is not checked out, so the copy is too.
    if (mode !== GitMode.submodule || (!isCheckedOut(path) && repository.tracks(path))) continue;
    checkOut(openSubmodule(repository, path, id, gitmodules), join(folder, name));
  }
}
