import type { Fact } from '../../compare/fact.js';
import type { Json } from '../../support/json.js';
import { instead } from '../instead.js';
import { byEffect, error, INFO, isSent, type Rule, type Verdict, warning } from '../rule.js';
import { count, NAMED_IN_A_SENTENCE, quote, target, thing, transition, valuesOf } from '../words.js';

const NOTHING = 'nothing';
const LIMIT_NAMES = new Map([
  ['minLength', 'minimum length'],
  ['maxLength', 'maximum length'],
  ['minItems', 'minimum number of items'],
  ['maxItems', 'maximum number of items'],
  ['minProperties', 'minimum number of fields'],
  ['maxProperties', 'maximum number of fields'],
  ['multipleOf', 'step'],
]);

function judgeValues(fact: Fact): Verdict {
  if (!fact.details?.extensible) {
    return byEffect(fact, {
      sent: 'Requests with a removed value are now rejected.',
      received: 'Clients that handle only the known values may fail.',
    });
  }
  return isSent(fact) && fact.effect?.narrows ? error('Requests with a removed value may now be rejected.') : INFO;
}

function describeValues(fact: Fact): string {
  const { added = [], removed = [] } = fact.details ?? {};
  const [gains, loses] =
    fact.side === 'request' ? ['now accepts', 'no longer accepts'] : ['may now be', 'can no longer be'];
  const parts = [
    removed.length ? `${loses} ${valuesOf(removed, NAMED_IN_A_SENTENCE, 'or')}` : [],
    added.length ? `${gains} ${valuesOf(added, NAMED_IN_A_SENTENCE, 'or')}` : [],
  ];
  return `${thing(fact)} ${parts.flat().join(', and ')}`;
}

function adviseValues(fact: Fact): string {
  const { added = [], removed = [] } = fact.details ?? {};
  if (!isSent(fact))
    return `Handle the new ${added.length > 1 ? 'values' : 'value'} ${valuesOf(added, 30)} of ${target(fact)}`;
  return `Stop sending ${valuesOf(removed, 30, 'or')} as ${target(fact)}${instead(fact)}`;
}

function describeLimit(fact: Fact): string {
  const { before, after, details: { keyword = '' } = {} } = fact;
  if (keyword === 'enum')
    return `${thing(fact)} is ${after ? 'now' : 'no longer'} limited to ${valuesOf(after ?? before, NAMED_IN_A_SENTENCE, 'or')}`;
  if (keyword === 'uniqueItems')
    return `${thing(fact)} ${after ? 'must now have unique items' : 'may now have duplicate items'}`;
  return `${thing(fact)} has its ${LIMIT_NAMES.get(keyword) ?? keyword} ${transition(fact, String)}`;
}

/** The limit as it stands now: `at most 3 items`. */
function limitOf(keyword: string, value: Json): string {
  const extent = keyword.startsWith('min') ? 'at least' : 'at most';
  if (keyword === 'enum') return valuesOf(value, 30, 'or');
  if (keyword === 'pattern') return `a value that matches ${value}`;
  if (keyword === 'multipleOf') return `a multiple of ${value}`;
  if (keyword === 'uniqueItems') return 'unique items';
  if (keyword.endsWith('Length')) return `${extent} ${count(Number(value), 'character')}`;
  if (keyword.endsWith('Items')) return `${extent} ${count(Number(value), 'item')}`;
  return keyword.endsWith('Properties')
    ? `${extent} ${count(Number(value), 'field')}`
    : `a value of ${extent} ${value}`;
}

function adviseLimit(fact: Fact): string {
  const { before = null, after, details: { keyword = '' } = {} } = fact;
  if (after === undefined) return `Accept ${target(fact)} without its old limit (${limitOf(keyword, before)})`;
  return `${isSent(fact) ? 'Send' : 'Expect'} ${limitOf(keyword, after)} for ${target(fact)}`;
}

function describeType(fact: Fact): string {
  if (fact.after === NOTHING) return `${thing(fact)} now has a schema that nothing satisfies`;
  if (fact.before === NOTHING) return `${thing(fact)} could not be given before, and is now of type ${fact.after}`;
  return `${thing(fact)} changed type from ${fact.before} to ${fact.after}`;
}

function adviseType(fact: Fact): string {
  if (fact.after === NOTHING) return `Stop sending ${target(fact)}`;
  const old = fact.before === NOTHING ? '' : ` instead of ${fact.before}`;
  return `${isSent(fact) ? 'Send' : 'Read'} ${target(fact)} as ${fact.after}${old}`;
}

function judgeFormat(fact: Fact): Verdict {
  const verdict = byEffect(fact, {
    sent: 'Values of the old format are now rejected.',
    received: 'Clients parse it in the old format.',
  });
  if (verdict.severity === 'info' || fact.effect?.reshapes) return verdict;
  return warning(
    isSent(fact)
      ? 'Requests fail if the server enforces the format.'
      : 'Clients that parse it in the old format may fail.',
  );
}

