import { createRequire } from 'node:module';
import type * as Validator from '@cfworker/json-schema';

let library: typeof Validator | undefined;

/** A run that has nothing to prove does not pay for loading it. */
export function validator(): typeof Validator {
  library ??= createRequire(import.meta.url)('@cfworker/json-schema') as typeof Validator;
  return library;
}
