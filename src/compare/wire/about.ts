import type { Cursor } from '../../load/cursor.js';
import { mentions, sentencesOf } from '../evidence/pointers.js';
import type { Fact } from '../fact.js';

const MAX_SOURCE_CHARS = 3000;
const MAX_WRAPPERS = 3;
const MAX_REASON_SENTENCES = 2;
const REASON_KEY = /^x-deprecat(ed|ion)[-_]?(reason|message|description|note|notice)?$/i;
const HINTS_AT_RETIRING =
  /deprecat|obsolete|\binstead\b|in favou?r of|replaced|superseded|sunset|closing down|retir|will be removed|no longer/i;
/** Unlike "the deprecated mode", these are about the thing itself. */
const ANNOUNCING = /^\W*deprecat|\b(is|are|been|be|now) deprecated|\binstead\b|will be removed/i;
/** What Google's descriptions put before the first sentence. */
const LABEL = /^\W*(optional|required|output only|input only|immutable|read-?only|deprecated)\W*$/i;
/** Abbreviations, whose full stop ends no sentence. */
const UNFINISHED = /\b(e\.g|i\.e|vs|approx|incl|[A-Z]\.[A-Z])\.$/;

/** The author's own words: the first sentence on a new field or parameter, or why something is deprecated or went. */
export function aboutOf(fact: Fact): string | undefined {
  const { kind, old, new: at, origin, routes, subject, lifecycle } = fact;
  if (kind === 'enum-value-removed' || kind === 'enum-changed') return onRemovedValues(fact);
  if (old && lifecycle && !at) {
    const isAnnounced = lifecycle.deprecated || plainSentences(descriptionAt(old)).some((one) => ANNOUNCING.test(one));
    return isAnnounced ? reasonAt(old, undefined) : undefined;
  }
  if (!at) return undefined;
  if (kind === 'field-added' || kind === 'parameter-added' || kind === 'header-added')
    return plainSentences(descriptionAt(at))
      .find((sentence) => !LABEL.test(sentence))
      ?.replace(/:$/, '');
  if (kind !== 'deprecated' || !at.parent) return undefined;
  const earlier = origin?.pair.schemas[0].at ?? (subject.kind === 'endpoint' ? routes[0]?.old?.at : undefined);
  return reasonAt(at.parent, earlier);
}

function onRemovedValues({ old, details }: Fact): string | undefined {
  const isAboutOne = (sentence: string): boolean =>
    HINTS_AT_RETIRING.test(sentence) && (details?.removed ?? []).some((value) => mentions(sentence, String(value)));
  return old?.parent && plainSentences(descriptionAt(old.parent)).find(isAboutOne);
}

/** A description may stand beside a reference in an `allOf`, or on the variant that is not null. */
export function descriptionAt(at: Cursor, depth = 0): string | undefined {
  const own = at.text('description') || at.resolve().text('description');
  if (own || depth === MAX_WRAPPERS) return own;
  const members = (key: string): Cursor[] => at.resolve().get(key).items();
  const beside = members('allOf').find((member) => member.text('description'));
  const wrapped = ['anyOf', 'oneOf', 'allOf'].flatMap(members).filter((variant) => variant.raw('type') !== 'null');
  const [only = at.resolve().find('schema'), ...others] = beside ? [beside] : wrapped;
  return only && others.length === 0 ? descriptionAt(only, depth + 1) : undefined;
}

function reasonAt(at: Cursor, earlier: Cursor | undefined): string | undefined {
  const stated = at.members().find(({ key, value }) => REASON_KEY.test(key) && typeof value === 'string');
  const sentences = plainSentences(stated ? String(stated.value) : descriptionAt(at));
  const before = new Set(earlier ? plainSentences(descriptionAt(earlier)) : sentences);
  const first = stated
    ? 0
    : [ANNOUNCING, HINTS_AT_RETIRING]
        .map((words) => sentences.findIndex((one) => words.test(one)))
        .find((index) => index >= 0);
  // With no word like "deprecated", the sentences added to the old description are the reason.
  const reason =
    first === undefined
      ? sentences.filter((sentence) => !before.has(sentence) && before.has(sentences[0] ?? ''))
      : sentences
          .slice(first)
          .filter(
            (sentence, index) =>
              stated ||
              index <= Number(LABEL.test(sentences[first] ?? '')) ||
              HINTS_AT_RETIRING.test(sentence) ||
              /\b(use|see)\b/i.test(sentence),
          );
  const bare = reason.map((sentence) => sentence.replace(/^\W*deprecated\s*[:\])–—-]+\s*/i, ''));
  return (
    bare
      .filter((sentence) => sentence && !LABEL.test(sentence))
      .slice(0, MAX_REASON_SENTENCES)
      .join(' ') || undefined
  );
}

/** The sentences of a description, without links, tags and emphasis. Code keeps its backticks. */
export function plainSentences(description: string | undefined): string[] {
  const text = (description ?? '')
    .slice(0, MAX_SOURCE_CHARS)
    .replace(/^\s*```[\s\S]*?(```|$(?![\s\S]))|^\s*#+ .*$|\[![A-Z]+\]|^\s*> ?/gm, '')
    .replace(/<\/?(p|br|li|ul|div)\b[^<>]*>/gi, '\n\n')
    .replace(/<\/?code>/gi, '`')
    .replace(/!?\[([^[\]]*)\]\([^()]*\)/g, '$1')
    .replace(/(`[^`]*`)|<\/?(?:a|b|i|em|strong|span|note|important)\b[^<>]*>|\*\*/gi, '$1');
  const sentences: string[] = [];
  const pieces = sentencesOf(text).map((one) => one.replace(/\s+/g, ' ').trim());
  for (const [index, piece] of pieces.entries()) {
    const last = sentences.at(-1) ?? '';
    const isInBrackets = /\([^)]*$/.test(last) && /^[^(]*\)/.test(pieces.slice(index).join(' '));
    if (UNFINISHED.test(last) || isInBrackets) sentences[sentences.length - 1] = `${last} ${piece}`.trim();
    else if (piece) sentences.push(piece);
  }
  return sentences;
}
