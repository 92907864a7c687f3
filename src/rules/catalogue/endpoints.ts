import type { ChangeOf } from '../change.js';
import { bySide, firstFew, sentence } from '../phrases.js';
import type { Advising, Predicate, Rules } from '../rule.js';
import { bare, code, type Line, say } from '../text.js';
import { byEffect, error, INFO, warning } from '../verdicts.js';
import { capitalise } from '../words.js';
import { deprecateFirst, RETIRING } from './members.js';

const NAMED_ADDRESSES = 3;

const CALLBACK = (marks = ''): string => `callbacks: { done: { "{$request.body#/url}": { post: { ${marks} } } } }`;
const withKeys = (...names: string[]): string =>
  `paths: { /users: { get: { security: [${names.map((name) => `{ ${name}: [] }`).join(', ')}] } } }\n` +
  `components: { securitySchemes: { ${names.map((name) => `${name}: { type: apiKey, in: header, name: ${name} }`).join(', ')} } }`;
const withScopes = (scopes: string): string =>
  `components: { securitySchemes: { auth: { type: oauth2, flows: { implicit: { scopes: { ${scopes} } } } } } }`;
const withServers = (...urls: string[]): string =>
  `servers: [${urls.map((url) => `{ url: "${url}" }`).join(', ')}]\npaths: { /users: { get: {} } }`;
const PRIMARY = 'https://api.example.com/v1';
const [EUROPE, SECOND, RELOCATED] = [
  'https://eu.example.com/v1',
  'https://api.example.com/v2',
  'https://api.example.org/v1',
];

function addresses(
  change: ChangeOf<'base-path-changed' | `server-${'added' | 'removed' | 'changed'}`>,
  version: 'before' | 'after',
): Line {
  return firstFew((change.shown?.[version] ?? [change[version] ?? '']).map(bare), NAMED_ADDRESSES);
}

function callInstead(successor: string, { it, isBrief }: Advising): Line {
  return isBrief ? say`Move your calls to ${it} to the new address` : say`Call ${bare(successor)} instead of ${it}`;
}

/** The base path of the one version that names a server. */
const statedBase = ({ before, after }: ChangeOf<'base-path-changed'>): Line => [bare(after === '/' ? before : after)];

const credentials = (labels: readonly string[] = []): Line => firstFew(labels, NAMED_ADDRESSES, 'or');

function describeSecurity({ shown, details, subject }: ChangeOf<'security-changed'>): Predicate {
  const { before: lost = [], after: gained = [] } = shown ?? {};
  const name = capitalise(`${subject.via ?? ''} authentication`.trim());
  if (details?.required) return sentence(say`${name} now required: ${credentials(details.remaining)}`);
  if (lost.length && gained.length)
    return sentence(say`${name} changed from ${credentials(lost)} to ${credentials(gained)}`);
  if (lost.length) return sentence(say`${name} no longer takes ${credentials(lost)}`);
  return sentence(
    gained.length ? say`${name} now also takes ${credentials(gained)}` : say`${name} is no longer required`,
  );
}

function adviseSecurity({ shown, details }: ChangeOf<'security-changed'>, step: Advising): Line {
  const taken = shown?.after.length ? shown.after : details?.remaining;
  const [lost] = shown?.before ?? [];
  if (step.isBrief && step.side !== 'response' && lost && shown?.before.length === 1 && !shown.after.length)
    return [`Stop authenticating with ${lost}`];
  if (step.isBrief || !taken?.length)
    return [bySide(step, 'Update how you authenticate', 'Update how you authenticate the calls that you receive')];
  return say`${bySide(step, 'Authenticate', 'Accept calls authenticated')} with ${credentials(taken)}`;
}

