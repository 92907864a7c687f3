import { hasFailed } from '../../diff/gate.js';
import { Repository } from '../../load/sources/git/repository.js';
import { formatComment, formatFailure } from '../../report/ci/comment.js';
import { listed, type Report } from '../../report/report.js';
import { InputError, messageOf } from '../../support/errors.js';
import { isObject } from '../../support/json.js';
import { settingsFor } from '../config/settings.js';
import { findBase } from '../github/base.js';
import { Checkout } from '../github/checkout.js';
import { keepComment } from '../github/comment.js';
import { readEvent, type WorkflowEvent } from '../github/event.js';
import { writeOutputs } from '../github/job-summary.js';
import { folderOf } from '../inputs/places.js';
import type { InputFlags } from '../inputs/sources.js';
import { Exit, type ExitCode, tellNotices } from '../io.js';
import { type DiffFlags, reportOn } from './diff.js';

/** The flags that decide which changes there are. The others stay out of the comment, as `--header` holds secrets. */
const REPEATED = new Set([
  'config',
  'generate',
  'compose',
  'mapPrefix',
  'include',
  'exclude',
  'profile',
  'date',
  'minNoticeDays',
  'ignoreDescriptions',
  'ignoreExtensions',
  'allowRemoteRefs',
  'refRoot',
]);

/** `check` as the GitHub action runs it: it finds its own base, and then sets outputs and comments. */
export async function runAction(specs: string[], flags: DiffFlags): Promise<ExitCode> {
  const token = process.env.INPUT_TOKEN?.trim();
  // A command given with --generate is the pull request's own code.
  delete process.env.INPUT_TOKEN;
  const event = readEvent();
  const number = event.pull_request?.number ?? event.number;
  const pull = token && number ? { number, token, specs } : undefined;
  const { report, base } = await check(specs, flags, event).catch(async (error) => {
    if (pull) await keepComment(pull, formatFailure(messageOf(error)), false);
    throw error;
  });
  writeOutputs(report);
  const isFailed = report.outcomes.some(hasFailed);
  const isNews = isFailed || report.outcomes.some((outcome) => listed(report, outcome).length > 0);
  if (pull) await keepComment(pull, formatComment(report, argumentsOf(specs, base, flags)), isNews);
  return isFailed ? Exit.failed : Exit.fine;
}

async function check(
  specs: string[],
  flags: DiffFlags,
  event: WorkflowEvent,
): Promise<{ report: Report; base?: string }> {
  const [first] = specs;
  if (!first) throw new InputError('the "specs" input names no spec');
  if (namesOldVersion(specs, flags)) return { report: await reportOn(specs, flags, true) };
  const checkout = new Checkout(Repository.around(folderOf(first), 'the action'));
  const { base: configured } = await settingsFor({ config: flags.config });
  const { notice, ...start } = findBase(checkout, event, { input: flags.base, configured });
  if (notice) tellNotices([{ message: notice }]);
  const report = await reportOn(specs, { ...flags, ...start, fetchHistory: () => checkout.complete() }, true);
  return { report, base: start.base };
}

/** Outside a pull request, and with no base, a spec among `args` is the OLD of `check OLD NEW`. */
function namesOldVersion(specs: string[], flags: DiffFlags & Pick<InputFlags, 'compose' | 'generate'>): boolean {
  const named = (process.env.INPUT_SPECS ?? '').split('\n').filter((line) => line.trim());
  const needsBase = flags.base || flags.compose || flags.generate || process.env.GITHUB_BASE_REF;
  return specs.length === 2 && named.length < 2 && !needsBase;
}

function argumentsOf(specs: string[], base: string | undefined, flags: DiffFlags): string[] {
  const repeated = Object.entries(flags).flatMap(([key, value]) => {
    if (!REPEATED.has(key)) return [];
    const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (typeof value === 'boolean') return `--${value ? '' : 'no-'}${name}`;
    const values = isObject(value) ? Object.entries(value).map((pair) => pair.join('=')) : [value].flat();
    return values.flatMap((one) => [`--${name}`, String(one)]);
  });
  return [
    ...specs.map((spec) => (spec.startsWith('-') ? `./${spec}` : spec)),
    ...(base ? ['--base', base] : []),
    ...repeated,
  ];
}
