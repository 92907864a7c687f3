import { type Command, Option } from 'commander';
import { addSwitch, choice } from './values.js';

export function proseFormat(): Option {
  return choice('-f, --format <format>', 'the output format', ['markdown', 'plain', 'html']).default('markdown');
}

export function fromDiff(): Option {
  return new Option('--from-diff <file>', 'work from a diff saved with --format json');
}

export function byTag(command: Command): Command {
  return addSwitch(command, 'group-by-tag', "group each section under the API's tags");
}
