import { type Command, Option } from 'commander';
import { InputError } from '../../support/errors.js';
import { parseNumber } from './values.js';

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
