import type { Cursor } from '../load/cursor.js';
import { remember } from '../support/collections.js';
import { parameterKey } from './messages.js';
import type { Credential, Dialect, Parameter, Security } from './types.js';

const MAX_OPTIONS = 256;
const SWAGGER_FLOWS = new Map([
  ['application', 'clientCredentials'],
  ['accessCode', 'authorizationCode'],
]);
const URL_KEYS = [
  'authorizationUrl',
  'deviceAuthorizationUrl',
  'tokenUrl',
  'refreshUrl',
  'openIdConnectUrl',
  'oauth2MetadataUrl',
];
const BEARER = { in: 'header', name: 'Authorization', value: 'Bearer YOUR_TOKEN' };

const known = new WeakMap<object, Security>();

export function readSecurity(at: Cursor, dialect: Dialect): Security {
  const read = (): Security => {
    const options = at.items().flatMap((requirement) => optionsOf(requirement, dialect));
    return { at, options: options.length ? options : [[]] };
  };
  return remember(known, Array.isArray(at.value) ? at.value : dialect, read);
}

/** A client uses one flow of an OAuth scheme, so each flow is an option of its own. */
function optionsOf(requirement: Cursor, { root, isSwagger }: Dialect): Credential[][] {
  const schemes = isSwagger ? root.get('securityDefinitions') : root.get('components').resolve().get('securitySchemes');
  return requirement.members().reduce<Credential[][]>(
    (options, { key }) => {
      const credentials = credentialsOf(schemes.resolve().get(key).resolve(), requirement.strings(key).sort());
      return options
        .flatMap((option) => credentials.map((credential) => [...option, credential]))
        .slice(0, MAX_OPTIONS);
    },
    [[]],
  );
}

function credentialsOf(at: Cursor, scopes: string[]): Credential[] {
  const one = (label: string, sample?: Credential['sample'], identity = label, source = at): Credential => {
    const urls = Object.fromEntries(
      URL_KEYS.flatMap((key) => [source.text(key) ?? at.text(key) ?? []].flat().map((url) => [key, url])),
    );
    return { at, identity, label, urls, scopes, sample };
  };
  const type = at.text('type')?.toLowerCase();
  switch (type) {
    case 'apikey': {
      const [place, name] = [at.text('in')?.toLowerCase() ?? 'header', at.text('name') ?? ''];
      const label = `API key in ${place === 'query' ? 'query parameter' : place} "${name}"`;
      const credential = one(
        label,
        { in: place, name, value: 'YOUR_API_KEY' },
        place === 'header' ? label.toLowerCase() : label,
      );
      // Swagger has no other way to describe a bearer token.
      const mayBeBearer =
        at.parent?.key === 'securityDefinitions' && place === 'header' && /^authorization$/i.test(name);
      return [{ ...credential, key: { in: place, name }, alias: mayBeBearer ? 'bearer token' : undefined }];
    }
    case 'basic':
    case 'http': {
      const scheme = (at.text('scheme') ?? 'basic').toLowerCase();
      if (scheme === 'bearer') return [one('bearer token', BEARER)];
      const name = scheme.charAt(0).toUpperCase() + scheme.slice(1);
      return [one(`HTTP ${name} authentication`, { ...BEARER, value: `${name} YOUR_CREDENTIALS` })];
    }
    case 'oauth2': {
      const flow = (name: string, source: Cursor): Credential => one(`OAuth2 ${name} token`, BEARER, undefined, source);
      const only = at.text('flow');
      if (only) return [flow(SWAGGER_FLOWS.get(only) ?? only, at)];
      const flows = at.entries('flows').filter(({ key }) => !key.startsWith('x-'));
      return flows.length ? flows.map((source) => flow(source.key, source)) : [one('OAuth2 token', BEARER)];
    }
    case 'openidconnect':
      return [one('OpenID Connect token', BEARER)];
    case 'mutualtls':
      return [
        one('client certificate (mutual TLS)', { in: 'tls', name: 'certificate', value: 'YOUR_CERTIFICATE.pem' }),
      ];
    default:
      return [one(`"${at.key}" credentials`)];
  }
}

/** An API key is the same bytes whether a security scheme describes it or a required parameter does. */
export function isKeyAmong(parameter: Parameter, credentials: Credential[]): boolean {
  return parameter.required && credentials.some(({ key }) => key && parameterKey(key) === parameterKey(parameter));
}
