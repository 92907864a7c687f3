import type { Credential, Security } from '../../model/types.js';
import { type Both, both } from '../../support/both.js';
import { unique } from '../../support/collections.js';
import { deepEqual } from '../../support/json.js';
import type { Edit } from '../fact.js';

export interface SecurityEdit {
  edit: Edit;
  /** Credentials that worked, and the nearest that work now. */
  credentials: Both<Credential[]>;
}

/** Requirements are an OR of ANDs: a client is locked out when what it holds meets none of the new options. */
export function compareSecurity([old, next]: Both<Security>): SecurityEdit | undefined {
  const lost = old.options.filter((held) => !next.options.some((needed) => meets(held, needed)));
  const gained = next.options.filter((held) => !old.options.some((needed) => meets(held, needed)));
  if (lost.length + gained.length === 0) return swapEdit(old, next);
  const shown: Both<Credential[][]> = lost.length ? [lost, next.options] : [old.options, next.options];
  const [held = [], all] = [shown[0][0], shown.flat(2)];
  const closeness = (option: Credential[]): number =>
    option.filter((one) => held.some((own) => own.identity === one.identity)).length;
  const nearest = (gained.length ? gained : next.options).reduce((best, option) =>
    closeness(option) > closeness(best) ? option : best,
  );
  // Scopes and URLs are spelled out only where they differ, so that one edit to a scheme reads the same on every endpoint.
  const showsScopes =
    unique(
      both(shown, (options) =>
        unique(options.flat().flatMap((one) => one.scopes))
          .sort()
          .join(),
      ),
    ).length > 1;
  const describe = (credential: Credential): string => {
    const moved = Object.entries(credential.urls).filter(([key, url]) =>
      all.some((other) => other.identity === credential.identity && other.urls[key] !== url),
    );
    const scopes = showsScopes && credential.scopes.length ? ` with scope ${credential.scopes.join(', ')}` : '';
    return `${credential.label}${scopes}${moved.map(([key, url]) => ` (${key} ${url})`).join('')}`;
  };
  const [before, after] = both(shown, (options) =>
    unique(options.map((option) => option.map(describe).sort().join(' and ') || 'no credentials')).sort(),
  );
  const isSchemeEdit = deepEqual(old.at.value, next.at.value);
  const isGlobal = [old, next].every(({ at }) => !at.parent?.parent);
  const [oldAt, newAt] = [isSchemeEdit ? held[0]?.at : old.at, isSchemeEdit ? nearest[0]?.at : next.at];
  const effect = { narrows: lost.length > 0, widens: gained.length > 0 };
  const place = {
    old: oldAt?.exists ? oldAt : undefined,
    new: newAt?.exists ? newAt : undefined,
    near: next.at.parent,
  };
  return {
    edit: {
      kind: 'security-changed',
      before,
      after,
      effect,
      anchor: isSchemeEdit || isGlobal ? 'security' : undefined,
      ...place,
    },
    credentials: [held, nearest],
  };
}

function meets(held: Credential[], needed: Credential[]): boolean {
  return needed.every((need) => {
    const alike = held.filter(
      (own) => isSameKind(own, need) && Object.entries(own.urls).every(([key, url]) => isSameUrl(url, need.urls[key])),
    );
    return alike.length > 0 && need.scopes.every((scope) => alike.some((own) => own.scopes.includes(scope)));
  });
}

function isSameKind(a: Credential, b: Credential): boolean {
  return a.identity === b.identity || a.alias === b.identity || b.alias === a.identity;
}

/** A relative URL is on the API's own server, wherever that is. */
function isSameUrl(a: string, b: string | undefined): boolean {
  const path = (url: string): string => url.replace(/^https?:\/\/[^/]*/, '');
  return b !== undefined && (a === b || path(a) === b || path(b) === a);
}

/** Whether a scheme gave way to another that looks the same. If both are defined in both versions, that is no renaming. */
function findSwap(old: Security, next: Security): Both<Credential> | undefined {
  const [before, after] = [old.options.flat(), next.options.flat()];
  const isDefinedBeside = (one: Credential, other: Credential): boolean =>
    other.at.parent?.find(one.at.key) !== undefined;
  for (const own of before.filter(({ at }) => !after.some((other) => other.at.key === at.key))) {
    const other = after.find((one) => isSameKind(own, one) && isDefinedBeside(own, one) && isDefinedBeside(one, own));
    if (other) return [own, other];
  }
  return undefined;
}

function swapEdit(old: Security, next: Security): SecurityEdit | undefined {
  const swap = findSwap(old, next);
  if (!swap) return undefined;
  const [before, after] = both(swap, ({ label, at }) => [`${label} "${at.key}"`]);
  const effect = {
    narrows: { undecided: 'two schemes that look alike may still take different secrets' },
    widens: false,
  };
  return {
    edit: { kind: 'security-changed', before, after, effect, old: old.at, new: next.at },
    credentials: both(swap, (one) => [one]),
  };
}
