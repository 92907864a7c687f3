import type { Fact } from '../../compare/fact.js';
import type { securityWithKeys } from '../../compare/http/security/api-keys.js';
import type { Credential } from '../../model/types.js';
import { ABSENT, type MatchedCall, UNKNOWN } from '../match/matched-call.js';
import { plainSlot, readSentParameter } from '../match/parameters.js';
import { Impact } from './impact.js';

/** A recording shows which credentials a call had, but never a token's scopes or issuer. */
export function judgeSecurity(
  matched: MatchedCall,
  security: ReturnType<typeof securityWithKeys>,
  { effect }: Fact,
): Impact {
  const [old, { options, isCut }] = security;
  if (isCut || effect?.narrows !== true) return Impact.exposed;
  if (options.every((option) => option.some((credential) => isPresented(matched, credential) === false)))
    return Impact.breaks;
  const earlier = old.options.flat();
  const isMet = (credential: Credential): boolean =>
    isPresented(matched, credential) === true && isUnmistakable(credential, earlier);
  return options.some((option) => option.every(isMet)) ? Impact.clear : Impact.exposed;
}

function isPresented(matched: MatchedCall, { key, sample }: Credential): boolean | undefined {
  const place = key ?? sample;
  const reading = place ? readSentParameter(matched, plainSlot(place.in, place.name)) : UNKNOWN;
  if (reading === UNKNOWN || (reading === ABSENT && matched.sender.isPact)) return undefined;
  if (reading === ABSENT || key) return reading !== ABSENT;
  const [scheme, token] = String(reading.value).toLowerCase().split(' ');
  // A single word, such as `[Redacted]`, does not show the scheme.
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
