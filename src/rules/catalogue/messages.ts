import type { ChangeOf } from '../change.js';
import { bySide, firstFew, isOrAre, sendOrRead, sentence, verbEnding } from '../phrases.js';
import type { Advising, Predicate, Rule, Rules, Voice } from '../rule.js';
import { bare, code, type Line, say } from '../text.js';
import { byEffect, byRemoval, byRenaming, error, INFO, isSent, warning } from '../verdicts.js';
import { asNewArgument, asNewResultType, REMOVED_FROM_CODE } from './generated-code.js';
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

const query = (...parameters: string[]): string =>
  `parameters: [${parameters.map((one) => `{ in: query, ${one} }`).join(', ')}]`;
const content = (...types: string[]): string => `content: { ${types.map((type) => `${type}: {}`).join(', ')} }`;
const body = (...types: string[]): string => `requestBody: { required: true, ${content(...types)} }`;
const ok = (members: string): string => `responses: { 200: { ${members} } }`;
const rateLimit = (marks: string): string => ok(`headers: { X-Rate-Limit: { ${marks} } }`);
const link = (operation: string): string => ok(`links: { owner: { operationId: ${operation} } }`);
const LIST = 'schema: { type: array }';

const ENCODINGS = new Map([
  ['form', 'one comma-separated value'],
  ['form, exploded', 'a separate parameter for each value'],
  ['cookie, exploded', 'a separate cookie for each value'],
  ['simple', 'comma-separated values'],
  ['simple, exploded', 'comma-separated name=value pairs'],
  ['spaceDelimited', 'one space-separated value'],
  ['pipeDelimited', 'one pipe-separated value'],
  ['tabDelimited', 'one tab-separated value'],
  ['deepObject', 'name[key]=value pairs'],
  ['deepObject, exploded', 'name[key]=value pairs'],
]);

function encoding(change: ChangeOf<'serialization-changed'>, version: 'before' | 'after'): string {
  const style = change.shown?.[version][0] ?? String(change[version]);
  return ENCODINGS.get(style) ?? style;
}

function describeEncoding(change: ChangeOf<'serialization-changed'>, voice: Voice): Line {
  if (typeof change.after !== 'boolean')
    return say`${isOrAre(voice)} now encoded as ${encoding(change, 'after')} (was ${encoding(change, 'before')})`;
  const what = change.details.keyword === 'allowReserved' ? 'unescaped reserved characters' : 'an empty value';
  return say`${change.after ? 'now' : 'no longer'} allow${verbEnding(voice)} ${what}`;
}

function adviseEncoding(change: ChangeOf<'serialization-changed'>, step: Advising): Line {
  if (typeof change.after !== 'boolean')
    return say`${bySide(step, 'Encode', 'Decode')} ${step.it} ${step.isBrief ? 'in the new way' : `as ${encoding(change, 'after')}`}`;
  if (step.side === 'response') return say`Accept empty values and reserved characters in ${step.it}`;
  return change.details.keyword === 'allowReserved'
    ? say`Percent-encode reserved characters in ${step.it}`
    : say`Leave out ${step.it} when it is empty`;
}

/** `the query`, `the headers`, `the request body`. */
export function partOfRequest(place: string): string {
  return place === 'body' ? 'the request body' : place === 'query' ? 'the query' : `the ${place}s`;
}

function describeLostMediaType({ before, after, shown }: ChangeOf<'media-type-removed'>): Predicate {
  return {
    verb: 'can no longer be ',
    line: [bare(shown?.before[0] ?? before)],
    conjunction: 'or',
    remark: after.length ? say`, only ${firstFew(after.map(bare), 3, 'or')}` : undefined,
  };
}

const judgeAddition: Rule['judge'] = (fact) => byEffect(fact, { sent: 'Requests without it are now rejected.' });

