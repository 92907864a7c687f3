import { Command, Option } from 'commander';
import { FAIL_LEVELS } from '../diff/gate.js';
import { printable, withoutCommands } from '../report/escape.js';
import { FORMATS } from '../report/formats.js';
import { runDiff } from './commands/diff.js';
import {
  addCompareOptions,
  addLoadOptions,
  addNotesOptions,
  addPairOptions,
  fromDiffOption,
  guideFormatOption,
} from './flags/shared.js';
import { addTrafficOptions, addUnusedOptions } from './flags/traffic.js';
import { addSwitch, choice, collect, parseDate } from './flags/values.js';
import { type ExitCode, printNotices } from './io.js';
import { formatOfFile, suggestFlag } from './near-miss.js';

/** Takes a command's exit code. */
type Finish = (code: ExitCode) => void;

const EXIT_CODES = '\nExit codes: 0 fine, 1 the gate failed or a spec is not valid, 2 could not run.';
const FOUND_BY_DEFAULT = '(default: the config\'s "specs", or what git tracks here)';
const SPEC_FORMS = 'a file, - for stdin, a URL or REV:path';

/** Commands other than `diff` and `check` load their code only when they run, which keeps start-up short. */
export function buildProgram(version: string, finish: Finish): Command {
  const usage = examples(
    'check                      # this branch against the default branch',
    'check v1.yaml v2.yaml      # an old spec against a new one',
    'diff main..HEAD            # every change between two revisions',
    'changelog v1.0.0..v1.1.0   # release notes',
    'migration v1.0.0..v1.1.0   # a migration guide',
  );
  const program = new Command('specdelta')
    .description(
      'Compares two OpenAPI descriptions, says whom each change breaks, and writes the changelog and the migration guide.',
    )
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (message, write) => write(withoutCommands(printable(describeBadArgument(message)))),
    })
    .showHelpAfterError('Run with --help for usage.')
    .addHelpText('after', `${usage}\n${EXIT_CODES}`)
    .hook('preAction', (_, command) => noteFormatOfOutput(command));
  const commands = [
    defineCheck,
    defineDiff,
    defineChangelog,
    defineMigration,
    defineHistory,
    defineAccept,
    defineRules,
    defineUsage,
    defineValidate,
    defineAction,
  ];
  for (const define of commands) define(program, finish);
  return program;
}

function defineCheck(program: Command, finish: Finish): void {
  const check = addCommand(
    program,
    'check',
    'fail on breaking changes',
    'check',
    'check v1.yaml v2.yaml',
    'check openapi.yaml --base origin/main --format github',
    "check 'services/*/openapi.yaml' --fail-on warning",
  );
  addReportOptions(check, 'error');
  addSwitch(check, 'require-bump', 'fail when info.version rose less than the changes need');
  addSwitch(check, 'allow-major', 'let breaks through when the major version rose');
  addUnusedOptions(addPairOptions(check)).action(async (specs, flags) => finish(await runDiff(specs, flags, true)));
}

function defineDiff(program: Command, finish: Finish): void {
  const diff = addCommand(
    program,
    'diff',
    'list every change',
    'diff',
    'diff v1.yaml v2.yaml',
    'diff v1.0.0..v1.1.0 --ignore-descriptions',
    'diff --format html --output report.html',
  );
  addReportOptions(diff, 'never');
  addPairOptions(diff).action(async (specs, flags) => finish(await runDiff(specs, flags, false)));
}

function addReportOptions(command: Command, failOn: string): void {
  command
    .addOption(choice('-f, --format <format>', 'the output format, text by default', FORMATS))
    .addOption(
      choice('--fail-on <level>', `exit 1 on changes of this severity or worse; ${failOn} by default`, FAIL_LEVELS),
    );
}

function defineChangelog(program: Command, finish: Finish): void {
  const changelog = addCommand(
    program,
    'changelog',
    'write release notes',
    'changelog v1.0.0..v1.1.0 --group-by-tag',
    'changelog v1.0.0..HEAD --release 1.1.0 --update CHANGELOG.md',
    'changelog v1.yaml v2.yaml --template keep-a-changelog',
  )
    .addOption(fromDiffOption())
    .option('--release <name>', 'the heading, in place of the versions')
    .addOption(
      new Option('--update <file>', 'put the release at the top of this Markdown changelog').conflicts('output'),
    );
  addPairOptions(addNotesOptions(changelog)).action(async (specs, flags) =>
    finish(await (await import('./commands/changelog.js')).runChangelog(specs, flags)),
  );
}

function defineMigration(program: Command, finish: Finish): void {
  const migration = addCommand(
    program,
    'migration',
    'write the migration guide',
    'migration v1.0.0..v1.1.0',
    'migration v1.yaml v2.yaml --format html --output migration.html',
  )
    .addOption(guideFormatOption())
    .addOption(fromDiffOption())
    .addOption(new Option('--examples').hideHelp())
    .option('--no-examples', 'leave out the before and after examples');
  addPairOptions(migration).action(async (specs, flags) =>
    finish(await (await import('./commands/migration.js')).runMigration(specs, flags)),
  );
}

