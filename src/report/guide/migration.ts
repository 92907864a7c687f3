import type { Diff } from '../../diff/diff.js';
import { type Change, isBreaking } from '../../rules/change.js';
import { count } from '../../rules/words.js';
import { groupBy, unique, uniqueBy } from '../../support/collections.js';
import { type Block, type Line, type ProseFormat, renderProse } from '../notes/prose.js';
import { requireDiff } from '../notes/saved-diff.js';
import { reachOf, titleOf, versionsOf } from '../report.js';
import { exampleDiff } from './sample-text.js';

export interface MigrationOptions {
  /** Shows a request or response before and after each step. On unless set to false. */
  includeExamples?: boolean;
  format?: ProseFormat;
}

const MAX_EXAMPLES_A_STEP = 3;

/** What a client must do to move to the new version, step by step. */
export class MigrationGenerator {
  constructor(private readonly options: MigrationOptions = {}) {}

  generate(saved: Diff): string {
    const diff = requireDiff(saved);
    const steps = [...groupBy(diff.changes.filter(isBreaking), stepKey).values()];
    const required = steps.filter((step) => step[0]?.severity === 'error');
    const advised = steps.filter((step) => !required.includes(step));
    const blocks: Block[] = [
      {
        heading: `Migration Guide: ${diff.old.version === diff.new.version ? titleOf(diff) : versionsOf(diff)}`,
        level: 1,
      },
      { paragraph: [introduction(diff, required.length, advised.length)] },
      ...this.section('Required changes', required, 0, diff),
      ...this.section('Changes to check', advised, required.length, diff),
      ...upcomingRemovals(diff),
    ];
    return renderProse(blocks, this.options.format ?? 'markdown');
  }

  private section(heading: string, steps: Change[][], offset: number, diff: Diff): Block[] {
    const blocks = steps.flatMap((step, index) => [
      ...stepBlocks(step, offset + index + 1),
      ...(this.options.includeExamples === false ? [] : exampleBlocks(step, diff)),
    ]);
    return steps.length ? [{ heading, level: 2 }, ...blocks] : [];
  }
}

function introduction(diff: Diff, required: number, advised: number): string {
  if (diff.changes.length === 0) return 'No changes: there is nothing to migrate.';
  if (required + advised === 0)
    return 'No breaking changes: existing clients keep working, and there is nothing to migrate.';
  const must = `${count(required, 'step')} ${required === 1 ? 'is' : 'are'} required if you use the endpoints named.`;
  const may = `${count(advised, required ? 'more step' : 'step')} ${advised === 1 ? 'depends' : 'depend'} on how your client is written.`;
  return [required ? must : [], advised ? may : []].flat().join(' ');
}

/** Edits to one named schema share a step, and so do edits to the request or response of the same endpoints. */
function stepKey(change: Change): string {
  const { side, bothSides, subject, endpoints, id } = change;
  if (!side || subject.kind === 'endpoint' || subject.kind === 'api') return id;
  return subject.schema === undefined
    ? `${side} ${endpoints.toSorted()}`
    : `${bothSides ? 'both' : side} schema ${subject.schema}`;
}

function stepTitle([first, ...others]: Change[]): string {
  const { side, bothSides, subject, endpoints, advice, description } = first as Change;
  if (others.length === 0) return advice ?? description;
  const owner = subject.schema ?? (endpoints.length === 1 ? endpoints[0] : undefined);
  if (bothSides) return `Update your use of ${owner ?? 'these endpoints'}`;
  const noun = subject.via ? `${subject.via} ${side === 'request' ? 'replies' : 'payloads'}` : `${side}s`;
  const messages = owner ? `${owner} ${noun}` : `the ${noun} of ${count(endpoints.length, 'endpoint')}`;
  return side === 'request' ? `Update ${messages}` : `Update how you read ${messages}`;
}

/** A title longer than this reads better as the first sentence of its step. */
const MAX_TITLE_CHARS = 140;

function stepBlocks(step: Change[], number: number): Block[] {
  const [first] = step as [Change];
  const title = stepTitle(step);
  const isLong = title.length > MAX_TITLE_CHARS;
  const blocks: Block[] = [{ heading: `${number}. ${isLong ? stepTitle([first, first]) : title}`, level: 3 }];
  if (step.length > 1 || isLong) {
    const isMixed = step.some((change) => change.severity !== first.severity);
    const itemOf = ({ advice, description, severity }: Change): Line => [
      `${advice ?? description}${isMixed && severity === 'warning' ? ' (if it affects you)' : ''}.`,
    ];
    blocks.push({ list: step.map(itemOf) });
  } else {
    blocks.push({ paragraph: [`${first.headline ?? first.description}. ${first.reason ?? ''}`.trim()] });
  }
  const endpoints = unique(step.flatMap((change) => change.endpoints));
  const isInTitle =
    endpoints.length === 1 && !isLong && (first.headline !== undefined || (step.length > 1 && !first.subject.schema));
  if (endpoints.length && !isInTitle) blocks.push({ paragraph: [`Affects ${reachOf({ endpoints })}.`] });
  return blocks;
}

function exampleBlocks(step: Change[], diff: Diff): Block[] {
  const examples = step.flatMap(({ example }) => {
    const lines = example && exampleDiff(example);
    return example && lines?.some((line) => /^[+-]/.test(line)) ? [{ example, lines }] : [];
  });
  // Each example is valid in both versions, so it also shows the step's other required edits; one of those may say it all.
  const editsOf = (lines: string[]): string[] => lines.filter((line) => /^[+-]/.test(line));
  const distinct = uniqueBy(examples, ({ lines }) => editsOf(lines).join('\n'))
    .filter(
      ({ lines }, _, all) =>
        !all.some(
          (other) =>
            other.lines !== lines &&
            editsOf(lines).every((line) => other.lines.includes(line)) &&
            editsOf(other.lines).length > editsOf(lines).length,
        ),
    )
    .slice(0, MAX_EXAMPLES_A_STEP);
  return distinct.flatMap(({ example: { endpoint, after }, lines }): Block[] => {
    const message = after.url
      ? 'Request to'
      : diff.endpoints[endpoint]?.webhook || !after.status
        ? 'Payload of'
        : `Response ${after.status} of`;
    return [
      { paragraph: [`${endpoint ? `${message} ${endpoint}` : 'Payload'}, before (-) and after (+):`] },
      { diff: lines },
    ];
  });
}

function upcomingRemovals(diff: Diff): Block[] {
  const isLibrary = Object.keys(diff.endpoints).length === 0;
  const announced = diff.changes.filter(
    ({ rule, endpoints }) => rule === 'deprecated' && (endpoints.length > 0 || isLibrary),
  );
  const lines = announced.map((change): Line => {
    const where = change.headline || change.endpoints.length === 0 ? '' : ` Affects ${reachOf(change)}.`;
    return [`${change.advice ?? change.description}.${where}`];
  });
  const earlier = diff.sunsets.map(({ description, date }): Line => [`Stop using ${description} before ${date}.`]);
  const list = [...lines, ...earlier];
  const lead: Line = ['These are deprecated. They still work, and a later version may remove them.'];
  return list.length ? [{ heading: 'Upcoming removals', level: 2 }, { paragraph: lead }, { list }] : [];
}
