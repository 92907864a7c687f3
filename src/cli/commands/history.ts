import type { Diff } from '../../diff/diff.js';
import { Differ } from '../../diff/differ.js';
import type { Revision } from '../../load/sources/git/revisions.js';
import { unique } from '../../support/collections.js';
import { InputError } from '../../support/errors.js';
import { withAcceptances } from '../config/acceptances.js';
import { prunedSince } from '../config/pruned.js';
import { settingsFor } from '../config/settings.js';
import { type RevisionFlags, readAt, revisionRangeOf } from '../inputs/past.js';
import { isFolder } from '../inputs/patterns.js';
import type { NamedSpec } from '../inputs/places.js';
import { specsInWorkTree } from '../inputs/search.js';
import { type InputSettings, specsOrNone } from '../inputs/sources.js';
import { asRange } from '../inputs/targets.js';
import type { Timeline } from '../inputs/timeline.js';
import { Exit, type ExitCode, emit, printNotices } from '../io.js';
import { NearMiss } from '../near-miss.js';
import { type HistoryNotesFlags, type Release, writeHistory } from './history-notes.js';

export interface HistoryFlags extends HistoryNotesFlags, RevisionFlags {}

interface SpecsAtRevision {
  revision: Revision;
  specs: NamedSpec[];
}

const COMPOSE = 'add --compose to take several as one API';

export async function runHistory(args: string[], flags: HistoryFlags): Promise<ExitCode> {
  const range = args.find(asRange);
  if (range)
    throw new NearMiss('history takes no A..B, and always ends at HEAD', (words) =>
      words.flatMap((word) => (word === range ? ['--since', asRange(range)?.base ?? ''] : word)),
    );
  const settings = await settingsFor(flags);
  // A glob of the config must be expanded in each revision, and a generated spec is not there yet.
  const configured = args.length || settings.specs?.some(isFolder) ? undefined : settings.specs;
  const inputs = configured ?? (await specsInWorkTree(args, flags));
  if (inputs.length > 1 && !flags.compose) throw new InputError(`name one spec, or ${COMPOSE}`);
  const { timeline, revisions, start, unreleased } = await revisionRangeOf(inputs, settings);
  if (timeline.repository.isShallow())
    printNotices([
      { message: 'This is a shallow clone, so the history may be cut short; run "git fetch --unshallow --tags"' },
    ]);

  const releases: Release[] = [];
  const found = new Set<string>();
  let previous: SpecsAtRevision | undefined;
  for (const revision of revisions) {
    const { name, commit } = revision;
    const release = { name, commit, date: revision === unreleased ? undefined : revision.date };
    const specs = await readAt(timeline, revision);
    if (specs instanceof InputError) {
      printNotices([{ message: `${revision.label} is skipped: ${specs.message}` }]);
      releases.push({ ...release, fault: specs.message });
      continue;
    }
    if (specs.length === 0) continue;
    if (specs.length > 1 && !flags.compose)
      throw new InputError(`matches ${specs.length} specs: ${COMPOSE}`, { file: inputs[0] });
    for (const name of specs.flatMap((spec) => spec.inputs)) found.add(name);
    if (previous) {
      // Each release is judged on its own day, as the gate would have judged it.
      const diff = await compareReleases(previous, { revision, specs }, timeline, {
        ...settings,
        date: flags.date ?? revision.date,
      });
      const isTag = !flags.commits && revision !== unreleased;
      if (diff.changes.length || isTag) releases.push({ ...release, diff });
    } else if (revision !== start) releases.push(release);
    previous = { revision, specs };
  }
  const absent = inputs.find((_, index) => !timeline.subjects[index]?.some((name) => found.has(name)));
  if (absent !== undefined && !releases.some(({ fault }) => fault))
    throw new InputError('is in none of the revisions', { file: absent });
  emit(await writeHistory(releases.reverse(), timeline, settings), settings.output);
  return Exit.fine;
}

async function compareReleases(
  old: SpecsAtRevision,
  next: SpecsAtRevision,
  timeline: Timeline,
  settings: InputSettings,
): Promise<Diff> {
  const versions = [...next.specs, ...old.specs];
  const paths = unique([...versions.map(({ name }) => name), ...timeline.subjects.flat()]);
  const tip = next.revision.commit;
  const entries = [...(settings.accepted ?? []), ...(await prunedSince(timeline.repository, tip, settings))];
  const { diff } = await withAcceptances(
    (accepted) =>
      new Differ({ ...settings, accepted, evidence: 'none' }).analyse(specsOrNone(old.specs), specsOrNone(next.specs)),
    { paths, base: { ...timeline.baseAt(old.revision.commit, versions), tip } },
    { ...settings, accepted: entries },
  );
  return diff;
}
