import type { Fact } from '../../compare/fact.js';
import { instead } from '../instead.js';
import { byEffect, byRemoval, byRenaming, error, INFO, isSent, type Rule, warning } from '../rule.js';
import { expectation, lower, namesOf, target, the, thing } from '../words.js';

const query = (...parameters: string[]): string =>
  `parameters: [${parameters.map((one) => `{ in: query, ${one} }`).join(', ')}]`;
const body = (...types: string[]): string =>
  `requestBody: { required: true, content: { ${types.map((type) => `${type}: {}`).join(', ')} } }`;
const ok = (members: string): string => `responses: { 200: { ${members} } }`;
const RETRY = ok('headers: { X-Rate-Limit: { required: true } }');
const link = (operation: string): string => ok(`links: { owner: { operationId: ${operation} } }`);
const LIST = 'name: id, schema: { type: array }';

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
const encoding = (style: Fact['after']): string => ENCODINGS.get(String(style)) ?? String(style);

/** `Required query parameter "x" added`. */
export function describeAddition(fact: Fact): string {
  return `${fact.details?.required && fact.side === 'request' ? `Required ${lower(thing(fact))}` : thing(fact)} added`;
}

const judgeAddition: Rule['judge'] = (fact) => byEffect(fact, { sent: 'Requests without it are now rejected.' });
const adviseAddition = (fact: Fact): string => `Send ${the(fact)}${expectation(fact)}`;
const adviseRemoval = (fact: Fact): string =>
  `${isSent(fact) ? 'Stop sending' : 'Stop reading'} ${the(fact)}${instead(fact)}`;

