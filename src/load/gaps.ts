import { uniqueBy } from '../support/collections.js';
import type { Cursor } from './cursor.js';

/** A part of a description, with the names that tell it from others of its kind. Ids hash both, so a kind keeps its name. */
export type Part =
  | [kind: 'generic schemas' | 'parameters' | 'responses' | 'body' | 'request body' | 'security requirement']
  | [kind: 'spec' | 'submodule' | 'file' | 'document' | 'reference' | 'subtype' | 'referenced schema', name: string]
  | [kind: 'endpoint' | 'callbacks' | 'server' | 'security scheme' | 'response' | 'media type', name: string]
  | [kind: 'parameter' | 'required parameter' | 'path parameter' | 'header', name: string]
  | [kind: 'keyword', name: string, pointer: string];

/** A part that was not read, for a reason other than an edit. */
export interface Gap {
  part: Part;
  /** A clause that can follow "because". */
  why: string;
  at?: Cursor;
  /** If only one version has such a gap, it is reported as a broken or mended reference instead. */
  isBrokenReference?: boolean;
}

/** The gaps that a comparison must warn of, placed in the new version where both have them. */
export function gapsBetween(old: readonly Gap[], next: readonly Gap[]): Gap[] {
  const keyOf = ({ part }: Gap): string => part.join();
  const isInBoth = (gap: Gap): boolean => [old, next].every((gaps) => gaps.map(keyOf).includes(keyOf(gap)));
  return uniqueBy([...next, ...old], keyOf).filter((gap) => !gap.isBrokenReference || isInBoth(gap));
}
