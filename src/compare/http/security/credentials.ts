import { usesAuthorization } from '../../../model/security.js';
import type { Credential } from '../../../model/types.js';

/** Credentials that together let a client in. */
export type SecurityOption = Credential[];
type CanStandFor = (own: Credential, need: Credential) => boolean;

const TOKENS = new Set<Credential['kind']>(['bearer', 'oauth', 'openId']);

/** Whether a client's credentials meet a requirement. `isAlike` says whether a held one counts as a needed one. */
export function meets(held: SecurityOption, needed: SecurityOption, isAlike: CanStandFor = isSame): boolean {
  return needed.every((need) => {
    const alike = held.filter((own) => isAlike(own, need));
    // Where a key or a bearer token becomes OAuth, the old version had no way to name the scopes that it carried.
    const isUnscoped = (own: Credential): boolean => !isSameKind(own, need) && isPlain(own) && !isPlain(need);
    return (
      alike.some(isUnscoped) ||
      (alike.length > 0 && need.scopes.every((scope) => alike.some((own) => own.scopes.includes(scope))))
    );
  });
}

function isPlain({ kind, scopes }: Credential): boolean {
  return scopes.length === 0 && kind !== 'oauth' && kind !== 'openId' && kind !== 'unknown';
}

export function isSameKind(a: Credential, b: Credential): boolean {
  return a.identity === b.identity || a.alias === b.identity || b.alias === a.identity;
}

function isSame(own: Credential, need: Credential): boolean {
  // Without a `refreshUrl`, a token is refreshed where it was issued.
  const urlOf = (key: string): string | undefined =>
    need.urls[key] ?? (key === 'refreshUrl' ? need.urls.tokenUrl : undefined);
  return isSameKind(own, need) && Object.entries(own.urls).every(([key, url]) => isSameUrl(url, urlOf(key)));
}

/** A relative URL is on the API's own server, wherever that is. */
function isSameUrl(a: string, b: string | undefined): boolean {
  const path = (url: string): string => url.replace(/^https?:\/\/[^/]*/, '');
  return b !== undefined && (a === b || path(a) === b || path(b) === a);
}

/**
 * Why credentials that meet no option as written may still work: another kind of scheme describes the same header, or
 * one version does not define the scheme. Two schemes that one version offers side by side are different ones.
 */
export function doubtAbout(held: SecurityOption, own: SecurityOption[], others: SecurityOption[]): string | undefined {
  const isAmong = (credential: Credential, options: SecurityOption[]): boolean =>
    options.flat().some((one) => isSameKind(one, credential));
  const reasons: [CanStandFor, string][] = [
    [isSameHeader, 'both are sent in the Authorization header, and may be the same credentials'],
    [isDefinedOnlyOnce, 'one version does not define the scheme'],
  ];
  return reasons.find(([isRespelt]) => {
    const isAlike: CanStandFor = (mine, need) =>
      isSame(mine, need) || (isRespelt(mine, need) && !isAmong(mine, others) && !isAmong(need, own));
    return others.some((needed) => meets(held, needed, isAlike));
  })?.[1];
}

function isSameHeader(a: Credential, b: Credential): boolean {
  if (a.kind === b.kind || !usesAuthorization(a) || !usesAuthorization(b)) return false;
  return a.kind === 'key' || b.kind === 'key' || (TOKENS.has(a.kind) && TOKENS.has(b.kind));
}

function isDefinedOnlyOnce(a: Credential, b: Credential): boolean {
  return a.name === b.name && (a.kind === 'unknown') !== (b.kind === 'unknown');
}

/** Schemes that look alike are one scheme renamed, unless a version defines both. */
export function meetsByName(held: SecurityOption, needed: SecurityOption): boolean {
  const areTwo = (a: Credential, b: Credential): boolean =>
    a.name !== b.name &&
    a.defined.length > 0 &&
    b.defined.length > 0 &&
    (a.defined.includes(b.name) || b.defined.includes(a.name));
  const count = (option: SecurityOption, like: Credential): number =>
    new Set(option.filter((one) => isSameKind(one, like)).map(({ name }) => name)).size;
  return (
    meets(held, needed, (own, need) => isSame(own, need) && !areTwo(own, need)) &&
    needed.every((need) => count(needed, need) <= count(held, need))
  );
}
