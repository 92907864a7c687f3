import type { Fact } from '../../compare/fact.js';
import { instead } from '../instead.js';
import { isDate, isUnstable } from '../lifecycle.js';
import { error, INFO, type Rule, warning } from '../rule.js';
import { lower, namesOf, target, the, thing, transition } from '../words.js';

const sunset = (date: string): string => `deprecated: true\nx-sunset: ${date}`;
const schemaNamed = (name: string): string => `components: { schemas: { ${name}: { type: object } } }`;
const NO_SCHEMAS = 'components: { schemas: {} }';

const verb = ({ before, after }: Fact): string =>
  before === undefined ? 'added' : after === undefined ? 'removed' : 'changed';
const NOUNS = new Map([
  ['externalDocs', 'documentation link'],
  ['termsOfService', 'terms of service'],
  ['bearerFormat', 'token format'],
]);
const describeKey = (fact: Fact): string =>
  `${thing(fact)} ${NOUNS.get(fact.details?.keyword ?? '') ?? fact.details?.keyword} ${verb(fact)}`;
const firstOf = (tags: Fact['before']): unknown => [tags].flat()[0];

function adviseDeprecation(fact: Fact): string {
  const { sunset: date = fact.after } = fact.details ?? {};
  const what = fact.subject.kind === 'endpoint' ? fact.subject.name : target(fact);
  return `Stop using ${what}${date ? ` before ${date}` : ''}${instead(fact)}`;
}

