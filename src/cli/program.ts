import { Command, Option } from 'commander';
import { FAIL_LEVELS } from '../diff/gate.js';
import type { LoadOptions } from '../load/load.js';
import { FORMATS } from '../report/formats.js';
import type { AcceptFlags } from './commands/accept.js';
import type { ChangelogFlags } from './commands/changelog.js';
import { type DiffFlags, runDiff } from './commands/diff.js';
import type { HistoryFlags } from './commands/history.js';
import { addCompareOptions, addLoadOptions, addPairOptions, addSwitch, choice, parseDate } from './flags/comparing.js';
import type { ProseFlags } from './inputs/prose-input.js';
import type { ExitCode } from './io.js';

const EXIT_CODES = '\nExit codes: 0 fine, 1 the gate failed or the spec is not valid, 2 it could not run.';

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  specdelta ${line}`).join('\n')}`;
}

/** Commands other than `diff` and `check` load their code when they run. `finish` gets each one's exit code. */
export function buildProgram(version: string, finish: (code: ExitCode) => void): Command {
  const program = new Command('specdelta')
    .description(
      'Compares two OpenAPI descriptions, says whom each change breaks, and writes the changelog and the migration guide.',
    )
    .version(version)
    .exitOverride()
    .showHelpAfterError('Run with --help for usage.')
    .addHelpText(
      'after',
      `${examples('diff v1.yaml v2.yaml', 'check openapi.yaml --base origin/main', 'changelog v1.yaml v2.yaml', 'migration v1.yaml v2.yaml')}\n${EXIT_CODES}`,
    );
  const command = (name: string, description: string, ...usage: string[]): Command =>
    program
      .command(name)
      .description(description)
      .addHelpText('after', examples(...usage));
  const reportFormat = (): Option => choice('-f, --format <format>', 'the output format, text by default', FORMATS);
  const proseFormat = (): Option =>
    choice('-f, --format <format>', 'the output format', ['markdown', 'plain', 'html']).default('markdown');
  const fromDiff = (): Option => new Option('--from-diff <file>', 'work from a diff saved with --format json');
  const byTag = (target: Command): Command =>
    addSwitch(target, 'group-by-tag', "group each section under the API's tags");

  const diff = command(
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

  const check = command(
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
  addPairOptions(check).action(async (specs: string[], flags: DiffFlags) => finish(await runDiff(specs, flags, true)));

  const changelog = command(
    'changelog',
    'write release notes',
    'changelog v1.yaml v2.yaml --group-by-tag',
    'changelog openapi.yaml --base v1.4.0 --release 1.5.0 --update CHANGELOG.md',
  )
    .addOption(proseFormat())
    .addOption(fromDiff())
    .option('--release <name>', 'the heading, in place of the versions')
    .addOption(
      new Option('--update <file>', 'put the release at the top of this Markdown changelog').conflicts('output'),
    );
  addPairOptions(byTag(changelog)).action(async (specs: string[], flags: ChangelogFlags) =>
    finish(await (await import('./commands/changelog.js')).runChangelog(specs, flags)),
  );

  const migration = command(
    'migration',
    'write the migration guide',
    'migration v1.yaml v2.yaml',
    'migration v1.yaml v2.yaml --format html --output migration.html',
  )
    .addOption(proseFormat())
    .addOption(fromDiff())
    .addOption(new Option('--examples').hideHelp())
    .option('--no-examples', 'leave out the before and after examples');
  addPairOptions(migration).action(async (specs: string[], flags: ProseFlags) =>
    finish(await (await import('./commands/migration.js')).runMigration(specs, flags)),
  );

  const history = command(
    'history',
    "write a changelog over a spec's git tags or commits",
    'history openapi.yaml',
    'history openapi.yaml --commits --since v1.0.0',
  )
    .argument('<spec>', 'a file in a git repository')
    .addOption(proseFormat())
    .option('--commits', 'a section for each commit, not each tag')
    .option('--since <rev>', 'start after this revision');
  addCompareOptions(byTag(history)).action(async (spec: string, flags: HistoryFlags) =>
    finish(await (await import('./commands/history.js')).runHistory(spec, flags)),
  );

  const accept = command(
    'accept',
    'record breaks in the config, so that they pass the gate',
    'accept openapi.yaml --base origin/main --reason "Agreed with all clients"',
    'accept v1.yaml v2.yaml --id c1a2b3c4d5e6 --reason "Never shipped" --until 2030-06-30',
    'accept openapi.yaml --base origin/main --prune',
  )
    .option('--reason <text>', 'why the changes are let through')
    .option('--id <ids...>', 'accept only these changes (default: every error and warning)')
    .option('--until <date>', 'the last day on which the acceptance counts', parseDate)
    .option('--prune', 'drop the entries that match no change any more');
  addPairOptions(accept).action(async (specs: string[], flags: AcceptFlags) =>
    finish(await (await import('./commands/accept.js')).runAccept(specs, flags)),
  );

  command('rules', 'list the rules, or explain one with an example', 'rules', 'rules field-removed')
    .argument('[id]', 'a rule id')
    .addOption(choice('-f, --format <format>', 'the output format', ['text', 'markdown', 'json']).default('text'))
    .action(async (id: string | undefined, flags: { format: 'text' | 'markdown' | 'json' }) =>
      finish((await import('./commands/rules.js')).runRules(id, flags.format)),
    );

  const validate = command('validate', 'check one spec against the OpenAPI schema', 'validate openapi.yaml').argument(
    '<spec>',
    'a file, - for stdin, a URL or REV:path',
  );
  addLoadOptions(validate).action(async (spec: string, flags: LoadOptions) =>
    finish(await (await import('./commands/validate.js')).runValidate(spec, flags)),
  );
  return program;
}
