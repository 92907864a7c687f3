import type { Credential, Security } from '../../../model/types.js';
import type { Verdict } from '../../../schema/solve/containment.js';
import { type Both, both } from '../../../support/both.js';
import { unique } from '../../../support/collections.js';
import { deepEqual, type Json } from '../../../support/json.js';
import type { Edit } from '../../fact.js';
import { doubtAbout, isSameKind, meets, meetsByName } from './credentials.js';

type Option = Credential[];

export interface SecurityEdit {
  edit: Edit;
  /** Credentials that worked, and the nearest that work now. */
  credentials?: Both<Option>;
}

const NAMED_SCOPES = 3;
const NAMED_OPTIONS = 3;
const MAX_BRIEF_CHARS = 160;

/** Requirements are an OR of ANDs: a client is locked out when what it holds meets none of the new options. */
export function compareSecurity(securities: Both<Security>): SecurityEdit[] {
  const [old, next] = securities;
  const [lost, gained] = unmet(securities, meets);
  const edits = lost.length + gained.length ? [changeOfKind(securities, [lost, gained])] : [];
  if (lost.length === 0) {
    const [swapped, joined] = unmet(securities, meetsByName);
    if (swapped.length || (joined.length && !gained.length)) edits.push(changeOfName(securities, [swapped, joined]));
  }
  const schemesOf = ({ options }: Security): Json[] => unique(options.flat().map(({ at }) => at.parent?.value ?? null));
  if (
    (old.isCut || next.isCut) &&
    !(deepEqual(old.at.value, next.at.value) && deepEqual(schemesOf(old), schemesOf(next)))
  ) {
    const details = { undecided: 'its OAuth flows combine in too many ways' };
    edits.push({
      edit: { kind: 'not-compared', after: 'the security requirement', details, old: old.at, new: next.at },
    });
  }
  // Only a URI can hold these, and what one names may have changed though the URI did not.
  for (const { name } of next.options.flat().filter(({ kind, name }) => kind === 'unknown' && /[/#]/.test(name))) {
    const details = { undecided: 'its URI leads nowhere' };
    edits.push({ edit: { kind: 'not-compared', after: `the security scheme "${name}"`, details, new: next.at } });
  }
  return edits;
}

/** For each version, the options whose holders the other version refuses. */
function unmet([old, next]: Both<Security>, isMet: (held: Option, needed: Option) => boolean): Both<Option[]> {
  const refused = (own: Security, other: Security): Option[] =>
    own.options.filter((held) => !other.options.some((needed) => isMet(held, needed)));
  return [refused(old, next), refused(next, old)];
}

function verdictOn(refused: Option[], own: Security, other: Security): Verdict {
  const [undecided, ...others] = refused.map((held) => doubtAbout(held, own.options, other.options));
  return undecided && others.every(Boolean) ? { undecided } : refused.length > 0;
}

function nearestTo(held: Option, options: Option[]): Option {
  const closeness = (option: Option): number =>
    option.filter((one) => held.some((own) => own.identity === one.identity)).length;
  return options.reduce((best, option) => (closeness(option) > closeness(best) ? option : best));
}

function changeOfKind([old, next]: Both<Security>, [lost, gained]: Both<Option[]>): SecurityEdit {
  const shown: Both<Option[]> = lost.length ? [lost, next.options] : [old.options, next.options];
  const [held = []] = shown[0];
  const nearest = nearestTo(held, gained.length ? gained : next.options);
  const [before, after] = describeOptions(shown, (scopes) => scopes.join(', '));
  const isSchemeEdit = deepEqual(old.at.value, next.at.value);
  const isGlobal = [old, next].every(({ at }) => !at.parent?.parent);
  const [oldAt, newAt] = [isSchemeEdit ? held[0]?.at : old.at, isSchemeEdit ? nearest[0]?.at : next.at];
  const edit: Edit = {
    kind: 'security-changed',
    before,
    after,
    brief: inBrief(lost.length ? shown : [old.options, gained]),
    effect: { narrows: verdictOn(lost, old, next), widens: verdictOn(gained, next, old) },
    anchor: isSchemeEdit || isGlobal ? 'security' : undefined,
    old: oldAt?.exists ? oldAt : undefined,
    new: newAt?.exists ? newAt : undefined,
    near: next.at.parent,
  };
  return { edit, credentials: [held, nearest] };
}

/** Scopes and URLs are spelled out only where they differ, so that one edit to a scheme reads the same on every endpoint. */
function describeOptions(shown: Both<Option[]>, list: (scopes: string[]) => string): Both<string[]> {
  const all = shown.flat(2);
  const [oldScopes, newScopes] = both(shown, (options) => scopesIn(options).sort().join());
  const describe = (credential: Credential): string => {
    const moved = Object.entries(credential.urls).filter(([key, url]) =>
      all.some((other) => other.identity === credential.identity && other.urls[key] !== url),
    );
    const scopes = oldScopes !== newScopes && credential.scopes.length ? ` with scope ${list(credential.scopes)}` : '';
    return `${credential.label}${scopes}${moved.map(([key, url]) => ` (${key} ${url})`).join('')}`;
  };
  return both(shown, (options) =>
    unique(options.map((option) => option.map(describe).sort().join(' and ') || 'no credentials')).sort(),
  );
}

function scopesIn(options: Option[]): string[] {
  return unique(options.flat().flatMap(({ scopes }) => scopes));
}

/** A few options with a few scopes each, those that only one version has first. */
function inBrief(shown: Both<Option[]>): Both<string> {
  const [before, after] = both(shown, scopesIn);
  const isShared = (scope: string): number => Number(before.includes(scope) && after.includes(scope));
  const few = (items: string[], most: number, conjunction: string, separator: string): string =>
    items.slice(0, most).join(separator) + (items.length > most ? ` ${conjunction} ${items.length - most} more` : '');
  const described = describeOptions(shown, (scopes) =>
    few(
      scopes.length > NAMED_SCOPES ? scopes.toSorted((a, b) => isShared(a) - isShared(b)) : scopes,
      NAMED_SCOPES,
      'and',
      ', ',
    ),
  );
  const most = (options: string[]): number =>
    options.slice(0, NAMED_OPTIONS).join().length > MAX_BRIEF_CHARS ? 1 : NAMED_OPTIONS;
  return both(described, (options) => few(options, most(options), 'or', ' or '));
}

/** A scheme gave way to one that looks the same, or must now be joined by one, or may now be replaced by one. */
function changeOfName([old, next]: Both<Security>, [swapped, joined]: Both<Option[]>): SecurityEdit {
  const [held = []] = swapped.length ? swapped : old.options;
  const needed = nearestTo(held, joined.length ? joined : next.options);
  const isIn = (option: Option) => (credential: Credential) => option.some(({ name }) => name === credential.name);
  const own = held.find((one) => !isIn(needed)(one) && needed.some((other) => isSameKind(one, other)));
  const other = own && needed.find((one) => isSameKind(own, one) && !isIn(held)(one));
  const credentials: Both<Option> = own && other ? [[own], [other]] : [held, needed];
  const [before, after] = both(credentials, (option) => [
    option.map(({ label, name }) => `${label} "${name}"`).join(' and '),
  ]);
  const brief = both(credentials, (option) =>
    option.map(({ label, name }) => `${label} (scheme "${name}")`).join(' and '),
  );
  const doubt = { undecided: 'two schemes that look alike may still take different secrets' };
  const effect = { narrows: swapped.length > 0 && doubt, widens: joined.length > 0 && doubt };
  return { edit: { kind: 'security-changed', before, after, brief, effect, old: old.at, new: next.at }, credentials };
}
