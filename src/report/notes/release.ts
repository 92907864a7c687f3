import type { Diff } from '../../diff/diff.js';
import { groupsOf } from '../../diff/groups/groups.js';
import { count, listOf } from '../../rules/words.js';
import { groupBy } from '../../support/collections.js';
import { titleOf } from '../report.js';
import { type Entry, entriesOf, SECTIONS, type SectionKey } from './entries.js';
import type { Block } from './prose.js';
import { byTag, tagOf } from './tags.js';

export interface ReleaseOptions {
  /** Groups each section under the API's tags, or without tags by resource. */
  groupByTag?: boolean;
  /** The heading, in place of the title and versions. */
  release?: string;
}

/** A release's notes, before they are written in some format. */
export interface Outline {
  title: string;
  summary: string;
  sections: { key: SectionKey; entries: (Entry & { tag: string })[] }[];
}

const INTRODUCTIONS: Partial<Record<SectionKey, string>> = {
  'possibly-breaking': 'These matter only to clients that use what changed.',
  'new-values': 'These matter only to clients that fail on a value or field that they do not know.',
  corrections: 'The API has not changed here. Its description was wrong, and now reads as follows.',
};

const COUNTED: Partial<Record<SectionKey, string>> = {
  breaking: 'breaking change',
  'possibly-breaking': 'possibly breaking change',
  'new-values': 'possibly breaking change',
  additions: 'addition',
  deprecations: 'deprecation',
  other: 'other change',
  corrections: 'correction',
};

export function outlineOf(diff: Diff, { groupByTag, release }: ReleaseOptions): Outline {
  const entries = entriesOf(diff.changes, diff).map((entry) => ({ ...entry, tag: tagOf(entry.changes, diff) }));
  if (groupByTag) entries.sort((a, b) => byTag(a.tag, b.tag));
  const bySection = groupBy(entries, ({ section }) => section);
  const sections = (Object.keys(SECTIONS) as SectionKey[]).flatMap((key) => {
    const members = bySection.get(key);
    return members ? [{ key, entries: members }] : [];
  });
  return { title: release ?? titleOf(diff), summary: summaryOf(sections), sections };
}

/** It counts edits, as the terminal does. One entry may tell several. */
function summaryOf(sections: Outline['sections']): string {
  const byNoun = groupBy(
    sections.flatMap(({ entries }) => entries),
    ({ section }) => COUNTED[section],
  );
  const counts = [...byNoun].flatMap(([noun, entries]) =>
    noun ? count(groupsOf(entries.flatMap(({ changes }) => changes)).length, noun) : [],
  );
  if (counts.length) return `${listOf(counts, counts.length)}.`;
  return sections.length ? 'Only the documentation changed.' : 'No changes.';
}

export function blocksOf({ title, summary, sections }: Outline, level: number, groupByTag?: boolean): Block[] {
  const blocks: Block[] = [{ heading: title, level }, { paragraph: [summary] }];
  for (const { key, entries } of sections) {
    const introduction = INTRODUCTIONS[key];
    blocks.push({ heading: SECTIONS[key], level: level + 1 }, ...(introduction ? [{ paragraph: [introduction] }] : []));
    if (key === 'documentation') {
      blocks.push(...entries.map(({ line }) => ({ paragraph: line })));
      continue;
    }
    for (const [tag, members] of groupBy(entries, (entry) => (groupByTag ? entry.tag : undefined))) {
      if (tag !== undefined) blocks.push({ heading: tag, level: level + 2 });
      blocks.push({
        list: members.map(({ line, details, changes }) => ({ line, items: details, id: changes[0]?.id })),
      });
    }
  }
  return blocks;
}
