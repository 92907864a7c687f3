import { existsSync } from 'node:fs';
import { hasFailed } from '../../diff/gate.js';
import { TRUSTED_FOLDER_VARIABLE } from '../../load/sources/git/command.js';
import { Repository } from '../../load/sources/git/repository.js';
import { publicUrl } from '../../load/sources/http/credentials.js';
import { asRevisionPath } from '../../load/sources/origin.js';
import { formatComment, formatFailure } from '../../report/ci/comment.js';
import { escapeMarkdown } from '../../report/escape.js';
import { listedChanges, type Report } from '../../report/report.js';
import { compact } from '../../support/collections.js';
import { InputError, messageOf } from '../../support/errors.js';
import { canonical } from '../../support/json.js';
import { settingsFor } from '../config/settings.js';
import { findBase } from '../github/base.js';
import { branchOf, Checkout } from '../github/checkout.js';
import { updateComment } from '../github/comment.js';
import { readEvent, type WorkflowEvent } from '../github/event.js';
import { type ActionInputs, readActionInputs } from '../github/inputs.js';
import { addToSummary, bytesLeftInSummary, writeOutputs } from '../github/job-summary.js';
import { fitNotes, releaseNotesOf } from '../github/release-notes.js';
import { hasLabel } from '../github/waiver.js';
import { isUrl } from '../inputs/patterns.js';
import { folderOf } from '../inputs/places.js';
import type { InputFlags } from '../inputs/sources.js';
import { Exit, type ExitCode, printNotices } from '../io.js';
import { comparisonArguments } from '../repeat.js';
import { type DiffFlags, reportOn } from './diff.js';

type ActionFlags = DiffFlags & Pick<InputFlags, 'compose' | 'generate'>;

const USUAL_SPEC = 'openapi.yaml';
/** GitHub takes 65,536 characters in a comment, and the marker and the last line need a few. */
const COMMENT_CHARS = 65_300;
/** Room for a notice after the release notes. */
const SPARE_SUMMARY_BYTES = 2000;
/** These change neither the findings nor the verdict, or hold secrets. */
const FLAGS_NOT_IN_KEY = new Set(['format', 'output', 'headers', 'timeout']);

/** `check` as the GitHub action runs it: it finds its own base, and then sets outputs and comments. */
export async function runAction(named: string[], given: ActionFlags): Promise<ExitCode> {
  const inputs = readActionInputs();
  const { token, waiveLabel } = inputs;
  const flags = inputs.compose ? { compose: true, ...given } : given;
  const event = readEvent();
  const number = event.pull_request?.number ?? event.number;
  const pull = token && number ? { number, token, key: commentKey(named, flags, inputs, event) } : undefined;
  // In a container job the workspace belongs to the runner's user.
  process.env[TRUSTED_FOLDER_VARIABLE] = process.env.GITHUB_WORKSPACE || '.';

  const isWaived = waiveLabel !== undefined && (await hasLabel(event, waiveLabel, token));
  const waiver = `The pull request has the label "${waiveLabel}", so the check passes whatever it finds.`;
  const opening = isWaived ? `**${escapeMarkdown(waiver)}**\n\n` : '';
  if (isWaived) addToSummary(opening);
  const { report, repeated } = await check(
    named,
    { ...flags, keepsHarmlessChanges: inputs.changelog },
    inputs,
    event,
  ).catch(async (error) => {
    if (pull) await updateComment(pull, formatFailure(messageOf(error)), false);
    throw error;
  });
  writeOutputs(report);
  if (isWaived) printNotices([{ message: waiver }]);
  const notes = inputs.changelog ? releaseNotesOf(report, await settingsFor({ config: flags.config })) : '';
  if (notes) addToSummary(fitNotes(notes, bytesLeftInSummary() - SPARE_SUMMARY_BYTES));

  const isFailed = report.outcomes.some(hasFailed);
  if (pull) {
    const findings = opening + formatComment(report, repeated);
    const hasFindings =
      isFailed || notes !== '' || report.outcomes.some((outcome) => listedChanges(report, outcome).length > 0);
    // If a later run cannot write, this shows that the verdict is an old one.
    const head = event.pull_request?.head?.sha;
    const closing = head ? `\n<sub>Checked at ${head}</sub>\n` : '';
    await updateComment(pull, findings + fitNotes(notes, COMMENT_CHARS - findings.length) + closing, hasFindings);
  }
  return isFailed && !isWaived ? Exit.failed : Exit.fine;
}

