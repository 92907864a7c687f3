import { type Command, Option } from 'commander';
import { addSwitch, choice } from './values.js';

export const SHIPPED_TEMPLATES = ['keep-a-changelog', 'atom'];

export function proseFormat(): Option {
  return choice('-f, --format <format>', 'the output format', ['markdown', 'plain', 'html']).default('markdown');
}

export function fromDiff(): Option {
  return new Option('--from-diff <file>', 'work from a diff saved with --format json');
}

export function byTag(command: Command): Command {
  return addSwitch(command, 'group-by-tag', "group each section under the API's tags, or its resources");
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
  return byTag(command);
}
