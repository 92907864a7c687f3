import { bySide, isOrAre, verbEnding } from '../phrases.js';
import type { Rules } from '../rule.js';
import { say } from '../text.js';
import { byEffect, byRemoval, byRenaming, isSent } from '../verdicts.js';
import { inUnusedSchema } from './generated-code.js';
import {
  addBeside,
  adviseRemoval,
  adviseRenaming,
  adviseSending,
  deprecateFirst,
  describeAddition,
  describeRemoval,
  describeRenaming,
  RETIRING,
} from './members.js';

const name = (marks = ''): string => `properties: { name: { type: string${marks && `, ${marks}`} } }`;
const requiredName = (marks = ''): string => `required: [name]\n${name(marks)}`;

export const FIELD_RULES = {
  'field-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new field. Error if required and sent; warning in a closed, received object.',
    example: ['request schema', 'properties: {}', requiredName()],
    groupsBy: 'member',
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Requests without it are now rejected.',
        received: 'The object was closed, so clients that refuse unknown fields fail.',
      }),
    bringsNewValues: () => true,
    breaksCode: inUnusedSchema,
    describe: describeAddition,
    advise: (change, step) => (step.side === 'response' ? say`Expect ${step.it}` : adviseSending(change, step)),
    remedy: {
      text: 'Make the new field optional, with a default that keeps the old behaviour.',
      specific: (fact) =>
        isSent(fact) ? undefined : 'Drop "additionalProperties: false" in one release, and add fields in a later one.',
      releases: [name('default: guest')],
    },
    traffic: { sent: 'is refused' },
  },
  'field-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A field is gone, or now `readOnly` or `writeOnly`. Error.',
    example: ['response schema', name(), 'properties: {}'],
    groupsBy: 'member',
    judge: byRemoval,
    takesAway: () => true,
    describe: describeRemoval,
    advise: adviseRemoval,
    remedy: deprecateFirst('field', name(RETIRING)),
    traffic: { sent: 'has the field', expected: 'has the field' },
  },
  'field-renamed': {
    type: 'modified',
    scope: 'wire',
    summary: 'A field seems renamed. Error.',
    example: [
      'response schema',
      'properties: { created_at: { type: string } }',
      'properties: { createdAt: { type: string } }',
    ],
    groupsBy: 'name',
    judge: byRenaming,
    takesAway: () => true,
    describe: describeRenaming,
    advise: adviseRenaming,
    remedy: addBeside(
      'field',
      `properties: { created_at: { type: string, ${RETIRING} }, createdAt: { type: string } }`,
    ),
    traffic: { sent: 'has the field, or is refused', expected: 'has the field' },
  },
  'became-required': {
    type: 'modified',
    scope: 'wire',
    summary: 'Something is now required. Error if sent.',
    example: ['request schema', name(), requiredName()],
    judge: (fact) => byEffect(fact, { sent: 'Requests without it are now rejected.' }),
    breaksCode: inUnusedSchema,
    describe: (_, voice) => say`${isOrAre(voice)} now ${bySide(voice, 'required', 'always present')}`,
    advise: adviseSending,
    remedy: {
      text: 'Leave it optional, with a default for the requests that lack it.',
      releases: [name('default: guest')],
    },
    traffic: { call: 'omission breaks', sent: 'is refused' },
  },
  'became-optional': {
    type: 'modified',
    scope: 'wire',
    summary: 'Something is now optional. Error if received.',
    example: ['response schema', requiredName(), name()],
    judge: (fact) => byEffect(fact, { received: 'Clients rely on it being there.' }),
    breaksCode: inUnusedSchema,
    describe: (_, voice) =>
      voice.side === 'request'
        ? say`${isOrAre(voice)} now optional`
        : { verb: 'may now be ', line: ['missing'], conjunction: 'or' },
    advise: (_, { it, alongside }) =>
      say`Expect ${it} to be missing${alongside?.includes('nullable-changed') ? ' or null' : ''} at times`,
    remedy: {
      text: 'Keep it required, and send an empty or neutral value. To retire it, mark it deprecated with an x-sunset date, and remove it altogether from that day on.',
      releases: [requiredName(RETIRING)],
    },
    traffic: { call: 'expecting it breaks', sent: 'is refused', expected: 'has the field' },
  },
  'extra-fields-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'An object was closed to undeclared fields, or opened. By direction.',
    example: ['request schema', name(), `${name()}\nadditionalProperties: false`],
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Requests with any other field are now rejected.',
        received: 'Clients that refuse unknown fields may fail.',
      }),
    bringsNewValues: () => true,
    describe: ({ after }, voice) => say`${after ? 'now' : 'no longer'} allow${verbEnding(voice)} undeclared fields`,
    advise: (_, step) => say`${bySide(step, 'Send only the documented', 'Ignore unknown')} fields of ${step.it}`,
    remedy: {
      text: 'Leave the object open, and ignore the fields that you do not know.',
      specific: (fact) =>
        isSent(fact) ? undefined : 'Leave the object closed until clients pass over unknown fields.',
      releases: [`${name()}\ndescription: Unknown fields are ignored.`],
    },
    traffic: { sent: 'is refused' },
  },
} satisfies Rules;
