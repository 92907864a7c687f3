import { type LoadOptions, loadSpec } from '../../load/load.js';
import { validateSpec } from '../../load/validate.js';
import { oneLine } from '../../report/escape.js';
import type { Notice } from '../../support/errors.js';
import { specsInWorkTree } from '../inputs/search.js';
import { describeNotice, Exit, type ExitCode, emit, printNotices } from '../io.js';
import { showProgress } from '../progress.js';

export async function runValidate(args: string[], flags: LoadOptions): Promise<ExitCode> {
  let code: ExitCode = Exit.fine;
  for (const input of await specsInWorkTree(args, flags)) if (!(await reportValidity(input, flags))) code = Exit.failed;
  return code;
}

async function reportValidity(input: string, flags: LoadOptions): Promise<boolean> {
  showProgress('Validating');
  const spec = await loadSpec(input, flags);
  const unchecked: Notice[] = [];
  const faults = await validateSpec(spec, unchecked);
  printNotices(spec.notices.filter((notice) => !faults.includes(notice)));
  const passed = unchecked.length ? 'valid, apart from what was not checked' : 'valid';
  const lines = [
    ...faults.map((fault) => describeNotice('error', fault)),
    ...unchecked.map((notice) => describeNotice('notice', notice)),
    oneLine(`${spec.source} is ${faults.length ? 'not valid' : passed}.`),
  ];
  emit(`${lines.join('\n')}\n`, undefined);
  return faults.length === 0;
}