/** `repeated` holds the arguments with which a developer makes the same comparison. */
async function check(
  named: string[],
  flags: ActionFlags,
  { old, specCount }: ActionInputs,
  event: WorkflowEvent,
): Promise<{ report: Report; repeated: string[] }> {
  const config = await settingsFor({ config: flags.config });
  const isUsual = existsSync(USUAL_SPEC) || flags.generate || old || named.length;
  const specs = specCount ? named : [...named, ...(config.specs ?? [isUsual ? USUAL_SPEC : '.'])];
  if (old !== undefined) return checkAgainstOld(old, specs, flags);
  // Outside a pull request, and with no base, a spec among `args` is the old version.
  const needsBase = flags.base || flags.compose || flags.generate || process.env.GITHUB_BASE_REF;
  if (specs.length === 2 && named.length === specCount + 1 && !needsBase)
    return { report: await reportOn(specs, flags, true), repeated: comparisonArguments(specs, flags) };

  const checkout = new Checkout(Repository.around(folderOf(specs[0] ?? '.'), 'the action'));
  const { notice, branch, ...base } = findBase(checkout, event, { input: flags.base, configured: config.base });
  if (notice) printNotices([{ message: notice }]);
  const own = { ...base, generateInBash: true, fetchHistory: () => checkout.unshallow() };
  const report = await reportOn(specs, { ...flags, ...own }, true);
  return { report, repeated: comparisonArguments(specs, { ...flags, base: branch ?? base.base }) };
}

async function checkAgainstOld(old: string, specs: string[], flags: ActionFlags): ReturnType<typeof check> {
  const other = flags.base ? 'base' : flags.generate && 'generate';
  if (other) throw new InputError(`the "old" input names the old version outright, so it cannot go with "${other}"`);
  if (specs.length > 1) throw new InputError('with the "old" input, "specs" must be one path or one glob');
  const inGit = isUrl(old) ? undefined : asRevisionPath(old);
  const checkout = inGit && new Checkout(Repository.around('.', 'the "old" input'));
  const pair = [checkout ? `${checkout.require(inGit.revision)}:${inGit.path}` : old, ...specs];
  const report = await reportOn(pair, { ...flags, fetchHistory: () => checkout?.unshallow() }, true);
  return { report, repeated: comparisonArguments(pair, flags) };
}

/** Jobs that could reach different verdicts get different keys. One job's key stays the same from push to push. */
function commentKey(specs: string[], flags: ActionFlags, inputs: ActionInputs, event: WorkflowEvent): string {
  const { base, head } = event.pull_request ?? {};
  // A workflow may pass on the event's commits, which move.
  const steady = (text: string): string =>
    [base?.sha, head?.sha].reduce<string>((rest, sha) => (sha ? rest.replaceAll(sha, 'COMMIT') : rest), text);
  const withoutSecret = (spec: string): string => (/^https?:/i.test(spec) ? publicUrl(spec) : spec);
  const isUsualBase = flags.base === base?.sha || branchOf(flags.base ?? '') === event.target;
  const settings = compact({
    ...Object.fromEntries(Object.entries(flags).filter(([name]) => !FLAGS_NOT_IN_KEY.has(name))),
    base: isUsualBase ? undefined : flags.base,
    old: inputs.old && withoutSecret(inputs.old),
    waiveLabel: inputs.waiveLabel,
  });
  const names = inputs.specCount ? specs : [...specs, USUAL_SPEC];
  const lines = [...names.map(withoutSecret).sort(), ...(Object.keys(settings).length ? [canonical(settings)] : [])];
  return steady(lines.join('\n'));
}
