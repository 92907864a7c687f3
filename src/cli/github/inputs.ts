import { InputError } from '../../support/errors.js';

/** The action's inputs that `bin/action.sh` does not turn into flags. */
export interface ActionInputs {
  token?: string;
  old?: string;
  waiveLabel?: string;
  compose: boolean;
  changelog: boolean;
  /** How many specs the `specs` input names. `args` may name another. */
  specCount: number;
}

export function readActionInputs(): ActionInputs {
  const inputs = {
    token: textInput('token'),
    old: textInput('old'),
    waiveLabel: textInput('waive-label'),
    compose: booleanInput('compose'),
    changelog: booleanInput('changelog'),
    specCount: textInput('specs')?.split(/\s*\n\s*/).length ?? 0,
  };
  // The `generate` command is the pull request's own code, so it gets no token. Nor does it get what the script set for Node.
  for (const name of ['INPUT_TOKEN', 'MSYS_NO_PATHCONV', 'MSYS2_ARG_CONV_EXCL']) delete process.env[name];
  return inputs;
}

function textInput(name: string): string | undefined {
  return process.env[`INPUT_${name.toUpperCase().replace('-', '_')}`]?.trim() || undefined;
}

function booleanInput(name: string): boolean {
  const value = textInput(name)?.toLowerCase() ?? 'false';
  if (value !== 'true' && value !== 'false') throw new InputError(`the "${name}" input must be true or false`);
  return value === 'true';
}
