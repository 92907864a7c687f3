import { uniqueBy } from '../support/collections.js';
import type { Cursor } from './cursor.js';

/** A part of a description that was not read, for a reason other than an edit. */
export interface Gap {
  /** A noun phrase: `the file "schemas/user.yaml"`. */
  what: string;
  /** A clause that can follow "because". */
  why: string;
  at?: Cursor;
  /** If only one version has such a gap, it is reported as a broken or mended reference instead. */
  isBrokenReference?: boolean;
}

/** The gaps that a comparison must warn of, placed in the new version where both have them. */
export function gapsBetween(old: readonly Gap[], next: readonly Gap[]): Gap[] {
  const isInBoth = ({ what }: Gap): boolean => [old, next].every((gaps) => gaps.some((gap) => gap.what === what));
  return uniqueBy([...next, ...old], ({ what }) => what).filter((gap) => !gap.isBrokenReference || isInBoth(gap));
}
