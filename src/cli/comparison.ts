import { dirname, relative, resolve } from 'node:path';
import { InputError, type Notice } from '../load/error.js';
import { realPath, slashed } from '../load/files.js';
import { loadSpec } from '../load/load.js';
import type { Spec } from '../load/spec.js';
import { oneLine } from '../report/escape.js';
import type { Diff } from '../rules/diff.js';
import { Differ } from '../rules/differ.js';
import type { AcceptedEntry } from './config.js';
import { describeNotice } from './io.js';
import { showProgress } from './progress.js';
import type { Settings } from './settings.js';

type Common = Omit<Settings, 'format'>;

export interface Comparison {
  diff: Diff;
  /** With `--base`: the spec's path from the config file's folder, which ties accepted changes to it. */
  spec?: string;
  /** The accepted changes that are about this spec and match nothing in it. */
  stale: AcceptedEntry[];
}

/** Compares OLD with NEW, or each spec with its version at the base revision. */
export async function compareInputs(
  inputs: string[],
  flags: { base?: string },
  settings: Common,
  allowsSeveral = false,
): Promise<Comparison[]> {
  // A base from the config is a default: two specs named outright are still OLD and NEW.
  const base = flags.base ?? (inputs.length === 2 ? undefined : settings.base);
  const [first, second, ...more] = inputs;
  if (base === undefined) {
    if (!first || !second || more.length)
      throw new InputError('name two specs, OLD and NEW, or one spec with --base REV');
    if (first === '-' && second === '-') throw new InputError('standard input can be only one of the two specs');
    return [await compare(await load(first, settings), await load(second, settings), settings)];
  }
  if (!first || (second && !allowsSeveral)) throw new InputError('with --base, name one spec');
  const { loadAgainstBase } = await import('./base.js');
  const comparisons: Comparison[] = [];
  for (const input of new Set(inputs)) {
    showProgress(oneLine(`Reading ${input}`));
    const { old, next, notices } = await loadAgainstBase(input, base, settings);
    const spec = slashed(relative(realPath(dirname(settings.configFile ?? '.')), realPath(resolve(input))));
    comparisons.push(await compare(old, next, settings, spec, notices));
  }
  return comparisons;
}

function load(input: string, settings: Common): Promise<Spec> {
  showProgress(oneLine(`Reading ${input.replace(/\/\/.*@|\?.*/g, '')}`));
  return loadSpec(input, settings);
}

async function compare(
  old: Spec,
  next: Spec,
  settings: Common,
  spec?: string,
  notices: Notice[] = [],
): Promise<Comparison> {
  if (settings.validate) for (const one of new Set([old, next])) notices.push(...(await requireValid(one)));
  showProgress('Comparing');
  const accepted = (settings.accepted ?? []).filter((entry) => !spec || !entry.spec || entry.spec === spec);
  const diff = new Differ({ ...settings, accepted }).compare(old, next);
  const ids = new Set(diff.changes.map((change) => change.id));
  const stale = accepted.filter((entry) => !ids.has(entry.id) && (spec !== undefined || !entry.spec));
  return { diff: { ...diff, notices: [...notices, ...diff.notices] }, spec, stale };
}

async function requireValid(spec: Spec): Promise<Notice[]> {
  showProgress('Validating');
  const { UnknownVersionError, validateSpec } = await import('../load/validate.js');
  try {
    const faults = await validateSpec(spec);
    if (faults.length === 0) return [];
    throw new InputError(['not valid OpenAPI', ...faults.map((fault) => describeNotice('error', fault))].join('\n'), {
      file: spec.source,
    });
  } catch (error) {
    if (!(error instanceof UnknownVersionError)) throw error;
    return [{ message: error.reason, location: { pointer: '/openapi', ...error.position } }];
  }
}

/** Entries that match nothing in any spec they could be about. */
export function staleEntries(comparisons: readonly Comparison[]): AcceptedEntry[] {
  const isStaleInAll = (entry: AcceptedEntry): boolean =>
    entry.spec !== undefined || comparisons.every(({ stale }) => stale.includes(entry));
  return [...new Set(comparisons.flatMap(({ stale }) => stale))].filter(isStaleInAll);
}
