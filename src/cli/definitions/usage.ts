import type { Command } from 'commander';
import type { UsageFlags } from '../commands/usage.js';
import { addLoadOptions } from '../flags/reading.js';
import { addTrafficOptions } from '../flags/traffic.js';
import { choice } from '../flags/values.js';
import { addCommand, type Finish } from './definition.js';

export function defineUsage(program: Command, finish: Finish): void {
  const usage = addCommand(
    program,
    'usage',
    'say who calls what, from recorded traffic',
    'usage openapi.yaml --traffic access.log.gz',
    'usage openapi.yaml --traffic access.log --format json --output usage.json',
  )
    .argument('<spec>', 'a file, - for stdin, a URL or REV:path')
    .addOption(
      choice('-f, --format <format>', 'text by default; json is a summary that --traffic takes', ['text', 'json']),
    )
    .option('-o, --output <file>', 'write the result to a file');
  addLoadOptions(addTrafficOptions(usage)).action(async (spec: string, flags: UsageFlags) =>
    finish(await (await import('../commands/usage.js')).runUsage(spec, flags)),
  );
}
