import { type LoadOptions, loadSpec } from '../../load/load.js';
import { validateSpec } from '../../load/validate.js';
import { oneLine } from '../../report/escape.js';
import { describeNotice, Exit, type ExitCode, emit, tellNotices } from '../io.js';
import { showProgress } from '../progress.js';

export async function runValidate(input: string, flags: LoadOptions): Promise<ExitCode> {
  showProgress('Validating');
  const spec = await loadSpec(input, flags);
  const faults = await validateSpec(spec);
  tellNotices(spec.notices.filter((notice) => !faults.includes(notice)));
  const verdict = oneLine(`${spec.source} is ${faults.length ? 'not valid' : 'valid'}.`);
  emit(`${[...faults.map((fault) => describeNotice('error', fault)), verdict].join('\n')}\n`, undefined);
  return faults.length ? Exit.failed : Exit.fine;
}
