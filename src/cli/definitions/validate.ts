import type { Command } from 'commander';
import type { LoadOptions } from '../../load/load.js';
import { addLoadOptions } from '../flags/reading.js';
import { addCommand, type Finish } from './definition.js';

export function defineValidate(program: Command, finish: Finish): void {
  const validate = addCommand(
    program,
    'validate',
    'check one spec against the OpenAPI schema',
    'validate openapi.yaml',
  ).argument('<spec>', 'a file, - for stdin, a URL or REV:path');
  addLoadOptions(validate).action(async (spec: string, flags: LoadOptions) =>
    finish(await (await import('../commands/validate.js')).runValidate(spec, flags)),
  );
}
