import type { Fact } from '../../compare/fact.js';
import type { ValueType } from '../../compare/payloads.js';
import type { ChangeOf } from '../change.js';
import {
  bySide,
  firstFew,
  hasOrHave,
  isOrAre,
  listing,
  NAMED_IN_A_SENTENCE,
  sendOrRead,
  setting,
  takesNoValue,
  typeText,
  verbEnding,
} from '../phrases.js';
import type { Advising, Predicate, Rule, Rules, Voice } from '../rule.js';
import { isRespeltValue } from '../styles.js';
import { bare, type Line, literal, say, separated } from '../text.js';
import { byEffect, error, INFO, isSent, type Ruling, warning } from '../verdicts.js';
import { capitalise, count, listOf } from '../words.js';
import { asLostType, asRemovedMember, inUnusedSchema } from './generated-code.js';
import { addBeside, RETIRING } from './members.js';

type EnumRule = 'enum-value-added' | 'enum-value-removed' | 'enum-changed';

const id = (schema: string, beside = ''): string => `properties: { id: { ${schema} }${beside && `, ${beside}`} }`;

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

/** The values of one type that the other lacks: `fractions`, `strings and null`. */
function valuesBeyond(own: ValueType, other: ValueType): string {
  const plural = (name: string): string => (name === 'null' ? name : `${name}s`);
  if (own.isAny) return `values other than ${listOf(other.names.map(plural), other.names.length)}`;
  const lacking = own.names.filter(
    (name) => !other.names.includes(name) && !(name === 'integer' && other.names.includes('number')),
  );
  const names = lacking.map((name) =>
    name === 'number' && other.names.includes('integer') ? 'fractions' : plural(name),
  );
  return listOf(names, names.length) || 'some values';
}

function judgeType(fact: Fact<'type-changed'>): Ruling {
  const { before, after } = fact.types;
  return byEffect(fact, {
    sent: takesNoValue(after)
      ? 'Every value is now rejected.'
      : `${capitalise(valuesBeyond(before, after))} are now rejected.`,
    received: after.isAny
      ? 'Clients may now receive any type.'
      : `Clients may now receive ${valuesBeyond(after, before)}.`,
  });
}

function describeType({ types: { before, after } }: ChangeOf<'type-changed'>, voice: Voice): Predicate | Line {
  if (takesNoValue(after)) return say`now ${hasOrHave(voice)} a schema that nothing satisfies`;
  if (takesNoValue(before)) return say`could not be given before, and ${isOrAre(voice)} now of type ${typeText(after)}`;
  const losesFractions = voice.side === 'request' && valuesBeyond(before, after) === 'fractions';
  return {
    line: say`changed type from ${typeText(before)} to ${typeText(after)}`,
    remark: losesFractions ? [', so fractions are refused'] : undefined,
  };
}

function adviseType({ types: { after } }: ChangeOf<'type-changed'>, step: Advising): Line {
  if (takesNoValue(after)) return say`Stop sending ${step.it}`;
  if (after.isAny) return say`Check the type of ${step.it} before you use it`;
  return say`${sendOrRead(step)} ${step.it} as ${step.isBrief ? 'the new type' : typeText(after)}`;
}

function judgeFormat(fact: Fact): Ruling {
  const verdict = byEffect(fact, {
    sent: 'Values that are not in the new format are now rejected.',
    received: 'Clients that parse it in the old format may fail.',
  });
  if (verdict.severity === 'info' || fact.effect?.reshapes) return verdict;
  return warning(
    isSent(fact)
      ? 'Requests fail if the server enforces the format.'
      : 'Clients that parse it in the old format may fail.',
  );
}

function adviseFormat({ after }: ChangeOf<'format-changed'>, step: Advising): Line {
  if (after === undefined) return say`Do not count on the old format of ${step.it}`;
  const how = step.isBrief
    ? ['in the new format']
    : after === 'binary'
      ? ['as a file']
      : say`in the format ${bare(after)}`;
  return say`${sendOrRead(step)} ${step.it} ${how}`;
}

export const VALUE_RULES = {
  'type-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Other JSON types. By direction.',
    example: ['response schema', id('type: integer'), id('type: string, format: uuid')],
    judge: judgeType,
    breaksCode: asLostType,
    describe: describeType,
    advise: adviseType,
    remedy: {
      ...addBeside(
        'field, with the new type,',
        id(`type: integer, ${RETIRING}`, 'uuid: { type: string, format: uuid }'),
      ),
      specific: (fact: Fact) => (isSent(fact) ? 'Keep taking the old type as well, with an anyOf of both.' : undefined),
    },
    traffic: { call: 'use is exposed', sent: 'is refused', expected: 'has the old type' },
  },
  'nullable-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Null became valid or invalid. By direction.',
    example: ['response schema', 'type: string', 'type: [string, "null"]'],
    judge: (fact) =>
      byEffect(fact, { sent: 'Requests that send null are now rejected.', received: 'Clients were promised a value.' }),
    breaksCode: inUnusedSchema,
    describe: ({ after }) =>
      after ? { verb: 'may now be ', line: ['null'], conjunction: 'or' } : ['can no longer be null'],
    advise: (_, { it, side, alongside }) => {
      if (side !== 'response') return say`Stop sending null as ${it}`;
      return alongside?.includes('became-optional')
        ? say`Expect ${it} to be missing or null at times`
        : say`Handle null for ${it}`;
    },
    remedy: {
      text: 'Send an empty or neutral value in place of null, or leave an optional field out.',
      specific: (fact) => (isSent(fact) ? 'Keep taking null, and treat it as a value that was left out.' : undefined),
      releases: ['type: string\ndescription: Empty if it is unknown.'],
    },
    traffic: { sent: 'is refused', expected: 'has the old type' },
  },
  'type-spelled-out': {
    type: 'modified',
    scope: 'wire',
    summary: 'An implied `type` was written out, or dropped.',
    example: ['request schema', 'properties: { id: {} }', 'type: object\nproperties: { id: {} }'],
    countedAs: 'other detail',
    describe: ({ before = '', after }, voice) =>
      say`${after ? 'now' : 'no longer'} state${verbEnding(voice)} the type ${after ?? before}`,
  },
  'format-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another `format`. By direction; at most a warning if it came or went.',
    example: ['response schema', id('type: integer, format: int32'), id('type: integer, format: int64')],
    judge: judgeFormat,
    describe: (change, voice) => setting('format', change, voice),
    advise: adviseFormat,
    remedy: {
      ...addBeside(
        'field, with the new format,',
        id(`type: integer, format: int32, ${RETIRING}`, 'long_id: { type: integer, format: int64 }'),
      ),
      specific: (fact: Fact) =>
        isSent(fact) ? 'Keep taking what was valid, and recommend the new format in the description.' : undefined,
    },
    traffic: { sent: 'is not in the format' },
  },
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
