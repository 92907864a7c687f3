import { YAMLException } from 'js-yaml';
import { InputError } from '../../../support/errors.js';
import { TOO_DEEP } from '../../limits.js';
import type { Parsed } from '../../source.js';
import { EventReader } from './events.js';
import { LineReader } from './lines.js';
import { Tree } from './tree.js';

/** YAML 1.2 with merge keys. */
export function parseYaml(text: string, file: string | undefined): Parsed {
  return parseByLines(text) ?? parseWhole(text, file);
}

/** Nothing if the file is unusual or has a fault, which `parseWhole` then reports in its context. */
export function parseByLines(text: string): Parsed | undefined {
  const tree = new Tree(text, undefined);
  try {
    return tree.finish(new LineReader(tree).document());
  } catch {
    return undefined;
  }
}

export function parseWhole(text: string, file: string | undefined): Parsed {
  const tree = new Tree(text, file);
  try {
    return tree.finish(new EventReader(tree, text).document());
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const hint = /(^ *|:)\u00a0/m.test(text) ? ' (the file has a no-break space where YAML needs a plain one)' : '';
    const reason = error.reason.includes('maxDepth') ? TOO_DEEP : `invalid YAML: ${error.reason}${hint}`;
    throw new InputError(reason, { file, line: (error.mark?.line ?? 0) + 1, column: (error.mark?.column ?? 0) + 1 });
  }
}
