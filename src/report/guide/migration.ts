import type { Replacement } from '../../compare/evidence/evidence.js';
import type { Diff } from '../../diff/diff.js';
import { groupsOf } from '../../diff/groups/groups.js';
import { type Change, isRule } from '../../rules/change.js';
import { code, type Line, literal, runsOf, say, separated } from '../../rules/text.js';
import { expectationOf, isRenaming } from '../../rules/wording.js';
import { count } from '../../rules/words.js';
import { sole, uniqueBy } from '../../support/collections.js';
import { canonical } from '../../support/json.js';
import { usageOfAll } from '../findings/findings.js';
import { type Block, type Item, type ProseFormat, renderProse } from '../notes/prose.js';
import { requireDiff } from '../notes/saved-diff.js';
import { titleOf, versionsOf } from '../report.js';
import { tellBundle } from '../telling/bundles.js';
import { plainText } from '../telling/line.js';
import { acceptanceNotes, tellGroup } from '../telling/tell.js';
import { otherEndpoints } from './other-endpoints.js';
import { samplesOf } from './step-samples.js';
import { concerns, type Step, stepsOf, type Urgency } from './steps.js';
import { stepTitle } from './titles.js';

export interface MigrationOptions {
  /** Shows a request or response before and after each step. On unless set to false. */
  includeExamples?: boolean;
  format?: ProseFormat;
}

const GUIDE_SECTIONS: { urgency: Urgency; heading: string; lead?: string }[] = [
  { urgency: 'required', heading: 'Required changes' },
  { urgency: 'advised', heading: 'Changes to check' },
  {
    urgency: 'new-values',
    heading: 'New values to expect',
    lead: 'A client that passes over values and fields that it does not know can skip these steps.',
  },
];

/** What a client must do to move to the new version, step by step. */
export class MigrationGenerator {
  constructor(private readonly options: MigrationOptions = {}) {}

  generate(saved: Diff): string {
    const diff = requireDiff(saved);
    const steps = stepsOf(diff);
    const blocks: Block[] = [
      {
        heading: `Migration Guide: ${diff.old.version === diff.new.version ? titleOf(diff) : versionsOf(diff)}`,
        level: 1,
      },
      { paragraph: introduction(diff, steps) },
    ];
    let number = 0;
    for (const { urgency, heading, lead } of GUIDE_SECTIONS) {
      const own = steps.filter((step) => step.urgency === urgency);
      if (own.length) blocks.push({ heading, level: 2 }, ...(lead ? [{ paragraph: [lead] }] : []));
      for (const step of own) {
        blocks.push({ heading: [`${++number}. `, ...stepTitle(step, diff)], level: 3 }, ...explain(step, diff));
        if (this.options.includeExamples !== false) blocks.push(...samplesOf(step, diff));
      }
    }
    return renderProse([...blocks, ...upcomingRemovals(diff)], this.options.format ?? 'markdown');
  }
}

function introduction({ changes, traffic }: Diff, steps: Step[]): Line {
  if (changes.length === 0) return ['No changes: there is nothing to migrate.'];
  const client = traffic?.client;
  const calls = count(traffic?.matched ?? 0, 'recorded call');
  if (steps.length === 0) {
    return client === undefined
      ? ['No breaking changes: existing clients keep working, and there is nothing to migrate.']
      : [`No breaking change touches the ${calls} of `, code(client), ': there is nothing to migrate.'];
  }
  const required = steps.filter(({ urgency }) => urgency === 'required').length;
  const advised = steps.length - required;
  const must = `${count(required, 'step')} ${required === 1 ? 'is' : 'are'} required${client === undefined ? ' if you use the endpoints named' : ''}.`;
  const may = `${count(advised, required ? 'more step' : 'step')} ${advised === 1 ? 'depends' : 'depend'} on how your client is written.`;
  const counts = [required ? must : [], advised ? may : []].flat().join(' ');
  return client === undefined
    ? [counts]
    : [`These are the steps that touch the ${calls} of `, code(client), `. ${counts}`];
}

/** What changed and where, what to use instead, the team's own note, and whom it touches. */
function explain({ bundle, changes, alarms }: Step, diff: Diff): Block[] {
  const telling = tellBundle(bundle, { ...diff, isExhaustive: true });
  const { text, details, reach } = telling;
  const stop = /[.!?…]$/.test(plainText(text)) ? '' : '.';
  const usage = usageOfAll(alarms);
  const paragraphs = (lines: (Line | undefined)[]): Block[] =>
    lines.flatMap((line) => (line?.length ? [{ paragraph: line }] : []));
  return [
    { paragraph: [...text, stop] },
    ...(details.length ? [{ list: details }] : []),
    ...paragraphs([whatItTakes(alarms), ...replacementsIn(alarms), ...notesOn(changes), reach]),
    ...otherEndpoints(alarms, telling, diff),
    ...paragraphs([usage ? [`${usage}.`] : undefined]),
  ];
}

/** What a field or parameter that must now be sent takes, if the step is about one. */
function whatItTakes(alarms: Change[]): Line | undefined {
  const expectation = sole(uniqueBy(alarms.map(expectationOf), canonical));
  if (!expectation) return undefined;
  return 'values' in expectation ? say`It takes ${expectation.values}.` : say`Its type is ${expectation.type}.`;
}

/** An endpoint's successor and a new name stand in the telling already. */
function replacementsIn(alarms: Change[]): Line[] {
  const changes = alarms.filter((change) => change.subject.kind !== 'endpoint' && !isRenaming(change));
  const all = (key: 'replacements' | 'guesses'): Replacement[] =>
    uniqueBy(
      changes.flatMap((change) => change[key] ?? []),
      canonical,
    );
  const sentences = [
    ...all('replacements').map((swap) => say`Use ${literal(swap.new)} instead of ${literal(swap.old)}.`),
    ...all('guesses').map((swap) => say`${literal(swap.new)} is new, and may replace ${literal(swap.old)}.`),
  ];
  return runsOf(sentences).map((run) => separated(run, ' '));
}

function notesOn(changes: Change[]): Line[] {
  return acceptanceNotes(changes).map((note) => [{ strong: 'Note:' }, ' ', ...note]);
}

function upcomingRemovals(diff: Diff): Block[] {
  const isLibrary = Object.keys(diff.endpoints).length === 0;
  const announced = diff.changes.filter(
    (change) => isRule(change, 'deprecated') && (change.endpoints.length > 0 || isLibrary) && concerns(change, diff),
  );
  const items = groupsOf(announced).map((changes): Item => {
    const { text, details } = tellGroup(changes, diff);
    const usage = usageOfAll(changes);
    return { line: text, items: [...details, ...notesOn(changes), ...(usage ? [[usage]] : [])] };
  });
  const earlier = diff.sunsets.map(({ description, date }): Line => [`Stop using ${description} before ${date}.`]);
  const list = [...items, ...earlier];
  const lead: Line = ['These are deprecated. They still work, and a later version may remove them.'];
  return list.length ? [{ heading: 'Upcoming removals', level: 2 }, { paragraph: lead }, { list }] : [];
}