export const ENDPOINT_RULES = {
  'endpoint-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new operation.',
    example: ['paths', '/users: { get: {} }', '/users: { get: {}, post: {} }'],
    groupsBy: 'endpoint family',
    describe: () => ['added'],
  },
  'endpoint-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'An operation is gone. Error; warning if a new template may serve it.',
    example: ['paths', '/users: { get: {}, delete: {} }', '/users: { get: {} }'],
    groupsBy: 'endpoint family',
    judge: ({ details }) =>
      details?.undecided
        ? warning(`Undecided whether calls to it now fail, because ${details.undecided}.`)
        : error('Calls now fail.'),
    takesAway: ({ details }) => !details?.undecided,
    describe: () => ['removed'],
    advise: ({ details }, step) =>
      details?.replacement ? callInstead(details.replacement, step) : say`Remove calls to ${step.it}`,
    remedy: deprecateFirst('operation', `/users: { get: {}, delete: { ${RETIRING} } }`),
    traffic: { call: 'any call breaks' },
  },
  'endpoint-moved': {
    type: 'modified',
    scope: 'wire',
    summary: 'An `operationId` has another path or method. Error.',
    example: ['paths', '/users: { get: { operationId: listUsers } }', '/people: { get: { operationId: listUsers } }'],
    judge: () => error('Calls to the old address now fail.'),
    takesAway: () => true,
    describe: ({ after }) => say`moved to ${bare(after)}`,
    advise: ({ after }, step) => callInstead(after, step),
    remedy: {
      text: 'Add the new address beside the old, with an operationId of its own, and mark the old one deprecated with an x-sunset date.',
      releases: [
        `/users: { get: { operationId: listUsers, ${RETIRING} } }\n/people: { get: { operationId: listPeople } }`,
      ],
    },
    traffic: { call: 'any call breaks' },
  },
  'webhook-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new webhook.',
    example: ['document', 'webhooks: {}', 'webhooks: { userCreated: { post: {} } }'],
    groupsBy: 'endpoint family',
    describe: () => ['added'],
  },
  'webhook-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A webhook is gone. Error.',
    example: ['document', 'webhooks: { userCreated: { post: {} } }', 'webhooks: {}'],
    groupsBy: 'endpoint family',
    judge: () => error('Clients that wait for it are no longer called.'),
    takesAway: () => true,
    describe: () => ['removed'],
    advise: (_, { it }) => say`Stop relying on ${it}`,
    remedy: deprecateFirst('webhook', `webhooks: { userCreated: { post: { ${RETIRING} } } }`),
    traffic: {},
  },
  'callback-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new callback.',
    example: ['operation', 'callbacks: {}', CALLBACK()],
    describe: ({ after }) => sentence(say`Callback ${bare(after)} added`),
  },
  'callback-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A callback is gone, or has another method or URL. Error.',
    example: ['operation', CALLBACK(), 'callbacks: {}'],
    judge: () => error('Clients that wait for it are no longer called.'),
    takesAway: () => true,
    describe: ({ before }) => sentence(say`Callback ${bare(before)} removed`),
    advise: ({ before }, { it, isBrief }) =>
      isBrief ? say`Stop relying on the callback of ${it}` : say`Stop relying on the callback ${bare(before)}`,
    remedy: deprecateFirst('callback', CALLBACK(RETIRING)),
    traffic: {},
  },
  'base-path-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another path prefix. Error; warning if one version names no server.',
    example: ['document', withServers(PRIMARY), withServers(SECOND)],
    judge: ({ details }) =>
      details?.unstated
        ? warning('One version names no server, so this breaks clients only if the real address changed.')
        : error('Calls to the old base path now fail.'),
    describe: (change) =>
      sentence(
        change.details?.unstated
          ? say`The base path ${statedBase(change)} is ${change.after === '/' ? 'no longer' : 'now'} stated`
          : say`Base path changed from ${addresses(change, 'before')} to ${addresses(change, 'after')}`,
      ),
    advise: (change, { isBrief }) => {
      if (isBrief) return ['Check the base path of your requests'];
      return change.details?.unstated
        ? say`Check that the API answers under ${statedBase(change)}`
        : say`Change the base path of your requests from ${addresses(change, 'before')} to ${addresses(change, 'after')}`;
    },
    remedy: {
      text: 'Keep serving the old base path, and list the new one as a further server.',
      releases: [withServers(PRIMARY, SECOND)],
    },
    traffic: { call: 'old base path' },
  },
  'server-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new server.',
    example: ['document', withServers(PRIMARY), withServers(PRIMARY, EUROPE)],
    describe: (change) => sentence(say`Server ${addresses(change, 'after')} added`),
  },
  'server-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A server is gone. Warning.',
    example: ['document', withServers(PRIMARY, EUROPE), withServers(PRIMARY)],
    judge: () => warning('Clients that call this server may no longer reach the API.'),
    describe: (change) =>
      sentence(
        say`Server ${addresses(change, 'before')} ${change.details?.unstated ? 'is no longer stated, and no other is' : 'removed'}`,
      ),
    advise: (change, { isBrief }) => {
      const servers = isBrief ? ['the removed servers'] : addresses(change, 'before');
      return change.details?.unstated
        ? say`Check that the API still answers at ${servers}`
        : say`Stop calling ${servers}`;
    },
    remedy: {
      text: 'Keep the server listed until its clients have moved, and say in its description where to go.',
      releases: [withServers(PRIMARY, `${EUROPE}", description: "Closing: use api.example.com`)],
    },
    traffic: { call: 'old server' },
  },
  'server-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another scheme, host or port. Warning.',
    example: ['document', withServers(PRIMARY), withServers(RELOCATED)],
    judge: () => warning('Clients that call the old server may no longer reach the API.'),
    describe: (change) =>
      sentence(say`Server changed from ${addresses(change, 'before')} to ${addresses(change, 'after')}`),
    advise: (change, { isBrief }) =>
      isBrief
        ? ['Send requests to the new server']
        : say`Send requests to ${addresses(change, 'after')} instead of ${addresses(change, 'before')}`,
    remedy: {
      text: 'List the new server beside the old one, and serve both.',
      releases: [withServers(RELOCATED, PRIMARY)],
    },
    traffic: { call: 'old server' },
  },
  'security-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Other credentials. Error if those that worked are refused.',
    example: ['document', withKeys('X-Key'), withKeys('X-Api-Key')],
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Credentials that worked are now refused.',
        received: 'Clients that check how the call is authenticated may refuse it.',
      }),
    describe: describeSecurity,
    advise: adviseSecurity,
    remedy: {
      text: 'List the new credentials in "security" as an alternative to the old, and take both.',
      specific: ({ details }) =>
        details?.required ? 'Leave the credentials optional, with {} as an alternative in "security".' : undefined,
      releases: [withKeys('X-Key', 'X-Api-Key')],
    },
    traffic: { call: 'old credentials' },
  },
  'security-scheme-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Other OAuth2 scopes on offer. Warning if one is gone.',
    example: ['document', withScopes('read: "", write: ""'), withScopes('read: ""')],
    judge: ({ details }) =>
      details.removed.length ? warning('Clients that ask for the scope may be refused a token.') : INFO,
    describe: ({ details: { added, removed } }) => [
      ...(removed.length ? say`no longer offers the scope ${firstFew(removed.map(code))}` : []),
      added.length && removed.length ? ', and ' : '',
      ...(added.length ? say`now offers the scope ${firstFew(added.map(code))}` : []),
    ],
    advise: ({ details }, { isBrief }) =>
      say`Stop asking for ${isBrief ? 'the removed scopes' : say`the scope ${firstFew(details.removed.map(code))}`}`,
    remedy: {
      text: 'Keep offering the scope, and say in its description that it is deprecated.',
      releases: [withScopes('read: "", write: Deprecated')],
    },
    traffic: {},
  },
} satisfies Rules;
