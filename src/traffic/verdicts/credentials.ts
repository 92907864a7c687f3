import type { Fact } from '../../compare/fact.js';
import { securityWithKeys } from '../../compare/http/security/api-keys.js';
import type { Operation } from '../../model/operation.js';
import type { Credential } from '../../model/types.js';
import type { Both } from '../../support/both.js';
import { ABSENT, type Exchange, UNKNOWN } from '../match/exchange.js';
import { plainSlot, readParameter } from '../match/parameters.js';
import { Level } from './level.js';

/** A recording shows which credentials a call had, but never what a token is good for. */
export function judgeSecurity(exchange: Exchange, operations: Both<Operation>, { effect }: Fact): Level {
  const [old, { options, isCut }] = securityWithKeys(operations);
  if (isCut || effect?.narrows !== true) return Level.exposed;
  if (options.every((option) => option.some((credential) => isPresented(exchange, credential) === false)))
    return Level.breaks;
  const earlier = old.options.flat();
  const isMet = (credential: Credential): boolean =>
    isPresented(exchange, credential) === true && isUnmistakable(credential, earlier);
  return options.some((option) => option.every(isMet)) ? Level.clear : Level.exposed;
}

function isPresented(exchange: Exchange, { key, sample }: Credential): boolean | undefined {
  const place = key ?? sample;
  const reading = place ? readParameter(exchange, plainSlot(place.in, place.name)) : UNKNOWN;
  if (reading === UNKNOWN || (reading === ABSENT && exchange.sender.isPact)) return undefined;
  if (reading === ABSENT || key) return reading !== ABSENT;
  const [scheme, token] = String(reading.value).toLowerCase().split(' ');
  // One word is what is left where a credential was blanked out.
  if (!token) return undefined;
  if (scheme === schemeOf(sample)) return true;
  return scheme === 'basic' || scheme === 'bearer' ? false : undefined;
}

function schemeOf(sample: Credential['sample']): string | undefined {
  return sample?.value.toLowerCase().split(' ')[0];
}

/** Whether it needs no scope or issuer, and nothing else that worked before looks the same on the wire. */
function isUnmistakable(credential: Credential, earlier: Credential[]): boolean {
  const { scopes, urls, identity, sample } = credential;
  const looksAlike = (other: Credential): boolean =>
    other.sample?.name.toLowerCase() === sample?.name.toLowerCase() &&
    Boolean(other.key || credential.key || schemeOf(other.sample) === schemeOf(sample));
  return (
    scopes.length + Object.keys(urls).length === 0 &&
    earlier.every((other) => other.identity === identity || !looksAlike(other))
  );
}
