import type { Diff } from '../../diff/diff.js';
import { projectOf } from '../../load/sources/files.js';
import { Repository } from '../../load/sources/git/repository.js';
import { revisionAt } from '../../load/sources/git/revisions.js';
import { asRevisionPath } from '../../load/sources/origin.js';
import { isUrl } from './patterns.js';
/** The day of the tag that `--release` names, or else of the revision that the new version was read from. */
export function dateInGit(diff: Diff, release: string | undefined): string | undefined {
  const root = projectOf('.');
  if (!root) return undefined;
  const repository = new Repository(root);
  const { source = '' } = diff.new;
  const names = [release && `refs/tags/${release}`, isUrl(source) ? undefined : asRevisionPath(source)?.revision];
  const revision = names.find((name) => name && repository.has(name));
  return revision ? revisionAt(repository, revision, revision).date : undefined;
}
