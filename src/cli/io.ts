import {
  appendFileSync,
  chmodSync,
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { isSpecialFile, realPath } from '../load/sources/files.js';
import { oneLine, withoutCommands } from '../report/escape.js';
import { wrap } from '../report/findings/wrap.js';
import { count } from '../rules/words.js';
import { groupBy, unique } from '../support/collections.js';
import { formatPosition, InputError, messageOf, type Notice } from '../support/errors.js';
import { stopProgress } from './progress.js';

const MAX_NOTICES = 30;

export const Exit = { fine: 0, failed: 1, couldNotRun: 2 } as const;
export type ExitCode = (typeof Exit)[keyof typeof Exit];

/** Results go to the file, or else to standard output. They hold spec text, which a CI runner must not take for commands. */
export function emit(text: string, output: string | undefined): void {
  emitCommands(withoutCommands(text), output);
}

/** For the one format that is meant for a CI runner to obey, and that escapes its own text. */
export function emitCommands(text: string, output: string | undefined): void {
  stopProgress();
  if (output === undefined || output === '-') process.stdout.write(text);
  else writeAtomically(output, text);
}

/** Everything but results goes to standard error. `command` follows on a line that is never wrapped. */
export function printMessage(message: string, command?: string): void {
  stopProgress();
  const lines = message.split('\n').map((line) => wrap(line, process.stderr.columns));
  process.stderr.write(`${withoutCommands([...lines, ...(command ? [`  ${command}`] : [])].join('\n'))}\n`);
}

export function describeNotice(label: string, { message, location }: Notice): string {
  const place = formatPosition(location ?? {});
  return oneLine(`${place && `${place}: `}${label}: ${message}`);
}

/** A notice that is given for many places is printed once, at the first. */
export function printNotices(notices: readonly Notice[]): void {
  const kinds = [...groupBy(notices, ({ message }) => message).values()];
  for (const same of kinds.slice(0, MAX_NOTICES)) {
    const others = unique(same.map(({ location }) => JSON.stringify(location))).length - 1;
    printMessage(
      describeNotice('notice', same[0] as Notice) + (others ? ` (and at ${count(others, 'more place')})` : ''),
    );
  }
  const rest = kinds.slice(MAX_NOTICES).flat().length;
  if (rest) printMessage(`notice: ${count(rest, 'more notice')}; --format json lists them all`);
}

/** A reader sees the old content or the new, never a part. Links and permissions stay as they were. */
export function writeAtomically(file: string, content: string | Buffer): void {
  const path = realPath(file);
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    // A device or a pipe, such as /dev/stdout, must not be replaced.
    if (isSpecialFile(file) || /^\/(dev|proc)\/(std|fd|self)/.test(file)) {
      appendFileSync(file, content);
      return;
    }
    const mode = statSync(path, { throwIfNoEntry: false })?.mode;
    mkdirSync(dirname(path), { recursive: true });
    const descriptor = openSync(temporary, 'wx');
    try {
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
      if (mode !== undefined) chmodSync(temporary, mode);
      renameSync(temporary, path);
    } finally {
      closeSync(descriptor);
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw new InputError(`cannot be written: ${messageOf(error)}`, { file });
  }
}

/** The colour and the width of text that goes to a terminal. */
export function terminalStyle(output: string | undefined): { colour: boolean; width?: number } {
  if ((output !== undefined && output !== '-') || !process.stdout.isTTY) return { colour: false };
  return { colour: !process.env.NO_COLOR && process.env.TERM !== 'dumb', width: process.stdout.columns };
}