export const VALUE_RULES = {
  'type-changed': {
    type: 'modified',
    scope: 'wire',
    summary:
      'A value has other JSON types. Sent: error if one was lost. Received: error if one was gained, integer to number included.',
    example: ['response schema', 'type: integer', 'type: string\nformat: uuid'],
    describe: describeType,
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Values of the old type are now rejected.',
        received: 'Clients parse it as the old type.',
      }),
    advise: adviseType,
  },
  'nullable-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'A value may now be null, or no longer. Error if the client sent null or may now receive it, else info.',
    example: ['response schema', 'type: string', 'type: [string, "null"]'],
    describe: (fact) => `${thing(fact)} ${fact.after ? 'may now be' : 'can no longer be'} null`,
    judge: (fact) =>
      byEffect(fact, { sent: 'Requests that send null are now rejected.', received: 'Clients were promised a value.' }),
    advise: (fact) => (isSent(fact) ? `Stop sending null as ${target(fact)}` : `Handle null for ${target(fact)}`),
  },
  'type-spelled-out': {
    type: 'modified',
    scope: 'wire',
    summary:
      '`type: object` or `type: array` was written out, or dropped, beside `properties` or `items` that stay. Info.',
    example: ['request schema', 'properties: { id: {} }', 'type: object\nproperties: { id: {} }'],
    describe: (fact) =>
      `${thing(fact)} ${fact.after ? 'now' : 'no longer'} states that it is an ${fact.after ?? fact.before}`,
  },
  'format-changed': {
    type: 'modified',
    scope: 'wire',
    summary:
      '`format` changed. One known format for another: error, but a wider number format is safe to send and a narrower one to receive. Added to what is sent, or dropped from what is received: warning.',
    example: ['response schema', 'type: integer\nformat: int32', 'type: integer\nformat: int64'],
    describe: (fact) => `${thing(fact)} has its format ${transition(fact, String)}`,
    judge: judgeFormat,
    advise: (fact) =>
      fact.after === undefined
        ? `Do not count on the ${fact.before} format for ${target(fact)}`
        : `${isSent(fact) ? 'Send' : 'Read'} ${target(fact)} in ${fact.after} format`,
  },
  'enum-value-added': {
    type: 'added',
    scope: 'wire',
    summary: 'An enum gained values. Sent: info. Received: warning, or info for an open enum.',
    example: ['response schema', 'enum: [open]', 'enum: [open, closed]'],
    describe: describeValues,
    judge: judgeValues,
    advise: adviseValues,
  },
  'enum-value-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'An enum lost values. Sent: error. Received: info.',
    example: ['request schema', 'enum: [open, closed]', 'enum: [open]'],
    describe: describeValues,
    judge: judgeValues,
    advise: adviseValues,
  },
  'enum-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'An enum or constant both lost and gained values. Sent: error. Received: warning.',
    example: ['request schema', 'enum: [open, closed]', 'enum: [open, done]'],
    describe: describeValues,
    judge: judgeValues,
    advise: adviseValues,
  },
  'constraint-changed': {
    type: 'modified',
    scope: 'wire',
    summary:
      'A bound, length, count, `multipleOf`, `pattern` or `uniqueItems` changed, or an enum came or went. Tighter and sent: error. Looser and received: warning. Else info.',
    example: ['request schema', 'type: string\nmaxLength: 100', 'type: string\nmaxLength: 50'],
    describe: describeLimit,
    judge: byEffect,
    advise: adviseLimit,
  },
  'default-changed': {
    type: 'modified',
    scope: 'wire',
    summary:
      'A `default` changed. Warning if the client may leave the value out and the default was changed or removed, else info.',
    example: ['request schema', 'properties: { size: { default: 20 } }', 'properties: { size: { default: 50 } }'],
    describe: (fact) => `${thing(fact)} has its default ${transition(fact)}`,
    judge: (fact) =>
      isSent(fact) && (fact.before ?? null) !== null && !fact.details?.required
        ? warning('Requests that leave it out may now behave differently.')
        : INFO,
    advise: (fact) => `Send ${quote(fact.before)} for ${target(fact)} if you relied on that default`,
  },
  'xml-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'The name, namespace, wrapping or node type of a value in an XML body changed. Error.',
    example: ['XML schema', 'type: object\nxml: { name: user }', 'type: object\nxml: { name: person }'],
    describe: (fact) => `${thing(fact)} has its XML form ${transition(fact)}`,
    judge: () => error('XML in the old form is no longer understood or produced.'),
    advise: (fact) => `${isSent(fact) ? 'Write' : 'Read'} the XML of ${target(fact)} as ${quote(fact.after)}`,
  },
} satisfies Record<string, Rule>;
