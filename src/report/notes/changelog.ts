import type { Diff } from '../../diff/diff.js';
import { type Change, isBreaking } from '../../rules/change.js';
import { count, listOf, NAMED_IN_A_SENTENCE } from '../../rules/words.js';
import { byText, groupBy, unique } from '../../support/collections.js';
import { reachOf, titleOf } from '../report.js';
import { type Block, type Line, type ProseFormat, renderProse } from './prose.js';
import { requireDiff } from './saved-diff.js';

export interface ChangelogOptions {
  /** Groups each section under the API's tags. */
  groupByTag?: boolean;
  format?: ProseFormat;
  /** The heading, in place of the title and versions. */
  release?: string;
}

const SECTIONS = ['Breaking Changes', 'Additions', 'Deprecations', 'Other Changes'] as const;
const MAX_LISTED_VALUES = 100;
const SEVERAL_TAGS = 'Across the API';
const UNTAGGED = 'General';

/** Release notes for the people who call the API. */
export class ChangelogGenerator {
  constructor(private readonly options: ChangelogOptions = {}) {}

  generate(diff: Diff): string {
    const { format = 'markdown' } = this.options;
    // In Markdown a release is a section of a longer file; in HTML it is the page.
    return renderProse(releaseBlocks(requireDiff(diff), this.options, format === 'html' ? 1 : 2), format);
  }
}

/** @internal */
export function releaseBlocks(diff: Diff, { groupByTag, release }: ChangelogOptions, level: number): Block[] {
  const blocks: Block[] = [{ heading: release ?? titleOf(diff), level }, { paragraph: [diff.summary] }];
  const sections = groupBy(withoutEchoes(diff.changes), sectionOf);
  for (const section of SECTIONS) {
    const changes = sections.get(section);
    if (!changes) continue;
    blocks.push({ heading: section, level: level + 1 });
    const groups = [...groupBy(changes, (change) => (groupByTag ? tagOf(change, diff) : ''))];
    const isCatchAll = (tag: string): number => Number(tag === SEVERAL_TAGS || tag === UNTAGGED);
    for (const [tag, members] of groups.sort(
      ([a], [b]) => isCatchAll(a) - isCatchAll(b) || byText(a.toLowerCase(), b.toLowerCase()),
    )) {
      if (groupByTag) blocks.push({ heading: tag, level: level + 2 });
      blocks.push({ list: members.map((change) => entryOf(change, diff)) });
    }
  }
  const folded = sections.get(undefined);
  if (folded) blocks.push({ heading: 'Documentation', level: level + 1 }, { paragraph: [foldedCount(folded)] });
  return blocks;
}

/** An edit that breaks one side of a shared schema is told once, as the break. */
function withoutEchoes(changes: readonly Change[]): Change[] {
  const keyOf = ({ rule, subject, location }: Change): string =>
    JSON.stringify([rule, subject.name, location.old, location.new]);
  return [
    ...groupBy(changes, (change) => (change.side && change.subject.schema ? keyOf(change) : change)).values(),
  ].flatMap((sides) => {
    const [worst] = sides as [Change];
    const milder = sides.filter((change) => !isBreaking(change) && change.side !== worst.side);
    return sides.filter((change) => !milder.includes(change));
  });
}

function sectionOf(change: Change): (typeof SECTIONS)[number] | undefined {
  const { scope, rule, type, endpoints, subject } = change;
  if (isBreaking(change)) return 'Breaking Changes';
  const isUnused = endpoints.length === 0 && subject.kind === 'component' && rule !== 'component-renamed';
  if (scope === 'docs' || scope === 'extension' || isUnused || rule === 'type-spelled-out') return undefined;
  if (rule === 'deprecated' || rule === 'sunset-changed') return 'Deprecations';
  return type === 'added' ? 'Additions' : 'Other Changes';
}

function tagOf({ endpoints }: Change, diff: Diff): string {
  const tags = unique(endpoints.map((label) => diff.endpoints[label]?.tags[0] ?? UNTAGGED));
  return tags.length > 1 ? SEVERAL_TAGS : (tags[0] ?? UNTAGGED);
}

function entryOf(change: Change, diff: Diff): Line {
  const { endpoints, subject, rule, details } = change;
  const [first = ''] = endpoints;
  const summary =
    rule === 'endpoint-added' || rule === 'webhook-added' ? diff.endpoints[first]?.summary?.trim() : undefined;
  const replacement = subject.kind === 'endpoint' && details?.replacement ? `; use ${details.replacement} instead` : '';
  const caveat = change.severity === 'warning' ? ' (possibly breaking)' : '';
  const sentence = `${change.headline ?? change.description}${summary ? `: ${summary.replace(/\s+/g, ' ')}` : ''}${replacement}${caveat}`;
  const others =
    endpoints.length > 1 && subject.kind !== 'api'
      ? [`Also affects ${reachOf({ endpoints: endpoints.slice(1) }, 2)}`]
      : [];
  const more = [...fullLists(change), ...others];
  const text = more.length ? `${[sentence, ...more].join('. ')}.` : sentence;
  return endpoints.length === 0 || subject.kind === 'api' ? [text] : [{ strong: first }, ` — ${text}`];
}

/** A description names only the first few of many values, and consumers need them all. */
function fullLists({ rule, details }: Change): string[] {
  const show = (value: unknown): string => (rule.startsWith('enum') ? JSON.stringify(value) : String(value));
  return Object.entries({ Added: details?.added, Removed: details?.removed }).flatMap(([label, values = []]) =>
    values.length > NAMED_IN_A_SENTENCE + 1 ? [`${label}: ${listOf(values.map(show), MAX_LISTED_VALUES)}`] : [],
  );
}

function foldedCount(changes: Change[]): string {
  const nounOf = ({ rule, scope }: Change): string => {
    if (rule === 'description-changed' || rule === 'example-changed')
      return rule === 'example-changed' ? 'example' : 'description';
    return scope === 'extension' ? 'vendor extension' : 'other detail';
  };
  const counts = [...groupBy(changes, nounOf)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([noun, group]) => count(group.length, noun));
  return `Updated ${listOf(counts, counts.length)}.`;
}
