import type { Fact } from '../../compare/fact.js';
import type { ChangeOf } from '../change.js';
import { firstFew, listing, NAMED_IN_A_SENTENCE, verbEnding } from '../phrases.js';
import type { Advising, Predicate, Rule, Rules, Voice } from '../rule.js';
import { isRespeltValue } from '../styles.js';
import { type Line, literal, say, separated } from '../text.js';
import { byEffect, error, INFO, isSent, type Ruling, warning } from '../verdicts.js';
import { count } from '../words.js';
import { asRemovedMember } from './generated-code.js';

type EnumRule = 'enum-value-added' | 'enum-value-removed' | 'enum-changed';

function judgeValues(fact: Fact): Ruling {
  if (!fact.details?.extensible) {
    return byEffect(fact, {
      sent: 'Requests with a removed value are now rejected.',
      received: 'Clients that handle only the known values may fail.',
    });
  }
  return isSent(fact) && fact.effect?.narrows ? error('Requests with a removed value may now be rejected.') : INFO;
}

/** Received values that are respelt, or all replaced, are renamed: no client knows them. */
function renamesValues({ before = [], details: { added, removed } }: Fact<'enum-changed'>): boolean {
  const areAllGone = before.filter((value) => value !== null).length <= removed.length;
  return areAllGone || removed.some((old) => added.some((next) => isRespeltValue(old, next)));
}

function describeValues({ details: { added, removed }, scope }: ChangeOf<EnumRule>, voice: Voice): Predicate {
  const s = verbEnding(voice);
  const isSent = voice.side === 'request';
  const half = (values: unknown[], lead: string, counted: string, label: string): Predicate[] =>
    values.length ? [listing({ values, lead, counted, label }, voice)] : [];
  const gains = isSent ? `now accept${s}` : 'may now be';
  // Values listed beside an open type stay valid when they leave the list.
  const loses = scope === 'docs' ? `no longer list${s}` : isSent ? `no longer accept${s}` : 'can no longer be';
  const halves = [
    ...half(removed, loses, `lost ${count(removed.length, 'value')}`, 'Removed'),
    ...half(added, gains, `${gains} ${isSent ? '' : 'one of '}${count(added.length, 'new value')}`, 'New'),
  ];
  return {
    line: separated(
      halves.map(({ line }) => line),
      ', and ',
    ),
    lists: halves.flatMap(({ lists = [] }) => lists),
  };
}

/** For enum values and for variants. */
export function adviseOnList(
  noun: 'value' | 'variant',
  { added = [], removed = [] }: { added?: unknown[]; removed?: unknown[] },
  { replacements = [] }: Pick<ChangeOf, 'replacements'>,
  { it, side, isBrief }: Advising,
): Line {
  if (side === 'response' && added.length) {
    if (isBrief)
      return say`Handle ${added.length === 1 ? `a new ${noun}` : count(added.length, `new ${noun}`)} of ${it}`;
    return say`Handle the new ${noun}${added.length > 1 ? 's' : ''} ${firstFew(added.map(literal))} of ${it}`;
  }
  const [swap] = replacements;
  if (side !== 'response' && swap && replacements.length === removed.length) {
    return isBrief || removed.length > 1
      ? say`Switch to the new ${noun}s of ${it}`
      : say`Send ${literal(swap.new)} instead of ${literal(swap.old)} as ${it}`;
  }
  const verb = side === 'response' ? 'expecting' : 'sending';
  if (isBrief) return say`Stop ${verb} the removed ${noun}s of ${it}`;
  const values = firstFew(removed.map(literal), NAMED_IN_A_SENTENCE, 'or');
  return noun === 'value' ? say`Stop ${verb} ${values} as ${it}` : say`Stop ${verb} the variant ${values} of ${it}`;
}

const ENUM = {
  scope: 'wire',
  groupsBy: 'values',
  judge: judgeValues,
  describe: describeValues,
  advise: (change, step) => adviseOnList('value', change.details, change, step),
} satisfies Partial<Rule<EnumRule>>;
const OPEN_FIRST = 'Declare the enum open, as x-extensible-enum, in one release, and add values in a later one.';

export const ENUM_RULES = {
  'enum-value-added': {
    ...ENUM,
    type: 'added',
    summary: 'New values. Warning if received, unless the enum is open.',
    example: ['response schema', 'type: string\nenum: [open]', 'type: string\nenum: [open, closed]'],
    bringsNewValues: () => true,
    remedy: {
      text: OPEN_FIRST,
      releases: ['type: string\nx-extensible-enum: [open]', 'type: string\nx-extensible-enum: [open, closed]'],
    },
    traffic: { sent: 'is refused' },
  },
  'enum-value-removed': {
    ...ENUM,
    type: 'removed',
    summary: 'Values are gone. Error if sent.',
    example: ['request schema', 'enum: [open, closed]', 'enum: [open]'],
    breaksCode: asRemovedMember,
    remedy: {
      text: 'Keep the old values in the list, and say in the description that they are deprecated.',
      releases: ['enum: [open, closed]\ndescription: closed is deprecated.'],
    },
    traffic: { sent: 'is a removed value' },
  },
  'enum-changed': {
    ...ENUM,
    type: 'modified',
    summary: 'Values came and went. Error if sent, respelt or all replaced; else warning.',
    example: ['request schema', 'enum: [open, closed]', 'enum: [open, done]'],
    judge: (fact) => {
      const verdict = judgeValues(fact);
      return verdict.severity === 'warning' && !isSent(fact) && renamesValues(fact)
        ? warning('Clients that test for the old values no longer find them.')
        : verdict;
    },
    takesAway: (fact) => !isSent(fact) && Boolean(fact.effect?.widens) && renamesValues(fact),
    breaksCode: asRemovedMember,
    remedy: {
      text: 'Add the new values beside the old, and keep taking both.',
      specific: (fact) =>
        isSent(fact) ? undefined : 'Keep sending the old values here, and put the new ones in a new field.',
      releases: ['enum: [open, closed, done]'],
    },
    traffic: { sent: 'is a removed value' },
  },
} satisfies Rules;
