import type { Credential, Security } from '../../../model/types.js';
import type { Verdict } from '../../../schema/solve/containment.js';
import { type Both, both } from '../../../support/both.js';
import { unique } from '../../../support/collections.js';
import { deepEqual, type Json } from '../../../support/json.js';
import { type CredentialInUse, notCompared, storedOption, storedSchemes } from '../../change-id.js';
import type { Edit } from '../../edit.js';
import { doubtAbout, isSameKind, meets, meetsByName, type SecurityOption } from './credentials.js';

export interface SecurityEdit {
  edit: Edit;
  /** Credentials that worked, and the nearest that work now. */
  credentials?: Both<SecurityOption>;
}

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
    const edit = notCompared(['security requirement'], 'its OAuth flows combine in too many ways');
    edits.push({ edit: { ...edit, old: old.at, new: next.at } });
  }
  // A name with `/` or `#` is a URI. If it leads nowhere, the scheme behind it may have changed unseen.
  for (const { name } of next.options.flat().filter(({ kind, name }) => kind === 'unknown' && /[/#]/.test(name)))
    edits.push({ edit: { ...notCompared(['security scheme', name], 'its URI leads nowhere'), new: next.at } });
  return edits;
}

/** For each version, the options whose holders the other version refuses. */
function unmet(
  [old, next]: Both<Security>,
  isMet: (held: SecurityOption, needed: SecurityOption) => boolean,
): Both<SecurityOption[]> {
  const refused = (own: Security, other: Security): SecurityOption[] =>
    own.options.filter((held) => !other.options.some((needed) => isMet(held, needed)));
  return [refused(old, next), refused(next, old)];
}

function verdictOn(refused: SecurityOption[], own: Security, other: Security): Verdict {
  const [undecided, ...others] = refused.map((held) => doubtAbout(held, own.options, other.options));
  return undecided && others.every(Boolean) ? { undecided } : refused.length > 0;
}

function nearestOption(held: SecurityOption, options: SecurityOption[]): SecurityOption {
  const closeness = (option: SecurityOption): number =>
    option.filter((one) => held.some((own) => own.identity === one.identity)).length;
  return options.reduce((best, option) => (closeness(option) > closeness(best) ? option : best));
}

function changeOfKind([old, next]: Both<Security>, [lost, gained]: Both<SecurityOption[]>): SecurityEdit {
  const compared: Both<SecurityOption[]> = lost.length ? [lost, next.options] : [old.options, next.options];
  const [held = []] = compared[0];
  const nearest = nearestOption(held, gained.length ? gained : next.options);
  const [before, after] = both(withDifferences(compared), (options) => unique(options.map(storedOption)).sort());
  const [was, is] = withDifferences([compared[0], gained.length ? gained : next.options]);
  const remaining = labelsOf(withDifferences(compared)[1], was);
  const isSchemeEdit = deepEqual(old.at.value, next.at.value);
  const isGlobal = [old, next].every(({ at }) => !at.parent?.parent);
  const [oldAt, newAt] = [isSchemeEdit ? held[0]?.at : old.at, isSchemeEdit ? nearest[0]?.at : next.at];
  const edit: Edit = {
    kind: 'security-changed',
    before,
    after,
    shown: { before: lost.length ? labelsOf(was, is) : [], after: gained.length ? labelsOf(is, was) : [] },
    details: lost.length ? { remaining, required: lost.some(({ length }) => length === 0) || undefined } : undefined,
    effect: { narrows: verdictOn(lost, old, next), widens: verdictOn(gained, next, old) },
    anchor: isSchemeEdit || isGlobal ? 'security' : undefined,
    old: oldAt?.exists ? oldAt : undefined,
    new: newAt?.exists ? newAt : undefined,
    near: next.at.parent,
  };
  return { edit, credentials: [held, nearest] };
}

/** Scopes and URLs are spelled out only where they differ, so that one edit to a scheme reads the same on every endpoint. */
function withDifferences(options: Both<SecurityOption[]>): Both<CredentialInUse[][]> {
  const all = options.flat(2);
  const [oldScopes, newScopes] = both(options, (own) =>
    unique(own.flat().flatMap(({ scopes }) => scopes))
      .sort()
      .join(),
  );
  const inUse = (credential: Credential): CredentialInUse => ({
    credential,
    scopes: oldScopes === newScopes ? [] : credential.scopes,
    urls: Object.entries(credential.urls).filter(([key, url]) =>
      all.some((other) => other.identity === credential.identity && other.urls[key] !== url),
    ),
  });
  return both(options, (own) => own.map((option) => option.map(inUse)));
}

const NAMED_SCOPES = 3;

/** The options that need a credential, each with a few scopes. Those that the other version lacks come first. */
function labelsOf(options: CredentialInUse[][], others: CredentialInUse[][]): string[] {
  const shared = new Set(others.flat().flatMap(({ scopes }) => scopes));
  const labelOf = ({ credential, scopes, urls }: CredentialInUse): string => {
    const isCut = scopes.length > NAMED_SCOPES;
    const named = isCut ? scopes.toSorted((a, b) => Number(shared.has(a)) - Number(shared.has(b))) : scopes;
    return [
      credential.label,
      scopes.length ? ` with scope ${named.slice(0, NAMED_SCOPES).join(', ')}` : '',
      isCut ? ` and ${scopes.length - NAMED_SCOPES} more` : '',
      ...urls.map(([key, url]) => ` (${key} ${url})`),
    ].join('');
  };
  return unique(
    options.filter(({ length }) => length).map((option) => option.map(labelOf).sort().join(' and ')),
  ).sort();
}

/** A change between schemes that differ only in name: one replaced another, or is needed or offered beside it. */
function changeOfName([old, next]: Both<Security>, [swapped, joined]: Both<SecurityOption[]>): SecurityEdit {
  const [held = []] = swapped.length ? swapped : old.options;
  const needed = nearestOption(held, joined.length ? joined : next.options);
  const isIn = (option: SecurityOption) => (credential: Credential) =>
    option.some(({ name }) => name === credential.name);
  const own = held.find((one) => !isIn(needed)(one) && needed.some((other) => isSameKind(one, other)));
  const other = own && needed.find((one) => isSameKind(own, one) && !isIn(held)(one));
  const credentials: Both<SecurityOption> = own && other ? [[own], [other]] : [held, needed];
  const [before, after] = both(credentials, (option) => [storedSchemes(option)]);
  const [was, is] = both(credentials, (option) => [
    option.map(({ label, name }) => `${label} (scheme "${name}")`).join(' and '),
  ]);
  const shown = { before: was, after: is };
  const doubt = { undecided: 'two schemes that look alike may still take different secrets' };
  const effect = { narrows: swapped.length > 0 && doubt, widens: joined.length > 0 && doubt };
  return { edit: { kind: 'security-changed', before, after, shown, effect, old: old.at, new: next.at }, credentials };
}
