import { extname } from 'node:path';
import { InputError } from '../support/errors.js';
import { withoutStyle } from '../support/names.js';

/** A command that is nearly right. `correct` turns the words that were typed into those that were meant. */
export class NearMiss extends InputError {
  constructor(
    reason: string,
    readonly correct: (words: string[]) => string[],
  ) {
    super(reason);
  }
}

/** What other tools call our commands. */
const OTHER_NAMES: [names: string[], command: string[]][] = [
  [['breaking', 'breaking-changes', 'breaking-files', 'gate', 'ci', 'test', 'verify'], ['check']],
  [['compare', 'summary', 'changes'], ['diff']],
  [
    ['report', 'html', 'html-report'],
    ['diff', '--format', 'html', '--output', 'report.html'],
  ],
  [['notes', 'release-notes'], ['changelog']],
  [['guide', 'migrate', 'migration-guide'], ['migration']],
  [['ignore', 'approve', 'allow', 'waive'], ['accept']],
  [['explain', 'rule', 'checks'], ['rules']],
  [['lint'], ['validate']],
  [['version'], ['--version']],
];

/** Commander sees only misspellings, and not `breaking` for `check`, or specs with no command before them. */
export function refuseOtherNames([first = '', ...rest]: string[], commands: readonly string[]): void {
  if (commands.includes(first) || first.startsWith('-')) return;
  const command = OTHER_NAMES.find(([names]) => names.includes(first))?.[1];
  if (command) throw new NearMiss(`there is no command "${first}"`, () => [...command, ...rest]);
  if (first === 'init') throw new NearMiss('there is no command "init", and nothing to set up', () => ['check']);
  if (/[./:]/.test(first)) throw new NearMiss('a command must come first', (words) => ['diff', ...words]);
}

/** What other tools call our flags and their values. */
const OTHER_FLAGS = new Map([
  ...['html', 'json', 'yaml', 'markdown', 'sarif', 'junit'].map((name) => [`--${name}`, `--format ${name}`] as const),
  ['ERR', '--fail-on error'],
  ['WARN', '--fail-on warning'],
  ['warn', '--fail-on warning'],
  ['githubactions', '--format github'],
  ['md', '--format markdown'],
  ['--no-color', '--format plain'],
  ['-v', '--version'],
  ['-b', '--base'],
  ['--branch', '--base'],
  ['--against', '--base'],
  ['--since', '--base'],
]);

/** A hint for the flag or value that Commander's message quotes. */
export function suggestFlag(message: string): string | undefined {
  const meant = [...OTHER_FLAGS].find(([typed]) => message.includes(`'${typed}'`))?.[1];
  return meant && `(Did you mean ${meant}?)`;
}

const FORMAT_BY_EXTENSION = new Map([
  ['.html', 'html'],
  ['.htm', 'html'],
  ['.json', 'json'],
  ['.yaml', 'yaml'],
  ['.yml', 'yaml'],
  ['.md', 'markdown'],
  ['.sarif', 'sarif'],
  ['.xml', 'junit'],
]);

/** The format that an output file's name asks for. */
export function formatOfFile(file: string): string | undefined {
  return FORMAT_BY_EXTENSION.get(extname(file).toLowerCase());
}

/** A hint that names the nearest known word. */
export function suggest(word: string, known: readonly string[]): string {
  const nearest = closestSpelling(word, known);
  return nearest ? `Did you mean "${nearest}"?` : '';
}

export function closestSpelling(word: string, known: readonly string[], maxEdits = Infinity): string | undefined {
  const plain = (text: string): string => withoutStyle(text).slice(0, 100);
  const [nearest] = known
    .map((option) => ({ option, edits: editDistance(plain(word), plain(option)) }))
    .sort((a, b) => a.edits - b.edits);
  return nearest && nearest.edits <= maxEdits ? nearest.option : undefined;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [line, char] of [...a].entries()) {
    const next = [line + 1];
    for (let column = 0; column < b.length; column++) {
      next.push(
        Math.min((row[column] ?? 0) + Number(char !== b[column]), (row[column + 1] ?? 0) + 1, (next[column] ?? 0) + 1),
      );
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}
