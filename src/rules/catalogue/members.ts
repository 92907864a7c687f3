/** What fields, parameters and headers have in common when they come, go or are renamed. */
import type { Fact } from '../../compare/fact.js';
import { pathText } from '../../compare/wire/place.js';
import { sole, uniqueBy } from '../../support/collections.js';
import type { ChangeOf } from '../change.js';
import { isDate } from '../lifecycle.js';
import { bySide, isOrAre, sendOrRead } from '../phrases.js';
import type { Advising, Predicate, Remedy, Voice } from '../rule.js';
import { code, type Line, say } from '../text.js';

/** The marks of a deprecation, for examples. */
export const RETIRING = 'deprecated: true, x-sunset: 2099-01-01';

function keepUntilSunset({ lifecycle }: Fact): string | undefined {
  if (!lifecycle?.deprecated) return undefined;
  return isDate(lifecycle.sunset)
    ? `Keep it until its sunset date, ${lifecycle.sunset}.`
    : 'Keep it, give it an x-sunset date as YYYY-MM-DD, and remove it from that day on.';
}

export function deprecateFirst(noun: string, release: string): Remedy {
  return {
    text: `Keep the ${noun}, mark it "deprecated: true" with an x-sunset date, and remove it from that day on.`,
    specific: keepUntilSunset,
    releases: [release],
  };
}

export function addBeside(noun: string, release: string): Remedy {
  return {
    text: `Add a new optional ${noun} beside the old, and mark the old one "deprecated: true" with an x-sunset date.`,
    releases: [release],
  };
}

export function describeAddition({ details }: ChangeOf, voice: Voice): Predicate {
  return details?.hidden
    ? { line: [`${isOrAre(voice)} no longer ${bySide(voice, 'read', 'write')}-only`] }
    : { line: ['added'], preposition: 'to' };
}

export function describeRemoval({ details }: ChangeOf, voice: Voice): Predicate {
  return details?.hidden
    ? { line: [`${isOrAre(voice)} now ${bySide(voice, 'read', 'write')}-only`] }
    : { line: ['removed'], preposition: 'from' };
}

export function adviseSending({ places = [] }: ChangeOf, { it }: Advising): Line {
  const place = sole(places);
  return place?.resource && place.path.length
    ? say`Add ${code(pathText(place.path))} field to ${place.resource} requests`
    : say`Always send ${it}`;
}

export function adviseRemoval(_: ChangeOf, step: Advising): Line {
  return say`Stop ${bySide(step, 'sending', 'reading', 'using')} ${step.it}`;
}

type Renaming = ChangeOf<'field-renamed' | 'parameter-renamed'>;

/** A like name or the same description suggests a renaming. Only the same words, or the author's own, prove one. */
export function isProvedRenaming({ before, after, replacements }: Renaming): boolean {
  const [old, next] = [before, after].map((name) => name.toLowerCase().replace(/[^\p{L}\p{N}<>=!]/gu, ''));
  return old === next || replacements?.[0]?.new === after;
}

export function describeRenaming(change: Renaming): Predicate {
  return isProvedRenaming(change)
    ? { line: say`renamed to ${code(change.after)}` }
    : { line: ['removed'], preposition: 'from', remark: say`; ${code(change.after)} is new, and may replace it` };
}

export function adviseRenaming(change: Renaming, step: Advising): Line {
  if (step.isBrief) return say`Replace ${step.it}`;
  // Beside `order.made`, a bare `made_at` would read as a move to the top.
  const holder = sole(uniqueBy(change.places?.map(({ path }) => path.slice(0, -1)) ?? [], String)) ?? [];
  const name = code(pathText([...holder, change.after]));
  return isProvedRenaming(change)
    ? say`${sendOrRead(step)} ${name} instead of ${step.it}`
    : say`Replace ${step.it}, perhaps with ${name}`;
}
