import { type Command, InvalidArgumentError, Option } from 'commander';
import { PROFILES } from '../../rules/options.js';
import { InputError } from '../../support/errors.js';
import { addTrafficOptions } from './traffic.js';
import { addSwitch, asTypedInGitBash, choice, parseDate, parseNumber } from './values.js';

/** What every command that compares two versions takes. */
export function addCompareOptions(command: Command): Command {
  command
    .option('-o, --output <file>', 'write the result to a file')
    .optionsGroup('Comparing:')
    .option('--config <file>', 'the config file (default: the nearest specdelta.yaml)')
    .option('--no-config', 'read no config file')
    .option(
      '--include <pattern>',
      'only these operations: a path glob, tag:NAME, an x- marker or an operationId; repeatable',
      collectPattern,
    )
    .option('--exclude <pattern>', 'not these operations; repeatable', collectPattern)
    .option('--compose', 'take all the named specs, or all that a glob matches, as one API')
    .option('--generate <command>', 'run this in each revision to build the spec', parseCommand)
    .option('--map-prefix <old=new>', 'read old paths under one prefix as under another; repeatable', collectPrefix)
    .addOption(
      choice(
        '--profile <name>',
        'wire fails on proved breaks; api (the default) also on removals; sdk also on broken generated code',
        PROFILES,
      ),
    )
    .option('--date <date>', 'the day to take for today, as YYYY-MM-DD', parseDate)
    .option('--min-notice-days <days>', 'the least time from a deprecation to its sunset', parseNumber);
  addSwitch(command, 'ignore-descriptions', 'leave out descriptions, summaries, titles and examples');
  addSwitch(command, 'ignore-extensions', 'leave out x- keys');
  return addLoadOptions(command);
}

/** The same, for commands that take OLD and NEW. */
export function addPairOptions(command: Command): Command {
  command
    .argument(
      '[specs...]',
      'files, folders or quoted globs (default: every spec that git tracks here); A..B for two revisions; or exactly two, OLD and NEW, which may also be -, a URL or REV:path',
    )
    .option('--base <rev>', 'compare with the commit where HEAD left this revision (default: the default branch)');
  return addTrafficOptions(addCompareOptions(addSwitch(command, 'validate', 'validate both specs first')));
}

/** An unset shell variable must not turn the build off. */
function parseCommand(value: string): string {
  if (!value.trim()) throw new InvalidArgumentError('It must be a shell command.');
  return value;
}

function collectPattern(value: string, earlier: string[] = []): string[] {
  return [...earlier, asTypedInGitBash(value)];
}

function collectPrefix(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, from, to] = /^([^=]*)=([^=]*)$/.exec(asTypedInGitBash(value)) ?? [];
  if (from === undefined || to === undefined || from + to === '')
    throw new InvalidArgumentError('It must be two path prefixes, as in /api/v1=/api/v2.');
  if (Object.hasOwn(earlier, from) && earlier[from] !== to)
    throw new InvalidArgumentError(`${from} is mapped already.`);
  return { ...earlier, [from]: to };
}

/** Each `--header` adds to the library's `headers`. */
class HeaderOption extends Option {
  override attributeName(): string {
    return 'headers';
  }
}

export function addLoadOptions(command: Command): Command {
  const header = new HeaderOption('--header <header>', "send 'NAME: VALUE' to the origin of a spec's URL (repeatable)");
  return command
    .optionsGroup('Reading:')
    .option('--allow-remote-refs', 'let $ref read http(s) URLs')
    .option('--ref-root <dir>', 'let $ref read files under this folder too')
    .addOption(header.argParser(addHeader))
    .option('--timeout <seconds>', 'time that one URL may take (default: 30)', parseNumber);
}

/** Commander's own error for a bad argument would print it, and it is a secret. */
function addHeader(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, written, value = ''] = /^\s*([^\s:]+):(.*)$/s.exec(text) ?? [];
  if (!written || !value.trim())
    throw new InputError("--header takes 'NAME: VALUE' in quotes, with a value that is not empty");
  const name = written.toLowerCase();
  const before = Object.hasOwn(earlier, name) ? `${earlier[name]}${name === 'cookie' ? ';' : ','} ` : '';
  return { ...earlier, [name]: before + value.trim() };
}

export const SHIPPED_TEMPLATES = ['keep-a-changelog', 'atom'];

export function guideFormatOption(): Option {
  return choice('-f, --format <format>', 'the output format', ['markdown', 'plain', 'html']).default('markdown');
}

export function fromDiffOption(): Option {
  return new Option('--from-diff <file>', 'work from a diff saved with --format json');
}

/** How `changelog` and `history` write their notes. */
export function addNotesOptions(command: Command): Command {
  command
    .addOption(
      choice('-f, --format <format>', 'the output format', ['markdown', 'plain', 'html', 'json']).default('markdown'),
    )
    .option(
      '--template <file>',
      `a Liquid template over the notes as data, or one of: ${SHIPPED_TEMPLATES.join(', ')}`,
    );
  return addSwitch(command, 'group-by-tag', "group each section under the API's tags, or its resources");
}
