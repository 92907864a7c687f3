import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { projectOf } from '../../load/sources/files.js';
import type { Repository } from '../../load/sources/git/repository.js';
import { asRevisionPath } from '../../load/sources/origin.js';
import { count, listOf } from '../../rules/words.js';
import type { Both } from '../../support/both.js';
import { InputError } from '../../support/errors.js';
import { NearMiss } from '../near-miss.js';
import { hasSpecExtension, isFolder, isGlob, isUrl } from './patterns.js';
import { type ApiVersions, type InputSettings, type Revisions, specTitle } from './sources.js';

const MAX_NAMED_SPECS = 3;

/** What the arguments, the config and the repository say is to be compared. */
export type ComparisonTarget = { pair: Both<string> } | SpecsInGit;

interface SpecsInGit {
  /** Files, folders and globs. */
  specs: string[];
  revisions: Revisions;
  /** Whether the user left it to specdelta to find the specs or the base. */
  isInferred: boolean;
  /** What the user may not expect of the revisions, which may depend on whether any change was found. */
  remark?(hasChanges: boolean): string | undefined;
}

export async function findTarget(
  args: string[],
  baseFlag: string | undefined,
  settings: InputSettings,
): Promise<ComparisonTarget> {
  const ranges = args.flatMap((arg) => asRange(arg) ?? []);
  const named = args.filter((arg) => !asRange(arg));
  const [range] = ranges;
  if (ranges.length > 1 || (range && baseFlag !== undefined))
    throw new InputError('name the revisions once: either as one A..B, or with --base');
  if (baseFlag !== undefined) refuseOtherBase(baseFlag);
  else if (!range) {
    await refuseRevisions(named);
    if (isOldAndNew(named, settings)) return { pair: named };
  }
  const specs = named.length ? named : (settings.specs ?? ['.']);
  const isSearched = named.length === 0 || named.some(isFolder);
  const base = baseFlag ?? settings.base;
  if (!range && base !== undefined)
    return { specs, revisions: { base, exactBase: settings.exactBase }, isInferred: isSearched };

  const repository = await repositoryFor(specs, args);
  if (range) {
    const remark = range.exactBase ? remarkOnRange(range, repository) : undefined;
    return { specs, revisions: range, isInferred: isSearched || remark !== undefined, remark: () => remark };
  }
  const branch = (await import('./default-branch.js')).defaultBranchOf(repository);
  const remark = (hasChanges: boolean): string | undefined =>
    hasChanges ? undefined : remarkOnDefault(branch, repository);
  return { specs, revisions: { base: branch }, isInferred: true, remark };
}

