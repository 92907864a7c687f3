import type { ChangeOf } from '../change.js';
import { bySide, isOrAre, listing, NAMED_IN_A_SENTENCE, setting } from '../phrases.js';
import type { Advising, Predicate, Rules, Voice } from '../rule.js';
import { type Line, literal, say } from '../text.js';
import { byEffect, error, INFO, isSent, warning } from '../verdicts.js';
import { count } from '../words.js';

/** Each bound's name, how it holds, and what it counts. */
const BOUNDS = new Map<string, [name: string, extent: string, unit?: string]>([
  ['minimum', ['minimum', 'at least']],
  ['maximum', ['maximum', 'at most']],
  ['minLength', ['minimum length', 'at least', 'character']],
  ['maxLength', ['maximum length', 'at most', 'character']],
  ['minItems', ['minimum item count', 'at least', 'item']],
  ['maxItems', ['maximum item count', 'at most', 'item']],
  ['minProperties', ['minimum field count', 'at least', 'field']],
  ['maxProperties', ['maximum field count', 'at most', 'field']],
  ['multipleOf', ['step', 'a multiple of']],
]);

function describeLimit(change: ChangeOf<'constraint-changed'>, voice: Voice): Predicate | Line {
  const {
    before,
    after,
    details: { keyword },
  } = change;
  if (keyword === 'uniqueItems') return [after ? 'must now have unique items' : 'may now have duplicate items'];
  if (keyword !== 'enum') return setting(BOUNDS.get(keyword)?.[0] ?? keyword, change, voice);
  const values = [after ?? before].flat();
  // Values that are all still valid are no news.
  if (!after && values.length > NAMED_IN_A_SENTENCE)
    return say`${isOrAre(voice)} no longer limited to a list of values`;
  const lead = `${isOrAre(voice)} ${after ? 'now' : 'no longer'} limited to`;
  return listing({ values, lead, counted: `${lead} ${count(values.length, 'value')}`, label: 'Values' }, voice);
}

function adviseLimit(
  { after, details: { keyword } }: ChangeOf<'constraint-changed'>,
  { it, side, isBrief }: Advising,
): Line {
  const [name = keyword, extent, unit] = BOUNDS.get(keyword) ?? [];
  if (side === 'response') {
    if (isBrief) return say`Do not count on the old limits of ${it}`;
    if (keyword === 'enum') return say`Expect any value of ${it}`;
    if (typeof after === 'number' && extent && keyword !== 'multipleOf')
      return say`Expect ${extent === 'at most' ? 'up to' : 'down to'} ${unit ? count(after, unit) : String(after)} in ${it}`;
    return keyword === 'uniqueItems' ? say`Expect duplicates in ${it}` : say`Do not count on the old ${name} of ${it}`;
  }
  if (isBrief) return say`Check ${it} against the new limits`;
  if (keyword === 'uniqueItems') return say`Send no duplicates in ${it}`;
  if (keyword === 'enum') return say`Send only the listed values as ${it}`;
  if (!extent || typeof after !== 'number') return say`Check ${it} against the new ${name}`;
  return unit ? say`Send ${extent} ${count(after, unit)} in ${it}` : say`Send ${extent} ${String(after)} as ${it}`;
}

export const VALUE_RULES = {
  'constraint-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another limit or pattern, or an enum came or went. By direction.',
    example: ['request schema', 'type: string\nmaxLength: 100', 'type: string\nmaxLength: 50'],
    judge: (fact) => byEffect(fact),
    describe: describeLimit,
    advise: adviseLimit,
    remedy: {
      text: 'Keep taking what was valid, and recommend the tighter limit in the description.',
      specific: (fact) => {
        if (isSent(fact)) return undefined;
        return fact.details.keyword === 'enum'
          ? 'Opening the list is what lets you add values later: announce it, accept it, and add none in this release.'
          : 'Keep responses within the old limit, and put other values in a new field.';
      },
      releases: ['type: string\nmaxLength: 100\ndescription: Best kept to 50 characters.'],
    },
    traffic: { sent: 'is refused' },
  },
  'default-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another `default`. Warning if requests may rely on the old one.',
    example: ['request schema', 'properties: { size: { default: 20 } }', 'properties: { size: { default: 50 } }'],
    judge: (fact) =>
      isSent(fact) && (fact.before ?? null) !== null && !fact.details?.required
        ? warning('Requests that leave it out may now behave differently.')
        : INFO,
    describe: (change, voice) => setting('default', change, voice, literal),
    advise: ({ before }, { it, isBrief }) =>
      isBrief
        ? say`Send ${it} if you relied on the default`
        : say`Send ${literal(before)} as ${it} if you relied on that default`,
    remedy: {
      text: 'Keep the old default, and recommend the new value in the description.',
      releases: ['properties: { size: { default: 20, description: 50 is best. } }'],
    },
    traffic: { sent: 'is left out' },
  },
  'xml-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another XML form. Error.',
    example: ['XML schema', 'type: object\nxml: { name: user }', 'type: object\nxml: { name: person }'],
    judge: () => error('XML in the old form is no longer understood or produced.'),
    describe: (change, voice) => setting('XML form', change, voice, literal),
    advise: (_, step) => say`${bySide(step, 'Write', 'Read', 'Write and read')} ${step.it} in its new XML form`,
    remedy: {
      text: 'Keep the old XML form, by stating it in "xml".',
      releases: ['type: object\ntitle: Person\nxml: { name: user }'],
    },
    traffic: { sent: 'is there' },
  },
} satisfies Rules;
