import { describe, expect, it } from 'vitest';
import { STRING, verdicts, wire, withOperation } from '../../helpers/specs.js';

const FLOW = { tokenUrl: 'https://auth.example/token', scopes: {} };
const SCHEMES = {
  key: { type: 'apiKey', in: 'header', name: 'authorization' },
  otherKey: { type: 'apiKey', in: 'header', name: 'X-Key' },
  bearer: { type: 'http', scheme: 'bearer' },
  staff: { type: 'http', scheme: 'bearer' },
  basic: { type: 'http', scheme: 'basic' },
  oauth: { type: 'oauth2', flows: { password: FLOW } },
  oidc: { type: 'openIdConnect', openIdConnectUrl: 'https://auth.example' },
};
const HEADER = { name: 'Authorization', in: 'header', required: true, schema: STRING };
const defining = (securitySchemes, security, rest = {}) =>
  withOperation({ security, ...rest }, { components: { securitySchemes } }, '3.2.0');
const needing = (...options) => {
  const security = options.map((option) => (typeof option === 'string' ? { [option]: [] } : option));
  return defining(Object.fromEntries(security.flatMap(Object.keys).map((name) => [name, SCHEMES[name]])), security);
};
const AS_PARAMETER = withOperation({ parameters: [HEADER] });
const [WARNING, ERROR, INFO] = ['warning', 'error', 'info'].map((severity) => [`${severity} security-changed`]);

describe('the Authorization header', () => {
  it.each([
    ['a key and a bearer token', needing('key'), needing('bearer')],
    ['a key and Basic', needing('key'), needing('basic')],
    ['a key and OAuth with scopes', needing('key'), needing({ oauth: ['read'] })],
    ['a bearer token and OAuth', needing('bearer'), needing('oauth')],
    ['OAuth and OpenID Connect', needing({ oauth: ['read'] }), needing({ oidc: ['read'] })],
    ['a parameter and a bearer token', AS_PARAMETER, needing('bearer')],
    ['the same beside another key', needing({ key: [], otherKey: [] }), needing({ bearer: [], otherKey: [] })],
  ])('may be the same as %s', (_, old, next) => {
    expect([verdicts(old, next), verdicts(next, old)]).toEqual([WARNING, WARNING]);
  });

  it('is the same as a parameter and as a key', () => {
    expect([verdicts(AS_PARAMETER, needing('key')), verdicts(needing('key'), AS_PARAMETER)]).toEqual([[], []]);
  });

  it('is a warning when it is newly demanded with no scheme for it', () => {
    const optional = withOperation({ parameters: [{ ...HEADER, required: false }] });
    expect(verdicts(withOperation({}), AS_PARAMETER)).toEqual(['warning parameter-added']);
    expect(verdicts(optional, AS_PARAMETER)).toEqual(['warning parameter-added']);
    expect(verdicts(withOperation({}), optional)).toEqual([]);
  });

  it('is told once in Swagger, where it is a parameter like any other', () => {
    const swagger = (operation) => ({
      swagger: '2.0',
      securityDefinitions: { basic: { type: 'basic' } },
      paths: { '/a': { get: operation } },
    });
    expect(verdicts(swagger({ parameters: [HEADER] }), swagger({ security: [{ basic: [] }] }))).toEqual(WARNING);
  });

  it.each([
    ['Basic became a bearer token', needing('basic'), needing('bearer')],
    ['another header became it', needing('otherKey'), needing('bearer')],
    ['it was optional', withOperation({ parameters: [{ ...HEADER, required: false }] }), needing('bearer')],
    ['one of two ways was dropped', needing('oauth', 'bearer'), needing('bearer')],
    ['Basic was dropped on the way', needing('basic', 'bearer'), needing('oauth')],
    ['a key came with it', needing('key'), needing({ bearer: [], otherKey: [] })],
    ['a scope came with it', needing({ oauth: ['read'] }), needing({ oidc: ['read', 'write'] })],
  ])('breaks if %s', (_, old, next) => {
    expect(verdicts(old, next)).toEqual(ERROR);
  });
});

