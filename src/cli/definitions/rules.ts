import type { Command } from 'commander';
import { choice } from '../flags/values.js';
import { addCommand, type Finish } from './definition.js';

export function defineRules(program: Command, finish: Finish): void {
  addCommand(program, 'rules', 'list the rules, or explain one with an example', 'rules', 'rules field-removed')
    .argument('[id]', 'a rule id')
    .addOption(choice('-f, --format <format>', 'the output format', ['text', 'markdown', 'json']).default('text'))
    .action(async (id: string | undefined, flags: { format: 'text' | 'markdown' | 'json' }) =>
      finish((await import('../commands/rules.js')).runRules(id, flags.format)),
    );
}