export const METADATA_RULES = {
  deprecated: {
    type: 'modified',
    scope: 'wire',
    summary:
      'An operation, parameter, header or field was deprecated. Info; an error if its notice is shorter than `minNoticeDays`.',
    example: ['operation', 'deprecated: false', sunset('2031-01-01')],
    describe: (fact) =>
      `${thing(fact)} deprecated${fact.details?.sunset ? `, to be removed on ${fact.details.sunset}` : ''}`,
    advise: adviseDeprecation,
  },
  undeprecated: {
    type: 'modified',
    scope: 'wire',
    summary: 'Something is no longer deprecated. Info.',
    example: ['operation', 'deprecated: true', 'deprecated: false'],
    describe: (fact) => `${thing(fact)} is no longer deprecated`,
  },
  'sunset-changed': {
    type: 'modified',
    scope: 'wire',
    summary: '`x-sunset` changed. Moved earlier: error. Removed: warning. Else info.',
    example: ['operation', sunset('2031-01-01'), sunset('2030-01-01')],
    describe: (fact) => `${thing(fact)} has its sunset date ${transition(fact, String)}`,
    judge: ({ before, after }) => {
      if (!isDate(before)) return INFO;
      if (!isDate(after)) return warning('Without the date, it may be removed sooner than clients were promised.');
      return after < before ? error('Clients have less time than they were promised.') : INFO;
    },
    advise: adviseDeprecation,
  },
  'stability-changed': {
    type: 'modified',
    scope: 'wire',
    summary:
      '`x-stability-level` changed. A warning if something stable became `draft` or `alpha`, which exempts later breaks; else info.',
    example: ['operation', 'x-stability-level: stable', 'x-stability-level: alpha'],
    describe: (fact) => `${thing(fact)} has its stability level ${transition(fact, String)}`,
    judge: ({ before, after }) =>
      isUnstable(after) && !isUnstable(before) ? warning('It may now change without notice.') : INFO,
    advise: (fact) => `Expect ${the(fact)} to change without notice`,
  },
  'operation-id-changed': {
    type: 'modified',
    scope: 'sdk',
    summary: 'An `operationId` changed. Info; an error with `--profile sdk`.',
    example: ['operation', 'operationId: getUsers', 'operationId: listUsers'],
    describe: (fact) => `Operation ID ${transition(fact)}`,
    renamesCode: () => true,
    advise: ({ before, after, routes }) =>
      `In generated clients, call ${after ?? `the method for ${routes[0]?.label}`}${before ? ` instead of ${before}` : ''}`,
  },
  'tags-changed': {
    type: 'modified',
    scope: 'sdk',
    summary:
      "An operation's tags changed. Info; with `--profile sdk` an error if the first one did, since it names the generated class.",
    example: ['operation', 'tags: [Users]', 'tags: [People]'],
    describe: (fact) => `Tags ${transition(fact, (tags) => namesOf(tags) || 'none')}`,
    renamesCode: ({ before, after }) => firstOf(before) !== firstOf(after),
    advise: ({ after }) =>
      `In generated clients, look for these operations under ${firstOf(after) ?? 'the default group'}`,
  },
  'path-parameter-renamed': {
    type: 'modified',
    scope: 'sdk',
    summary: 'A path parameter has another name; the URL is the same. Info; an error with `--profile sdk`.',
    example: ['paths', '/users/{id}: { get: {} }', '/users/{userId}: { get: {} }'],
    describe: (fact) => `${thing(fact)} renamed to "${fact.after}"`,
    renamesCode: () => true,
    advise: ({ before, after }) => `In generated clients, pass "${after}" instead of "${before}"`,
  },
  'component-added': {
    type: 'added',
    scope: 'sdk',
    summary: 'A component that nothing refers to was added. Info.',
    example: ['document', NO_SCHEMAS, schemaNamed('User')],
    describe: (fact) => `${thing(fact)} added`,
  },
  'component-removed': {
    type: 'removed',
    scope: 'sdk',
    summary:
      'A component was removed. Info; an error for a schema with `--profile sdk`, and in a document without operations, which others refer into.',
    example: ['document', schemaNamed('User'), NO_SCHEMAS],
    describe: (fact) => `${thing(fact)} removed`,
    judge: ({ effect }) => (effect ? error('Descriptions that refer to it no longer resolve.') : INFO),
    renamesCode: ({ subject }) => subject.in === 'schemas',
    advise: (fact) => `Stop using ${lower(thing(fact))}`,
  },
  'component-renamed': {
    type: 'modified',
    scope: 'sdk',
    summary: 'A component has another name. Info; an error for a schema with `--profile sdk`.',
    example: ['document', schemaNamed('User'), schemaNamed('Person')],
    describe: (fact) => `${thing(fact)} renamed to "${fact.after}"`,
    renamesCode: ({ subject }) => subject.in === 'schemas',
    advise: ({ before, after }) => `In generated clients, use the type ${after} instead of ${before}`,
  },
  'info-changed': {
    type: 'modified',
    scope: 'docs',
    summary: 'The contact, licence, terms of service, list of tags or a token format changed. Info.',
    example: ['document', 'info: { license: { name: MIT } }', 'info: { license: { name: ISC } }'],
    describe: (fact) => {
      const { added, removed } = fact.details ?? {};
      if (!added || !removed) return describeKey(fact);
      return `Tags ${[added.length ? `${namesOf(added)} added` : [], removed.length ? `${namesOf(removed)} removed` : []].flat().join('; ')}`;
    },
  },
  'description-changed': {
    type: 'modified',
    scope: 'docs',
    summary: 'A description, summary, title or documentation link changed. Info.',
    example: ['operation', 'summary: List users', 'summary: List all users'],
    describe: describeKey,
  },
  'example-changed': {
    type: 'modified',
    scope: 'docs',
    summary: 'An example changed. Info.',
    example: ['response schema', 'example: 1', 'example: 2'],
    describe: (fact) => `${thing(fact)} example ${verb(fact)}`,
  },
  'extension-changed': {
    type: 'modified',
    scope: 'extension',
    summary: 'An `x-` key changed. Info.',
    example: ['operation', 'x-owner: accounts', 'x-owner: identity'],
    describe: (fact) => `${thing(fact)} extension "${fact.details?.keyword}" ${verb(fact)}`,
  },
} satisfies Record<string, Rule>;
