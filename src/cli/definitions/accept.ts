import type { Command } from 'commander';
import type { AcceptFlags } from '../commands/accept.js';
import { addPairOptions } from '../flags/comparing.js';
import { addSwitch, parseDate } from '../flags/values.js';
import { addCommand, type Finish } from './definition.js';

export function defineAccept(program: Command, finish: Finish): void {
  const accept = addCommand(
    program,
    'accept',
    'record breaks in the config, so that they pass the gate',
    'accept openapi.yaml --base origin/main --reason "Agreed with all clients"',
    'accept v1.yaml v2.yaml --id c1a2b3c4d5e6 --reason "Never shipped" --until 2030-06-30',
    'accept openapi.yaml --base origin/main --correction --reason "It always was an integer"',
    'accept openapi.yaml --base origin/main --prune',
  )
    .option('--reason <text>', 'for reviewers: why the changes are let through')
    .option('--note <text>', 'for consumers, in the changelog and the guide: why, and what to use instead')
    .option('--id <ids...>', 'accept only these changes or groups (default: every error and warning)')
    .option('--until <date>', 'the last day on which the acceptance counts', parseDate)
    .option('--prune', 'drop the entries that are of no more use');
  addSwitch(accept, 'correction', 'the spec was wrong, and the API has not changed');
  addPairOptions(accept).action(async (specs: string[], flags: AcceptFlags) =>
    finish(await (await import('../commands/accept.js')).runAccept(specs, flags)),
  );
}