/** `A..B` is two revisions, and `A...B` starts where B left A, as in `git diff`. An empty side is HEAD. */
export function asRange(arg: string): Required<Revisions> | undefined {
  const [, base, dots, tip] = /^([^:*?[]*?)(?<!\/)(\.\.\.?)(?![./])([^:*?[]*)$/.exec(arg) ?? [];
  if (!(base || tip) || hasSpecExtension(arg) || existsSync(arg)) return undefined;
  return { base: base || 'HEAD', tip: tip || 'HEAD', exactBase: dots === '..' };
}

/** Two specs are OLD and NEW even if the config has a base, unless a flag rules that out. */
function isOldAndNew(named: string[], { generate, compose, base }: InputSettings): named is [string, string] {
  const areComposed = compose && base !== undefined && !named.some(isGlob);
  return named.length === 2 && generate === undefined && !areComposed;
}

async function repositoryFor(specs: string[], args: string[]): Promise<Repository> {
  const { folderOf } = await import('./places.js');
  const [first = '.'] = specs;
  const inGit = isUrl(first) ? undefined : asRevisionPath(first);
  if (inGit && args.length === 1)
    throw new NearMiss('name two specs, OLD and NEW', (words) =>
      words.flatMap((word) => (word === first ? [word, inGit.path] : word)),
    );
  if (specs.some((spec) => spec === '-' || isUrl(spec)) || inGit)
    throw new InputError('name two specs, OLD and NEW: only a file in a repository has earlier versions');
  const root = projectOf(folderOf(first));
  if (!root) {
    const quote = args.length > 2 ? '; quote a glob, so that the shell leaves it whole' : '';
    throw new InputError(
      `${first === '.' ? 'the current folder' : first} is not in a git repository: name two specs, OLD and NEW${quote}`,
    );
  }
  return new (await import('../../load/sources/git/repository.js')).Repository(root);
}

function refuseOtherBase(base: string): void {
  if (base.trim() === '')
    throw new InputError('--base is empty. If a variable stands for it, that variable is not set');
  if (asRange(base))
    throw new NearMiss('--base takes one revision, and A..B goes without it', (words) =>
      words.filter((word) => word !== '--base').map((word) => word.replace(/^--base=/, '')),
    );
}

/** `diff main HEAD` and `check v1.0.0` name revisions where specs belong. */
async function refuseRevisions(args: string[]): Promise<void> {
  const unknown = args.filter((arg) => !existsSync(arg) && !hasSpecExtension(arg) && !/^-$|:/.test(arg));
  const root = unknown.length ? projectOf('.') : undefined;
  if (!root) return;
  const repository = new (await import('../../load/sources/git/repository.js')).Repository(root);
  const [base, tip] = unknown.filter((arg) => repository.has(arg));
  if (base === undefined) return;
  const reason = tip ? `${base} and ${tip} are git revisions, not specs` : `${base} is a git revision, not a spec`;
  const meant = tip ? [`${base}..${tip}`] : ['--base', base];
  throw new NearMiss(reason, (words) => {
    const start = words.indexOf(base);
    return words.flatMap((word, index) => (index === start ? meant : word === tip ? [] : word));
  });
}

function remarkOnRange({ base, tip }: Required<Revisions>, repository: Repository): string | undefined {
  const isAhead = (one: string, other: string): boolean =>
    repository.ask('merge-base', '--is-ancestor', one, other) === undefined;
  const hasDiverged = repository.has(base) && repository.has(tip) && isAhead(base, tip) && isAhead(tip, base);
  return hasDiverged ? `What only ${base} has counts as removed; ${base}...${tip} leaves that out.` : undefined;
}

function remarkOnDefault(branch: string, repository: Repository): string | undefined {
  if (branch === 'HEAD' || repository.ask('merge-base', '--is-ancestor', 'HEAD', branch) === undefined)
    return undefined;
  const tag = repository.ask('describe', '--tags', '--abbrev=0', 'HEAD^');
  return `No commit is ahead of it, so only uncommitted edits count${tag ? `; for a release, give ${tag}..HEAD` : ''}.`;
}

/** One line on what was compared, unless the user named all of it. */
export function describeInferred(
  target: ComparisonTarget,
  all: readonly ApiVersions[],
  hasChanges: boolean,
): string | undefined {
  if ('pair' in target) {
    const [old, next] = target.pair;
    // A shell may have made the two of one glob, which the user meant as two APIs.
    const mayBeTwoApis = target.pair.some(isFolder) || (target.pair.every(isInRepository) && all.some(hasOtherTitle));
    return mayBeTwoApis
      ? `Comparing ${old} as the old version with ${next} as the new. To compare each with its past, add --base.`
      : undefined;
  }
  if (!target.isInferred) return undefined;
  const { base, tip } = target.revisions;
  const names = all.flatMap(({ paths, next }) => paths.slice(0, next.length));
  const specs = names.length > 1 ? `${count(names.length, 'spec')} (${listOf(names, MAX_NAMED_SPECS)})` : names[0];
  return `Comparing ${specs}${tip ? ` at ${tip}` : ''} with ${base}. ${target.remark?.(hasChanges) ?? ''}`.trim();
}

function isInRepository(file: string): boolean {
  return existsSync(file) && projectOf(dirname(file)) !== undefined;
}

function hasOtherTitle({ old: [old], next: [next] }: ApiVersions): boolean {
  return Boolean(old && next && specTitle(old) !== specTitle(next));
}
