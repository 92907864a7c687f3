import type { Command } from 'commander';
import type { DiffFlags } from '../commands/diff.js';
import type { Finish } from './definition.js';

/** What `bin/action.sh` runs. It takes the flags of `check`, which must be defined first. */
export function defineAction(program: Command, finish: Finish): void {
  const action = program.command('action', { hidden: true }).argument('[specs...]');
  for (const option of program.commands.find((command) => command.name() === 'check')?.options ?? [])
    action.addOption(option);
  action.action(async (specs: string[], flags: DiffFlags) =>
    finish(await (await import('../commands/action.js')).runAction(specs, flags)),
  );
}