describe('two schemes that look alike', () => {
  const { bearer, staff } = SCHEMES;
  const either = (...security) => defining({ bearer, staff }, security);
  const [BEARER, STAFF] = [{ bearer: [] }, { staff: [] }];

  it.each([
    ['swapped', either(BEARER), either(STAFF), WARNING],
    ['swapped for a new one', needing('bearer'), either(STAFF), WARNING],
    ['both required', either(BEARER), either({ ...BEARER, ...STAFF }), WARNING],
    [
      'both required under new names',
      needing('bearer'),
      defining({ a: bearer, b: staff }, [{ a: [], b: [] }]),
      WARNING,
    ],
    ['one of them dropped', either(BEARER, STAFF), either(BEARER), WARNING],
    ['either taken', either(BEARER), either(BEARER, STAFF), INFO],
    ['one no longer needed', either({ ...BEARER, ...STAFF }), either(BEARER), INFO],
    ['both renamed', either({ ...BEARER, ...STAFF }), defining({ a: bearer, b: staff }, [{ a: [], b: [] }]), []],
    [
      'one a reference to the other',
      either(BEARER),
      defining({ bearer, staff: { $ref: '#/components/securitySchemes/bearer' } }, [STAFF]),
      [],
    ],
  ])('%s', (_, old, next, expected) => {
    expect(verdicts(old, next)).toEqual(expected);
  });
});

it('warns when a scheme gets or loses its definition', () => {
  const undefinedScheme = defining({}, [{ bearer: [] }]);
  expect([verdicts(undefinedScheme, needing('bearer')), verdicts(needing('bearer'), undefinedScheme)]).toEqual([
    WARNING,
    WARNING,
  ]);
  expect(verdicts(undefinedScheme, needing({ bearer: ['admin'] }))).toEqual(ERROR);
});

it('follows a scheme that is named by its URI', () => {
  const byUri = (scheme, name = 'a') => defining({ a: scheme }, [{ [`#/components/securitySchemes/${name}`]: [] }]);
  expect(verdicts(needing('otherKey'), byUri(SCHEMES.otherKey))).toEqual([]);
  expect(verdicts(byUri(SCHEMES.otherKey), byUri(SCHEMES.key))).toEqual(ERROR);
  expect(verdicts(byUri(SCHEMES.key, 'b'), byUri(SCHEMES.key, 'b'))).toEqual(['warning not-compared']);
});

it('sees an edit to a scheme that only a callback uses', () => {
  const calling = (scheme) =>
    defining({ a: scheme }, undefined, { callbacks: { done: { '{$url}': { post: { security: [{ a: [] }] } } } } });
  expect(verdicts(calling(SCHEMES.otherKey), calling(SCHEMES.basic))).toEqual(WARNING);
});

it('goes only by the URLs that a flow uses', () => {
  const flow = (urls) => defining({ a: { type: 'oauth2', flows: { password: { ...FLOW, ...urls } } } }, [{ a: [] }]);
  expect(verdicts(flow({ authorizationUrl: 'https://a.example', refreshUrl: FLOW.tokenUrl }), flow({}))).toEqual([]);
  expect(verdicts(flow({ refreshUrl: 'https://a.example' }), flow({}))).toEqual(ERROR);
});

it('reads a requirement that is not in a list', () => {
  expect(verdicts(needing(), defining({ bearer: SCHEMES.bearer }, { bearer: [] }))).toEqual(ERROR);
});

it('warns where flows combine in too many ways', () => {
  const many = (tokenUrl) => {
    const names = [...'abcdefghi'];
    const scheme = (name) => ({
      type: 'oauth2',
      flows: { password: FLOW, clientCredentials: name === 'a' ? { tokenUrl } : FLOW },
    });
    return defining(Object.fromEntries(names.map((name) => [name, scheme(name)])), [
      Object.fromEntries(names.map((name) => [name, []])),
    ]);
  };
  expect(verdicts(many('/a'), many('/b'))).toEqual(['warning not-compared']);
  expect(verdicts(many('/a'), many('/a'))).toEqual([]);
});

it('names the scopes that are new, and not all of them', () => {
  const scopes = Array.from({ length: 40 }, (_, index) => `s${index}`);
  const [change] = wire(needing({ oauth: scopes }), needing({ oauth: [...scopes, 'write'] }));
  expect(change.advice).toBe('Authenticate with OAuth2 password token with scope write, s0, s1 and 38 more');
});
