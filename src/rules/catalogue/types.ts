import type { Fact } from '../../compare/fact.js';
import type { ValueType } from '../../compare/payloads.js';
import type { ChangeOf } from '../change.js';
import { hasOrHave, isOrAre, sendOrRead, setting, takesNoValue, typeText, verbEnding } from '../phrases.js';
import type { Advising, Predicate, Rules, Voice } from '../rule.js';
import { bare, type Line, say } from '../text.js';
import { byEffect, isSent, type Ruling, warning } from '../verdicts.js';
import { capitalise, listOf } from '../words.js';
import { asLostType, inUnusedSchema } from './generated-code.js';
import { addBeside, RETIRING } from './members.js';

const id = (schema: string, beside = ''): string => `properties: { id: { ${schema} }${beside && `, ${beside}`} }`;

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

export const TYPE_RULES = {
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
} satisfies Rules;
