import { existsSync } from 'node:fs';
import { type Analysis, Differ } from '../../diff/differ.js';
import type { DifferOptions } from '../../diff/options.js';
import { loadSpec } from '../../load/load.js';
import { realPath } from '../../load/sources/files.js';
import type { Spec } from '../../load/spec.js';
import { oneLine } from '../../report/escape.js';
import { InputError, type Notice } from '../../support/errors.js';
import { acceptancesFor, unmatched } from '../config/acceptances.js';
import type { AcceptedEntry } from '../config/config.js';
import type { Settings } from '../config/settings.js';
import { describeNotice } from '../io.js';
import { showProgress } from '../progress.js';

type Common = Omit<Settings, 'format'> & Pick<DifferOptions, 'evidence'>;

export interface Comparison extends Analysis {
  /** For a spec compared with its own past: its path from the config file's folder, which ties accepted changes to it. */
  spec?: string;
  /** The accepted changes that are about this spec and match nothing in it. */
  stale: AcceptedEntry[];
}

interface Sources {
  old: Spec;
  next: Spec;
  notices: Notice[];
  /** The spec's file, then where it was before. */
  paths: string[];
}

/** Compares OLD with NEW, or each spec with its version at the base revision. */
export async function compareInputs(
  inputs: string[],
  flags: { base?: string; update?: string },
  settings: Common,
  allowsSeveral = false,
): Promise<Comparison[]> {
  const overwritten = [settings.output, flags.update].find(
    (target) => target && inputs.some((input) => input !== '-' && realPath(input) === realPath(target)),
  );
  if (overwritten) throw new InputError('is one of the specs, and would be overwritten', { file: overwritten });
  // A base from the config is a default: two specs named outright are still OLD and NEW.
  const base = flags.base ?? (inputs.length === 2 ? undefined : settings.base);
  if (base === undefined) return [await compare(await loadPair(inputs, settings), settings)];
  if (inputs.length === 0 || (inputs.length > 1 && !allowsSeveral)) throw new InputError('with --base, name one spec');
  const { loadAgainstBase } = await import('./base.js');
  const comparisons: Comparison[] = [];
  for (const input of new Set(inputs)) {
    showProgress(oneLine(`Reading ${input}`));
    const { formerPath, ...versions } = await loadAgainstBase(input, base, settings);
    comparisons.push(await compare({ ...versions, paths: formerPath ? [input, formerPath] : [input] }, settings));
  }
  return comparisons;
}

async function loadPair([first, second, ...more]: string[], settings: Common): Promise<Sources> {
  if (!first || !second || more.length)
    throw new InputError('name two specs, OLD and NEW, or one spec with --base REV');
  if (first === '-' && second === '-') throw new InputError('standard input can be only one of the two specs');
  const load = (input: string): Promise<Spec> => {
    showProgress(oneLine(`Reading ${input.replace(/\/\/.*@|\?.*/g, '')}`));
    return loadSpec(input, settings);
  };
  const [old, next] = [await load(first), await load(second)];
  const isOwnPast = first !== second && existsSync(second) && old.root.source.url === next.root.source.url;
  const message = `the two specs are compared with each other; to compare each with its past, add --base ${settings.base}`;
  const notices = settings.base && existsSync(first) && existsSync(second) ? [{ message }] : [];
  return { old, next, notices, paths: isOwnPast ? [second] : [] };
}

async function compare({ old, next, notices, paths }: Sources, settings: Common): Promise<Comparison> {
  if (settings.validate) for (const one of new Set([old, next])) notices.push(...(await requireValid(one)));
  showProgress('Comparing');
  const { spec, accepted } = acceptancesFor(paths, settings);
  const { diff, ...analysis } = new Differ({ ...settings, accepted }).analyse(old, next);
  const stale = unmatched(accepted, diff, spec);
  return { ...analysis, diff: { ...diff, notices: [...notices, ...diff.notices] }, spec, stale };
}

async function requireValid(spec: Spec): Promise<Notice[]> {
  showProgress('Validating');
  const { UnknownVersionError, validateSpec } = await import('../../load/validate.js');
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
