import type { Command } from 'commander';
import type { HistoryFlags } from '../commands/history.js';
import { addCompareOptions } from '../flags/comparing.js';
import { addNotesOptions } from '../flags/prose.js';
import { addCommand, type Finish } from './definition.js';

export function defineHistory(program: Command, finish: Finish): void {
  const history = addCommand(
    program,
    'history',
    "write a changelog over a spec's git tags or commits",
    'history openapi.yaml',
    'history openapi.yaml --commits --since v1.0.0',
  )
    .argument('<specs...>', 'a file in a git repository; with --compose, files or quoted globs')
    .option('--commits', 'a section for each commit, not each tag')
    .option('--since <rev>', 'start after this revision');
  addCompareOptions(addNotesOptions(history)).action(async (specs: string[], flags: HistoryFlags) =>
    finish(await (await import('../commands/history.js')).runHistory(specs, flags)),
  );
}
