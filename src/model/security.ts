import type { Cursor } from '../load/cursor.js';
import { remember } from '../support/collections.js';
import { isObject, type Json } from '../support/json.js';
import { isAuthorization, parameterKey } from './messages.js';
import type { Credential, Dialect, Parameter, Security } from './types.js';

const MAX_OPTIONS = 256;
const SWAGGER_FLOWS = new Map([
  ['application', 'clientCredentials'],
  ['accessCode', 'authorizationCode'],
]);
/** The URLs that each OAuth flow uses. Generators also write the others, which no client calls. */
const FLOW_URLS = new Map([
  ['implicit', ['authorizationUrl']],
  ['password', ['tokenUrl']],
  ['clientCredentials', ['tokenUrl']],
  ['deviceAuthorization', ['deviceAuthorizationUrl', 'tokenUrl']],
]);
const BEARER = { in: 'header', name: 'Authorization', value: 'Bearer YOUR_TOKEN' };

const securityByRequirement = new WeakMap<object, Security>();

/** A list of requirements, or one requirement whose author forgot the list. */
export function isRequirement(value: Json | undefined): boolean {
  return Array.isArray(value) || (isObject(value) && Object.keys(value).length > 0);
}

export function readSecurity(at: Cursor, dialect: Dialect): Security {
  const read = (): Security => {
    const lists = requirementsAt(at).map((requirement) => credentialOptions(requirement, dialect));
    const options = lists.flatMap((list) => list.slice(0, MAX_OPTIONS));
    return { at, options: options.length ? options : [[]], isCut: lists.some((list) => list.length > MAX_OPTIONS) };
  };
  return isRequirement(at.value) ? remember(securityByRequirement, at.value as object, read) : { at, options: [[]] };
}

export function requirementsAt(at: Cursor): Cursor[] {
  const list = at.resolve();
  return isObject(list.value) ? [list] : list.items();
}

/** Where a description defines its security schemes. */
export function schemesOf({ root, isSwagger }: Dialect): Cursor {
  return (
    isSwagger ? root.get('securityDefinitions') : root.get('components').resolve().get('securitySchemes')
  ).resolve();
}

/** A client uses one flow of an OAuth scheme, so each flow is an option of its own. It returns at most `MAX_OPTIONS + 1`. */
function credentialOptions(requirement: Cursor, dialect: Dialect): Credential[][] {
  const schemes = schemesOf(dialect);
  const defined = schemes.keys();
  return requirement.members().reduce<Credential[][]>(
    (options, member) => {
      const at = (schemes.find(member.key) ?? member.asReference().target ?? schemes.get(member.key)).resolve();
      const name = at.parent?.value === schemes.value ? at.key : member.key;
      const scopes = requirement.strings(member.key).sort();
      const credentials = usesOfScheme(at, name, dialect).map((use) => ({
        urls: {},
        identity: use.label,
        ...use,
        at,
        name,
        defined,
        scopes,
      }));
      return options
        .flatMap((option) => credentials.map((credential) => [...option, credential]))
        .slice(0, MAX_OPTIONS + 1);
    },
    [[]],
  );
}

type SchemeUse = Pick<Credential, 'kind' | 'label'> & Partial<Credential>;

function usesOfScheme(at: Cursor, name: string, dialect: Dialect): SchemeUse[] {
  switch (at.text('type')?.toLowerCase()) {
    case 'apikey':
      return [apiKeyUse({ in: at.text('in')?.toLowerCase() ?? 'header', name: at.text('name') ?? '' }, dialect)];
    case 'basic':
    case 'http': {
      const scheme = (at.text('scheme') ?? 'basic').toLowerCase();
      if (scheme === 'bearer') return [{ kind: 'bearer', label: 'bearer token', sample: BEARER }];
      const title = scheme.charAt(0).toUpperCase() + scheme.slice(1);
      return [
        {
          kind: 'http',
          scheme: title,
          label: `HTTP ${title} authentication`,
          sample: { ...BEARER, value: `${title} YOUR_CREDENTIALS` },
        },
      ];
    }
    case 'oauth2':
      return flowsOf(at);
    case 'openidconnect':
      return [
        { kind: 'openId', label: 'OpenID Connect token', sample: BEARER, urls: urlsOf(['openIdConnectUrl'], at) },
      ];
    case 'mutualtls': {
      const sample = { in: 'tls', name: 'certificate', value: 'YOUR_CERTIFICATE.pem' };
      return [{ kind: 'certificate', label: 'client certificate (mutual TLS)', sample }];
    }
    default:
      return [{ kind: 'unknown', label: `"${name}" credentials` }];
  }
}

function apiKeyUse(key: { in: string; name: string }, { isSwagger }: Dialect): SchemeUse {
  const label = `API key in ${key.in === 'query' ? 'query parameter' : key.in} "${key.name}"`;
  const identity = key.in === 'header' ? label.toLowerCase() : label;
  // Swagger has no other way to describe a bearer token.
  const alias = isSwagger && isAuthorization(key) ? 'bearer token' : undefined;
  return { kind: 'key', label, identity, key, alias, sample: { ...key, value: 'YOUR_API_KEY' } };
}

function flowsOf(at: Cursor): SchemeUse[] {
  const flow = (name: string, source: Cursor): SchemeUse => {
    const keys = [...(FLOW_URLS.get(name) ?? ['authorizationUrl', 'tokenUrl']), 'refreshUrl', 'oauth2MetadataUrl'];
    return {
      kind: 'oauth',
      scheme: name,
      label: `OAuth2 ${name} token`,
      sample: BEARER,
      urls: urlsOf(keys, source, at),
    };
  };
  const only = at.text('flow');
  if (only) return [flow(SWAGGER_FLOWS.get(only) ?? only, at)];
  const flows = at.entries('flows').filter(({ key }) => !key.startsWith('x-'));
  return flows.length
    ? flows.map((source) => flow(source.key, source))
    : [{ kind: 'oauth', label: 'OAuth2 token', sample: BEARER }];
}

function urlsOf(keys: string[], ...places: Cursor[]): Credential['urls'] {
  const urls = keys.map((key) => [key, places.map((at) => at.text(key)).find(Boolean)]);
  return Object.fromEntries(urls.filter(([, url]) => url));
}

/** The API key that a required parameter amounts to. */
export function keyOf({ at, in: place, name }: Parameter, dialect: Dialect): Credential {
  const use = apiKeyUse({ in: place, name }, dialect);
  return { identity: use.label, ...use, at, name, defined: [], urls: {}, scopes: [] };
}

/** Whether it travels in the `Authorization` header. */
export function usesAuthorization({ sample }: Credential): boolean {
  return sample !== undefined && isAuthorization(sample);
}

/** An API key is the same bytes whether a security scheme describes it or a required parameter does. */
export function isKeyAmong(parameter: Parameter, credentials: Credential[]): boolean {
  return parameter.required && credentials.some(({ key }) => key && parameterKey(key) === parameterKey(parameter));
}
