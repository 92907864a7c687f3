import { Command } from 'commander';
import { printable, withoutCommands } from '../report/escape.js';
import { defineAccept } from './definitions/accept.js';
import { defineAction } from './definitions/action.js';
import { defineChangelog } from './definitions/changelog.js';
import { examples, type Finish } from './definitions/definition.js';
import { defineCheck, defineDiff } from './definitions/diff.js';
import { defineHistory } from './definitions/history.js';
import { defineMigration } from './definitions/migration.js';
import { defineRules } from './definitions/rules.js';
import { defineUsage } from './definitions/usage.js';
import { defineValidate } from './definitions/validate.js';

const COMMANDS = [
  defineDiff,
  defineCheck,
  defineChangelog,
  defineMigration,
  defineHistory,
  defineAccept,
  defineRules,
  defineUsage,
  defineValidate,
  defineAction,
];
const EXIT_CODES = '\nExit codes: 0 fine, 1 the gate failed or the spec is not valid, 2 it could not run.';

/** The value of a misspelt `--header=…` is a secret. */
function withoutValue(message: string): string {
  return message.replace(/^(error: unknown option '[^=']*)=.*'/s, "$1'");
}

/** Commands other than `diff` and `check` load their code when they run. `finish` gets each one's exit code. */
export function buildProgram(version: string, finish: Finish): Command {
  const program = new Command('specdelta')
    .description(
      'Compares two OpenAPI descriptions, says whom each change breaks, and writes the changelog and the migration guide.',
    )
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (message, write) => write(withoutCommands(printable(withoutValue(message)))) })
    .showHelpAfterError('Run with --help for usage.')
    .addHelpText(
      'after',
      `${examples('diff v1.yaml v2.yaml', 'check openapi.yaml --base origin/main', 'changelog v1.yaml v2.yaml', 'migration v1.yaml v2.yaml')}\n${EXIT_CODES}`,
    );
  for (const define of COMMANDS) define(program, finish);
  return program;
}
