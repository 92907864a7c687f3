import type { DifferOptions } from '../../diff/options.js';
import { type Spec, toSpec } from '../../load/spec.js';
import type { Notice } from '../../support/errors.js';
import type { Settings } from '../config/settings.js';
import type { Base } from '../config/spent.js';
import type { TrafficFlags } from '../flags/traffic.js';
import type { ReadOptions } from './places.js';

/** The flags that say where the specs come from. The config file has no keys for them. */
export interface InputFlags extends Pick<DifferOptions, 'mapPrefix'> {
  generate?: string;
  compose?: boolean;
}

export type InputSettings = Omit<Settings, 'format'> &
  InputFlags &
  TrafficFlags &
  Pick<DifferOptions, 'evidence' | 'listsOnlyBreaks'> &
  ReadOptions;

/** Two versions of one API, each in one spec or in several. */
export interface ApiVersions {
  old: Spec[];
  next: Spec[];
  notices: Notice[];
  /** For an API compared with its own past: its files, then where they were before. */
  paths: string[];
  base?: Base;
}

/** The two revisions that specs are compared at, as the user calls them. */
export interface Revisions {
  base: string;
  /** Absent for the work tree. */
  tip?: string;
  /** Compare with the base itself, and not with the commit where the tip left it. */
  exactBase?: boolean;
}

/** With no spec left, an API has lost all its endpoints. */
export function specsOrNone(named: readonly { spec: Spec }[]): Spec[] {
  return named.length ? named.map(({ spec }) => spec) : [toSpec({ openapi: '3.1.0' })];
}

export function specTitle(spec: Spec): string | undefined {
  return spec.root.get('info').resolve().text('title');
}