export const MESSAGE_RULES = {
  'parameter-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new parameter. Error if required and sent.',
    example: ['operation', query(), query('name: team, required: true')],
    groupsBy: 'member',
    judge: judgeAddition,
    breaksCode: asNewArgument,
    describe: describeAddition,
    advise: adviseSending,
    remedy: {
      text: 'Make the new parameter optional, with a default that keeps the old behaviour.',
      releases: [query('name: team, schema: { default: all }')],
    },
    traffic: { call: 'omission breaks' },
  },
  'parameter-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A parameter is gone. Error.',
    example: ['operation', query('name: page'), query()],
    groupsBy: 'member',
    judge: byRemoval,
    takesAway: () => true,
    describe: describeRemoval,
    advise: adviseRemoval,
    remedy: deprecateFirst('parameter', query(`name: page, ${RETIRING}`)),
    traffic: { call: 'use breaks' },
  },
  'parameter-renamed': {
    type: 'modified',
    scope: 'wire',
    summary: 'A parameter or header seems renamed. Error.',
    example: ['operation', query('name: page_size'), query('name: pageSize')],
    groupsBy: 'name',
    judge: byRenaming,
    takesAway: () => true,
    describe: describeRenaming,
    advise: adviseRenaming,
    remedy: addBeside('parameter', query(`name: page_size, ${RETIRING}`, 'name: pageSize')),
    traffic: { call: 'old name' },
  },
  'parameter-moved': {
    type: 'modified',
    scope: 'wire',
    summary: 'A parameter moved between query, headers and cookies. Error.',
    example: ['operation', query('name: team'), 'parameters: [{ in: header, name: team }]'],
    judge: byRenaming,
    takesAway: () => true,
    describe: ({ after, subject, details }) => ({
      line: [`moved to ${partOfRequest(after)}`],
      remark:
        details?.replacement && details.replacement !== subject.name
          ? say`, as ${code(details.replacement)}`
          : undefined,
    }),
    advise: ({ after }, step) => say`${sendOrRead(step)} ${step.it} in ${partOfRequest(after)}`,
    remedy: addBeside('parameter', `parameters: [{ in: query, name: team, ${RETIRING} }, { in: header, name: team }]`),
    traffic: { call: 'old name' },
  },
  'serialization-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another encoding of a value. Error, unless more may be sent.',
    example: ['operation', query(`name: id, ${LIST}`), query(`name: id, ${LIST}, explode: false`)],
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Values encoded the old way are misread or rejected.',
        received: 'Clients decode it the old way.',
      }),
    describe: describeEncoding,
    advise: adviseEncoding,
    remedy: {
      text: 'Keep the old encoding under the old name, and offer the new one under a new name.',
      releases: [query(`name: id, ${LIST}`, `name: ids, ${LIST}, explode: false`)],
    },
    traffic: { call: 'old encoding' },
  },
  'body-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new request body. Error if required.',
    example: ['operation', 'responses: {}', body('application/json')],
    judge: judgeAddition,
    breaksCode: asNewArgument,
    describe: ({ after }) => say`added (${bare(after)})`,
    advise: (_, { it }) => say`Always send ${it}`,
    remedy: { text: 'Make the new body optional.', releases: [`requestBody: { ${content('application/json')} }`] },
    traffic: { call: 'omission breaks' },
  },
  'body-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A request body is gone. Error.',
    example: ['operation', body('application/json'), 'responses: {}'],
    judge: byRemoval,
    takesAway: () => true,
    describe: describeRemoval,
    advise: adviseRemoval,
    remedy: {
      text: 'Keep the body, and make it optional.',
      specific: (fact) => (isSent(fact) ? undefined : 'Keep sending the body, and mark its fields deprecated.'),
      releases: [`requestBody: { ${content('application/json')} }`],
    },
    traffic: { call: 'use breaks' },
  },
  'media-type-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new media type.',
    example: ['operation', body('application/json'), body('application/json', 'text/csv')],
    groupsBy: 'media type',
    describe: ({ after }) => ({ verb: 'may now be ', line: [bare(after)], conjunction: 'or' }),
  },
  'media-type-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A media type is gone, and no range covers it. Error.',
    example: ['operation', body('text/csv'), body('application/json')],
    groupsBy: 'media type',
    judge: (fact) =>
      error(
        bySide(
          fact,
          'Requests of this media type are now rejected.',
          'Clients that read this media type no longer get it.',
        ),
      ),
    takesAway: () => true,
    describe: describeLostMediaType,
    advise: (change, step) => {
      if (change.after.length === 0) return adviseRemoval(change, step);
      const types = step.isBrief ? 'one of its new media types' : firstFew(change.after.map(bare), 3, 'or');
      return say`${sendOrRead(step)} ${step.it} as ${types}`;
    },
    remedy: {
      text: 'Keep the old media type, and offer any new one beside it.',
      specific: ({ before }) => `Keep ${before}, and offer any new media type beside it.`,
      releases: [body('text/csv', 'application/json')],
    },
    traffic: { call: 'use breaks' },
  },
  'status-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new status. Warning for an unforeseen success.',
    example: ['operation', 'responses: { 200: {} }', 'responses: { 200: {}, 202: {} }'],
    listedAs: 'Response statuses',
    judge: (fact) =>
      fact.details?.success && !isSent(fact)
        ? warning('Clients that test for one exact success status may take it for a failure.')
        : INFO,
    breaksCode: asNewResultType,
    describe: () => ['added'],
    advise: ({ after }) => say`Treat status ${after} as a success`,
    remedy: {
      text: 'Declare 2XX in one release, so that clients expect any success, and add the status in a later one.',
      specific: ({ after }) =>
        after.toUpperCase() === '2XX'
          ? 'Declaring 2XX is what lets you add statuses later: announce it, accept it, and add none in this release.'
          : undefined,
      releases: ['responses: { 200: {}, 2XX: {} }', 'responses: { 200: {}, 202: {}, 2XX: {} }'],
    },
    traffic: { call: 'any call is exposed' },
  },
  'status-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A status is gone. Error for a success that no other covers.',
    example: ['operation', 'responses: { 200: {} }', 'responses: { 404: {} }'],
    listedAs: 'Response statuses',
    judge: (fact) =>
      fact.details?.success
        ? error(
            bySide(
              fact,
              'Replies with this status are no longer understood.',
              'Clients that wait for this status no longer get it.',
            ),
          )
        : INFO,
    breaksCode: ({ subject }) => (subject.via ? undefined : REMOVED_FROM_CODE),
    describe: ({ details }) => ({
      line: ['removed'],
      preposition: 'from',
      remark: details?.replacement ? [`; success is ${details.replacement}`] : undefined,
    }),
    advise: ({ before }, step) => say`Stop ${bySide(step, 'replying with', 'expecting')} status ${before}`,
    remedy: {
      text: 'Keep answering with this status wherever it is used today.',
      releases: ['responses: { 200: {}, 404: {} }'],
    },
    traffic: { call: 'use breaks' },
  },
  'status-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another success status. Error.',
    example: ['paths', '/users: { post: { responses: { 200: {} } } }', '/users: { post: { responses: { 201: {} } } }'],
    judge: () => error('Clients that rely on the old status no longer work.'),
    describe: ({ before, after }) => sentence(say`Success status changed from ${before} to ${after}`),
    advise: ({ before, after }, step) =>
      say`${bySide(step, 'Reply with', 'Expect')} status ${after} instead of ${before}`,
    remedy: {
      text: 'Keep the old status here, and use the new one in a new version of the operation.',
      releases: ['/users: { post: { responses: { 200: {} } } }\n/v2/users: { post: { responses: { 201: {} } } }'],
    },
    traffic: { call: 'use breaks' },
  },
  'header-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new header. Error if required and sent.',
    example: ['operation', ok(''), rateLimit('required: true')],
    groupsBy: 'member',
    judge: judgeAddition,
    describe: describeAddition,
    advise: adviseSending,
    remedy: { text: 'Make the new header optional.', releases: [rateLimit('')] },
    traffic: { call: 'omission breaks' },
  },
  'header-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A header is gone. Error.',
    example: ['operation', rateLimit('required: true'), ok('')],
    groupsBy: 'member',
    judge: byRemoval,
    takesAway: () => true,
    describe: describeRemoval,
    advise: adviseRemoval,
    remedy: deprecateFirst('header', rateLimit(`required: true, ${RETIRING}`)),
    traffic: { call: 'use breaks' },
  },
  'link-added': {
    type: 'added',
    scope: 'sdk',
    summary: 'A new link.',
    example: ['operation', ok(''), link('getUser')],
    describe: ({ after }) => say`has the new link ${code(after)}`,
  },
  'link-removed': {
    type: 'removed',
    scope: 'sdk',
    summary: 'A link is gone.',
    example: ['operation', link('getUser'), ok('')],
    describe: ({ before }) => say`no longer has the link ${code(before)}`,
  },
  'link-changed': {
    type: 'modified',
    scope: 'sdk',
    summary: 'A link has another target or values.',
    example: ['operation', link('getUser'), link('getTeam')],
    describe: ({ details }) => say`has its link ${code(details.keyword)} changed`,
  },
} satisfies Rules;
