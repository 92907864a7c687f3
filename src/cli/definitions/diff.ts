import type { Command, Option } from 'commander';
import { FAIL_LEVELS } from '../../diff/gate.js';
import { FORMATS } from '../../report/formats.js';
import { type DiffFlags, runDiff } from '../commands/diff.js';
import { addPairOptions } from '../flags/comparing.js';
import { addUnusedOptions } from '../flags/traffic.js';
import { addSwitch, choice } from '../flags/values.js';
import { addCommand, type Finish } from './definition.js';

const reportFormat = (): Option => choice('-f, --format <format>', 'the output format, text by default', FORMATS);

export function defineDiff(program: Command, finish: Finish): void {
  const diff = addCommand(
    program,
    'diff',
    'list every change',
    'diff v1.yaml v2.yaml',
    'diff v1.2.0:openapi.yaml openapi.yaml --ignore-descriptions',
    'diff v1.yaml v2.yaml --format html --output report.html',
  )
    .addOption(reportFormat())
    .addOption(
      choice('--fail-on <level>', 'exit 1 on changes of this severity or worse; never by default', FAIL_LEVELS),
    );
  addPairOptions(diff).action(async (specs: string[], flags: DiffFlags) => finish(await runDiff(specs, flags, false)));
}

export function defineCheck(program: Command, finish: Finish): void {
  const check = addCommand(
    program,
    'check',
    'fail on breaking changes',
    'check v1.yaml v2.yaml',
    'check openapi.yaml --base origin/main --format github',
    'check apis/*/openapi.yaml --base origin/main --fail-on warning',
  )
    .addOption(reportFormat())
    .addOption(
      choice('--fail-on <level>', 'exit 1 on changes of this severity or worse; error by default', FAIL_LEVELS),
    );
  addSwitch(check, 'require-bump', 'fail when info.version rose less than the changes need');
  addSwitch(check, 'allow-major', 'let breaks through when the major version rose');
  addUnusedOptions(addPairOptions(check)).action(async (specs: string[], flags: DiffFlags) =>
    finish(await runDiff(specs, flags, true)),
  );
}