export const MESSAGE_RULES = {
  'parameter-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A parameter was added. Error if it is required and the client sends it, else info.',
    example: ['operation', query(), query('name: team, required: true')],
    describe: describeAddition,
    judge: judgeAddition,
    advise: adviseAddition,
  },
  'parameter-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A parameter was removed. Warning; an error if it was required and the client receives it.',
    example: ['operation', query('name: page'), query()],
    describe: (fact) => `${thing(fact)} removed`,
    judge: byRemoval,
    advise: adviseRemoval,
  },
  'parameter-renamed': {
    type: 'modified',
    scope: 'wire',
    summary: 'A parameter or header was removed and its evident twin added. As severe as the worse half.',
    example: ['operation', query('name: page_size'), query('name: pageSize')],
    describe: (fact) => `${thing(fact)} renamed to "${fact.after}"`,
    judge: byRenaming,
    advise: (fact) => `${isSent(fact) ? 'Send' : 'Read'} ${the(fact)} as "${fact.after}"`,
  },
  'parameter-moved': {
    type: 'modified',
    scope: 'wire',
    summary: 'A parameter moved between the query, headers and cookies. As severe as removing and adding it.',
    example: ['operation', query('name: team'), 'parameters: [{ in: header, name: team }]'],
    describe: (fact) => `${thing(fact)} moved to the ${fact.after === 'query' ? 'query' : `${fact.after}s`}`,
    judge: byRenaming,
    advise: (fact) =>
      `${isSent(fact) ? 'Send' : 'Read'} ${the(fact)} as the ${fact.after} parameter "${fact.details?.replacement}"`,
  },
  'serialization-changed': {
    type: 'modified',
    scope: 'wire',
    summary:
      '`style`, `explode`, `content`, `allowReserved`, `allowEmptyValue` or the content type of a form part changed so that the bytes differ. Error, unless it only allows more to be sent.',
    example: ['operation', query(LIST), query(`${LIST}, explode: false`)],
    describe: (fact) => {
      const what = fact.details?.keyword === 'allowReserved' ? 'unescaped reserved characters' : 'an empty value';
      if (typeof fact.after === 'boolean') return `${thing(fact)} ${fact.after ? 'now' : 'no longer'} allows ${what}`;
      return `${thing(fact)} is now encoded as ${encoding(fact.shown?.after[0] ?? fact.after)} (was ${encoding(fact.shown?.before[0] ?? fact.before)})`;
    },
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Values encoded the old way are misread or rejected.',
        received: 'Clients decode it the old way.',
      }),
    advise: (fact) => {
      if (typeof fact.after !== 'boolean')
        return `${isSent(fact) ? 'Encode' : 'Decode'} ${target(fact)} as ${encoding(fact.shown?.after[0] ?? fact.after)}`;
      if (!isSent(fact)) return `Accept empty values and reserved characters in ${target(fact)}`;
      return fact.details?.keyword === 'allowReserved'
        ? `Percent-encode reserved characters in ${target(fact)}`
        : `Leave out ${target(fact)} when it is empty`;
    },
  },
  'body-added': {
    type: 'added',
    scope: 'wire',
    summary: 'An operation gained a request body. Error if it is required, else info.',
    example: ['operation', 'responses: {}', body('application/json')],
    describe: describeAddition,
    judge: judgeAddition,
    advise: ({ after }) => `Send a request body (${after})`,
  },
  'body-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'An operation lost its request body. Warning; an error if the client receives it.',
    example: ['operation', body('application/json'), 'responses: {}'],
    describe: (fact) => `${thing(fact)} removed`,
    judge: byRemoval,
    advise: adviseRemoval,
  },
  'media-type-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A body gained a media type. Info.',
    example: ['operation', body('application/json'), body('application/json', 'text/csv')],
    describe: (fact) => `${thing(fact)} may now be ${fact.after}`,
  },
  'media-type-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A body lost a media type, and no range such as `*/*` covers it. Error.',
    example: ['operation', body('application/json', 'text/csv'), body('application/json')],
    describe: (fact) =>
      namesOf(fact.after)
        ? `${thing(fact)} is no longer ${fact.shown?.before[0] ?? fact.before}, only ${namesOf(fact.after, 3, 'or')}`
        : `${thing(fact)} (${fact.before}) removed`,
    judge: (fact) =>
      error(
        isSent(fact)
          ? 'Requests of this media type are now rejected.'
          : 'Clients that read this media type no longer get it.',
      ),
    advise: (fact) => {
      if (!namesOf(fact.after)) return adviseRemoval(fact);
      return `${isSent(fact) ? 'Send' : 'Read'} ${the(fact)} as ${namesOf(fact.after, 8, 'or')} instead of ${fact.shown?.before[0] ?? fact.before}`;
    },
  },
  'status-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A response status was added. Warning for another success that no `2XX` or `default` covered, else info.',
    example: ['operation', 'responses: { 200: {} }', 'responses: { 200: {}, 202: {} }'],
    describe: (fact) => `${thing(fact)} added`,
    judge: (fact) =>
      fact.details?.success && !isSent(fact)
        ? warning('Clients that test for one exact success status may take it for a failure.')
        : INFO,
    advise: ({ after }) => `Treat status ${after} as a success`,
  },
  'status-removed': {
    type: 'removed',
    scope: 'wire',
    summary:
      'A response status was removed. Error for a success that no `2XX` or `default` covers, else info. A 101 is a success, and so is a redirect where there is no 2xx.',
    example: ['operation', 'responses: { 200: {}, 202: {} }', 'responses: { 200: {} }'],
    describe: (fact) => `${thing(fact)} removed`,
    judge: (fact) =>
      fact.details?.success
        ? error(
            isSent(fact)
              ? 'Replies with this status are no longer understood.'
              : 'Clients that wait for this status no longer get it.',
          )
        : INFO,
    advise: (fact) =>
      `Stop ${isSent(fact) ? 'replying with' : 'expecting'} status ${fact.before}${fact.details?.replacement ? `; success is ${fact.details.replacement}` : ''}`,
  },
  'status-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'One success status took the place of another. Error.',
    example: ['operation', 'responses: { 200: {} }', 'responses: { 201: {} }'],
    describe: ({ before, after }) => `Success status changed from ${before} to ${after}`,
    judge: () => error('Clients that rely on the old status no longer work.'),
    advise: (fact) => `${isSent(fact) ? 'Reply with' : 'Expect'} status ${fact.after} instead of ${fact.before}`,
  },
  'header-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A response or a form part gained a header. Info; an error if it is required and the client sends it.',
    example: ['operation', ok(''), RETRY],
    describe: describeAddition,
    judge: judgeAddition,
    advise: adviseAddition,
  },
  'header-removed': {
    type: 'removed',
    scope: 'wire',
    summary:
      'A response or a form part lost a header. Error if it was required and the client receives it, else a warning.',
    example: ['operation', RETRY, ok('')],
    describe: (fact) => `${thing(fact)} removed`,
    judge: byRemoval,
    advise: adviseRemoval,
  },
  'link-added': {
    type: 'added',
    scope: 'sdk',
    summary: 'A response gained a link. Info.',
    example: ['operation', ok(''), link('getUser')],
    describe: (fact) => `Link "${fact.after}" added to ${the(fact)}`,
  },
  'link-removed': {
    type: 'removed',
    scope: 'sdk',
    summary: 'A response lost a link. Info, since links never reach the wire.',
    example: ['operation', link('getUser'), ok('')],
    describe: (fact) => `Link "${fact.before}" removed from ${the(fact)}`,
  },
  'link-changed': {
    type: 'modified',
    scope: 'sdk',
    summary: 'A link leads elsewhere, or passes other values. Info.',
    example: ['operation', link('getUser'), link('getTeam')],
    describe: (fact) => `Link "${fact.details?.keyword}" of ${the(fact)} changed`,
  },
} satisfies Record<string, Rule>;
