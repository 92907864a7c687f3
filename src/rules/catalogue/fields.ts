import type { Fact } from '../../compare/fact.js';
import { instead } from '../instead.js';
import { byEffect, byRemoval, byRenaming, isSent, type Rule } from '../rule.js';
import { expectation, messagesOf, target, the, thing } from '../words.js';
import { describeAddition } from './messages.js';

const NAME = 'properties: { name: { type: string } }';
const REQUIRED_NAME = `required: [name]\n${NAME}`;

const isField = (fact: Fact): boolean => fact.subject.kind === 'field';
const adviseSending = (fact: Fact): string =>
  isField(fact)
    ? `Add "${fact.subject.field}" field to ${messagesOf(fact)}${expectation(fact)}`
    : `Always send ${the(fact)}${expectation(fact)}`;

export const FIELD_RULES = {
  'field-added': {
    type: 'added',
    scope: 'wire',
    summary:
      'An object gained a field. Sent: error if it is required, else info. Received: info; a warning if the object was closed.',
    example: ['request schema', 'properties: {}', REQUIRED_NAME],
    describe: describeAddition,
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Requests without it are now rejected.',
        received: 'The object was closed, so clients that refuse unknown fields fail.',
      }),
    advise: (fact) => (isSent(fact) ? adviseSending(fact) : `Accept the new field ${target(fact)}`),
  },
  'field-removed': {
    type: 'removed',
    scope: 'wire',
    summary:
      'An object lost a field, or `readOnly` or `writeOnly` took it from one side. Warning; an error if it was required and is received, or is sent and the object is now closed.',
    example: ['response schema', NAME, 'properties: {}'],
    describe: (fact) =>
      `${thing(fact)} ${fact.details?.hidden ? `is now ${isSent(fact) ? 'read' : 'write'}-only` : 'removed'}`,
    judge: byRemoval,
    advise: (fact) => {
      if (!isField(fact)) return `Stop ${isSent(fact) ? 'sending' : 'reading'} ${the(fact)}`;
      return `${isSent(fact) ? 'Remove' : 'Stop reading'} "${fact.subject.field}" field from ${messagesOf(fact)}${instead(fact)}`;
    },
  },
  'field-renamed': {
    type: 'modified',
    scope: 'wire',
    summary:
      'A field was removed and its evident twin added: the same name in another style, or the same type with a like name, description or content. As severe as the worse half.',
    example: [
      'response schema',
      'properties: { created_at: { type: string } }',
      'properties: { createdAt: { type: string } }',
    ],
    describe: (fact) => `${thing(fact)} renamed to "${fact.after}"`,
    judge: byRenaming,
    advise: (fact) => `${isSent(fact) ? 'Send' : 'Read'} "${fact.after}" instead of ${target(fact)}`,
  },
  'became-required': {
    type: 'modified',
    scope: 'wire',
    summary: 'A field, parameter, header or body is now required. Sent: error. Received: info.',
    example: ['request schema', NAME, REQUIRED_NAME],
    describe: (fact) => `${thing(fact)} is now ${isSent(fact) ? 'required' : 'always present'}`,
    judge: (fact) => byEffect(fact, { sent: 'Requests without it are now rejected.' }),
    advise: adviseSending,
  },
  'became-optional': {
    type: 'modified',
    scope: 'wire',
    summary: 'A field, parameter, header or body is no longer required. Sent: info. Received: error.',
    example: ['response schema', REQUIRED_NAME, NAME],
    describe: (fact) => `${thing(fact)} ${isSent(fact) ? 'is now optional' : 'may now be missing'}`,
    judge: (fact) => byEffect(fact, { received: 'Clients rely on it being there.' }),
    advise: (fact) => `Handle a missing ${target(fact).replace(/^the /, '')}`,
  },
  'extra-fields-changed': {
    type: 'modified',
    scope: 'wire',
    summary:
      'An object was closed to undeclared fields, or opened. Closed and sent: error. Opened and received: warning. Else info.',
    example: ['request schema', NAME, `${NAME}\nadditionalProperties: false`],
    describe: (fact) => `${thing(fact)} ${fact.after ? 'now allows' : 'no longer allows'} undeclared fields`,
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Requests with any other field are now rejected.',
        received: 'Clients that refuse unknown fields may fail.',
      }),
    advise: (fact) =>
      isSent(fact) ? `Send only the documented fields of ${target(fact)}` : `Ignore unknown fields of ${target(fact)}`,
  },
} satisfies Record<string, Rule>;
