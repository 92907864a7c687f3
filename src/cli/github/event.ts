import { readFileSync } from 'node:fs';
import { InputError, messageOf } from '../../support/errors.js';

export interface Label {
  name?: string;
}

/** What is read of a webhook's payload. */
interface EventPayload {
  number?: number;
  pull_request?: { number?: number; head?: { sha?: string }; base?: { ref?: string; sha?: string }; labels?: Label[] };
  merge_group?: { base_sha?: string; base_ref?: string; head_ref?: string };
  repository?: { default_branch?: string };
  /** These three are a push's. */
  ref?: string;
  before?: string;
  after?: string;
}

/** What started the workflow. */
export interface WorkflowEvent extends EventPayload {
  name: string;
  /** The branch that a pull request is to be merged into. */
  target?: string;
}

export function readEvent(): WorkflowEvent {
  const { GITHUB_EVENT_NAME: name = '', GITHUB_EVENT_PATH: file, GITHUB_BASE_REF, GITHUB_REF } = process.env;
  try {
    const payload: EventPayload = (file && JSON.parse(readFileSync(file, 'utf8'))) || {};
    return { ref: GITHUB_REF, ...payload, name, target: GITHUB_BASE_REF || payload.pull_request?.base?.ref };
  } catch (error) {
    throw new InputError(`the workflow's event cannot be read: ${messageOf(error)}`, { file });
  }
}
