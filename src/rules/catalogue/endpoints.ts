import type { Fact } from '../../compare/fact.js';
import { instead } from '../instead.js';
import { byEffect, error, INFO, isSent, type Rule, warning } from '../rule.js';
import { namesOf, shorten, thing } from '../words.js';

const MAX_CHARS = 240;

const was = ({ shown, before }: Fact): string => shorten(namesOf(shown?.before ?? before, 3, 'or'), MAX_CHARS);
const is = ({ shown, after }: Fact): string => shorten(namesOf(shown?.after ?? after, 3, 'or'), MAX_CHARS);
const isOpen = (options: Fact['after']): boolean => [options].flat().includes('no credentials');

const CALLBACK = 'callbacks: { done: { "{$request.body#/url}": { post: {} } } }';
const API_KEY =
  'paths: { /users: { get: { security: [{ key: [] }] } } }\ncomponents: { securitySchemes: { key: { type: apiKey, in: header, name:';
const ONE_PATH = 'paths: { /users: { get: {} } }';
const withServers = (...urls: string[]): string =>
  `servers: [${urls.map((url) => `{ url: "${url}" }`).join(', ')}]\n${ONE_PATH}`;
const PRIMARY = 'https://api.example.com/v1';

export const ENDPOINT_RULES = {
  'endpoint-added': {
    type: 'added',
    scope: 'wire',
    summary: 'An operation was added. Info.',
    example: ['paths', '/users: { get: {} }', '/users: { get: {}, post: {} }'],
    describe: (fact) => `${thing(fact)} added`,
  },
  'endpoint-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'An operation was removed. Error; a warning if a new template that lists no values may serve its path.',
    example: ['paths', '/users: { get: {}, delete: {} }', '/users: { get: {} }'],
    describe: (fact) => `${thing(fact)} removed`,
    judge: ({ details }) =>
      details?.undecided
        ? warning(`Undecided whether calls to it now fail, because ${details.undecided}.`)
        : error('Calls to it now fail.'),
    advise: (fact) => `Remove calls to ${fact.subject.name}${instead(fact)}`,
  },
  'endpoint-moved': {
    type: 'modified',
    scope: 'wire',
    summary: 'An operation is gone, and its operationId stands at another path or method. Error.',
    example: ['paths', '/users: { get: { operationId: listUsers } }', '/people: { get: { operationId: listUsers } }'],
    describe: (fact) => `${thing(fact)} moved to ${fact.after}`,
    judge: () => error('Calls to the old address now fail.'),
    advise: ({ before, after }) => `Call ${after} instead of ${before}`,
  },
  'webhook-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A webhook was added. Info.',
    example: ['document', 'webhooks: {}', 'webhooks: { userCreated: { post: {} } }'],
    describe: (fact) => `${thing(fact)} added`,
  },
  'webhook-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A webhook was removed. Error.',
    example: ['document', 'webhooks: { userCreated: { post: {} } }', 'webhooks: {}'],
    describe: (fact) => `${thing(fact)} removed`,
    judge: () => error('Clients that wait for it are no longer called.'),
    advise: (fact) => `Stop relying on the ${fact.routes[0]?.old?.path} webhook`,
  },
  'callback-added': {
    type: 'added',
    scope: 'wire',
    summary: 'An operation gained a callback. Info.',
    example: ['operation', 'callbacks: {}', CALLBACK],
    describe: ({ after }) => `Callback ${after} added`,
  },
  'callback-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A callback was removed, or its method or URL changed. Error.',
    example: ['operation', CALLBACK, 'callbacks: {}'],
    describe: ({ before }) => `Callback ${before} removed`,
    judge: () => error('Clients that wait for it are no longer called.'),
    advise: ({ before }) => `Stop relying on the callback ${before}`,
  },
  'base-path-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'The path that prefixes the endpoints changed. Error; a warning if one version names no server.',
    example: ['document', withServers(PRIMARY), withServers('https://api.example.com/v2')],
    describe: (fact) => `Base path changed from ${was(fact)} to ${is(fact)}`,
    judge: ({ details }) =>
      details?.unstated
        ? warning('One version names no server, so this breaks clients only if the real address changed.')
        : error('Calls to the old base path now fail.'),
    advise: (fact) => `Change the base path of your requests from ${was(fact)} to ${is(fact)}`,
  },
  'server-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A server was added. Info.',
    example: ['document', withServers(PRIMARY), withServers(PRIMARY, 'https://eu.example.com/v1')],
    describe: (fact) => `Server ${is(fact)} added`,
  },
  'server-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A server was removed. Warning.',
    example: ['document', withServers(PRIMARY, 'https://eu.example.com/v1'), withServers(PRIMARY)],
    describe: (fact) => `Server ${was(fact)} removed`,
    judge: () => warning('Clients that call this server may no longer reach the API.'),
    advise: (fact) => `Stop calling ${was(fact)}`,
  },
  'server-changed': {
    type: 'modified',
    scope: 'wire',
    summary: "A server's scheme, host or port changed. Warning.",
    example: ['document', withServers(PRIMARY), withServers('https://api.example.org/v1')],
    describe: (fact) => `Server changed from ${was(fact)} to ${is(fact)}`,
    judge: () => warning('Clients that call the old server may no longer reach the API.'),
    advise: (fact) => `Send requests to ${is(fact)} instead of ${was(fact)}`,
  },
  'security-changed': {
    type: 'modified',
    scope: 'wire',
    summary:
      'The credentials that an operation takes changed: schemes, scopes, flows, URLs, or the name or place of a key. Error if some that worked no longer do; a warning if they may be the same ones under another scheme; else info.',
    example: ['document', `${API_KEY} X-Key } } }`, `${API_KEY} X-Api-Key } } }`],
    describe: (fact) => {
      const subject = fact.subject.via ? `${thing(fact)} authentication` : 'Authentication';
      if (!fact.effect?.narrows)
        return isOpen(fact.after) ? `${subject} is now optional` : `${subject} relaxed: now also takes ${is(fact)}`;
      return isOpen(fact.before)
        ? `${subject} now required: ${is(fact)}`
        : `${subject} changed from ${was(fact)} to ${is(fact)}`;
    },
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Credentials that worked are now refused.',
        received: 'Clients that check how the call is authenticated may refuse it.',
      }),
    advise: (fact) => `${isSent(fact) ? 'Authenticate' : 'Accept calls authenticated'} with ${is(fact)}`,
  },
  'security-scheme-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'The scopes that an OAuth2 scheme offers changed. A warning if one was removed, else info.',
    example: [
      'document',
      'components: { securitySchemes: { auth: { type: oauth2, flows: { implicit: { scopes: { read: "", write: "" } } } } } }',
      'components: { securitySchemes: { auth: { type: oauth2, flows: { implicit: { scopes: { read: "" } } } } } }',
    ],
    describe: (fact) => {
      const { added = [], removed = [] } = fact.details ?? {};
      const parts = [
        removed.length ? `no longer offers scope ${namesOf(removed)}` : [],
        added.length ? `now offers scope ${namesOf(added)}` : [],
      ];
      return `${thing(fact)} ${parts.flat().join(' and ')}`;
    },
    judge: ({ details }) =>
      details?.removed?.length ? warning('Clients that ask for the scope may be refused a token.') : INFO,
    advise: ({ details }) => `Stop asking for scope ${namesOf(details?.removed, 20)}`,
  },
} satisfies Record<string, Rule>;