function defineHistory(program: Command, finish: Finish): void {
  const history = addCommand(
    program,
    'history',
    "write a changelog over a spec's git tags or commits",
    'history openapi.yaml',
    'history openapi.yaml --commits --since v1.0.0',
  )
    .argument('[specs...]', `a file in a git repository; with --compose, files or quoted globs ${FOUND_BY_DEFAULT}`)
    .option('--commits', 'a section for each commit, not each tag')
    .option('--since <rev>', 'start after this revision');
  addCompareOptions(addNotesOptions(history)).action(async (specs, flags) =>
    finish(await (await import('./commands/history.js')).runHistory(specs, flags)),
  );
}

function defineAccept(program: Command, finish: Finish): void {
  const accept = addCommand(
    program,
    'accept',
    'record breaks in the config, so that they pass the gate',
    'accept --reason "Agreed with all clients"',
    'accept --id cfdbb6338ef4 --reason "Never shipped" --until 2040-06-30',
    'accept --correction --reason "It always was an integer"',
    'accept --prune',
  )
    .option('--reason <text>', 'for reviewers: why the changes are let through')
    .option('--note <text>', 'for consumers, in the changelog and the guide: why, and what to use instead')
    .option(
      '--id <id>',
      'accept only this change or group; more ids may follow (default: every error and warning)',
      collect,
    )
    .option('--until <date>', 'the last day on which the acceptance counts', parseDate)
    .option('--prune', 'drop the entries that are of no more use');
  addSwitch(accept, 'correction', 'the spec was wrong, and the API has not changed');
  addPairOptions(accept).action(async (specs, flags) =>
    finish(await (await import('./commands/accept.js')).runAccept(specs, flags)),
  );
}

function defineRules(program: Command, finish: Finish): void {
  addCommand(program, 'rules', 'list the rules, or explain one with an example', 'rules', 'rules field-removed')
    .argument('[rule]', "a rule's name")
    .addOption(choice('-f, --format <format>', 'the output format', ['text', 'markdown', 'json']).default('text'))
    .action(async (id, flags) => finish((await import('./commands/rules.js')).runRules(id, flags.format)));
}

function defineUsage(program: Command, finish: Finish): void {
  const usage = addCommand(
    program,
    'usage',
    'say who calls what, from recorded traffic',
    'usage openapi.yaml --traffic access.log',
    'usage openapi.yaml --traffic access.log --format json --output usage.json',
  )
    .argument('[spec]', `${SPEC_FORMS} ${FOUND_BY_DEFAULT}`)
    .addOption(
      choice('-f, --format <format>', 'text by default; json is a summary that --traffic takes', ['text', 'json']),
    )
    .option('-o, --output <file>', 'write the result to a file');
  addLoadOptions(addTrafficOptions(usage)).action(async (spec, flags) =>
    finish(await (await import('./commands/usage.js')).runUsage(spec, flags)),
  );
}

function defineValidate(program: Command, finish: Finish): void {
  const validate = addCommand(
    program,
    'validate',
    'check specs against the OpenAPI schema',
    'validate openapi.yaml',
  ).argument('[specs...]', `each ${SPEC_FORMS} ${FOUND_BY_DEFAULT}`);
  addLoadOptions(validate).action(async (specs, flags) =>
    finish(await (await import('./commands/validate.js')).runValidate(specs, flags)),
  );
}

/** What `bin/action.sh` runs. It takes the flags of `check`, which must be defined first. */
function defineAction(program: Command, finish: Finish): void {
  const action = program.command('action', { hidden: true }).argument('[specs...]');
  for (const option of program.commands.find((command) => command.name() === 'check')?.options ?? [])
    action.addOption(option);
  action.action(async (specs, flags) => finish(await (await import('./commands/action.js')).runAction(specs, flags)));
}

function addCommand(program: Command, name: string, description: string, ...usage: string[]): Command {
  return program
    .command(name)
    .description(description)
    .addHelpText('after', examples(...usage));
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  specdelta ${line}`).join('\n')}`;
}

/** Commander's message, with our own hint, and without the value of a misspelt `--header=…`, which is a secret. */
function describeBadArgument(message: string): string {
  const text = message.replace(/^(error: unknown option '[^=']*)=.*'/s, "$1'");
  const hint = suggestFlag(text);
  return hint ? `${text.split('\n')[0]}\n${hint}\n` : text;
}

/** `--output report.html` alone writes text, as it always has, which is rarely what was meant. */
function noteFormatOfOutput(command: Command): void {
  const { output, format, template } = command.opts<{ output?: string; format?: string; template?: string }>();
  const meant = output && formatOfFile(output);
  const choices = command.options.find(({ long }) => long === '--format')?.argChoices ?? [];
  if (!meant || meant === format || template || command.getOptionValueSource('format') === 'cli') return;
  if (choices.includes(meant))
    printNotices([{ message: `The name ${output} does not choose the format: for that, add --format ${meant}` }]);
}
