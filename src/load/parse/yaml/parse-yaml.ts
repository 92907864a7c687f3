import type { YAMLException } from 'js-yaml';
import { InputError } from '../../../support/errors.js';
import type { Json } from '../../../support/json.js';
import { TOO_DEEP, TOO_MANY_ALIASES } from '../../limits.js';
import type { Parsed } from '../../source.js';
import { DocumentBuilder } from './builder.js';
import { EventReader } from './events.js';
import { LenientReader } from './lenient.js';
import { LineReader } from './lines.js';

/** YAML 1.2 with merge keys, and what the older parsers take beyond it. */
export function parseYaml(text: string, file: string | undefined): Parsed {
  return parseByLines(text) ?? parseWhole(text, file);
}

/** Nothing if the file is unusual or has a fault, which `parseWhole` then reports in its context. */
export function parseByLines(text: string): Parsed | undefined {
  const builder = new DocumentBuilder(text, undefined);
  try {
    return builder.finish(new LineReader(builder).document());
  } catch {
    return undefined;
  }
}

export function parseWhole(text: string, file: string | undefined): Parsed {
  const strict = attempt(text, file, (builder) => new EventReader(builder, text).document());
  if ('value' in strict) return strict;
  const lenient = attempt(text, file, (builder) => new LenientReader(builder).document());
  if ('value' in lenient) return lenient;
  // The strict parser may have stopped at a line that the lenient one takes, or at a quote left open.
  const fault = lineOf(lenient) > lineOf(strict) ? lenient : strict;
  const position = { file, line: lineOf(fault), column: (fault.mark?.column ?? 0) + 1 };
  if (fault.reason.includes('maxDepth')) throw new InputError(TOO_DEEP, position);
  if (fault.reason.includes('maxTotalMergeKeys')) throw new InputError(TOO_MANY_ALIASES, position);
  const hints = [
    /(^ *|:)\u00a0/m.test(text) ? ' (the file has a no-break space where YAML needs a plain one)' : '',
    fault === strict ? '' : ` (or a quote or bracket is left open before line ${lineOf(strict)})`,
  ];
  throw new InputError(`invalid YAML: ${fault.reason}${hints.join('')}`, position);
}

function attempt(
  text: string,
  file: string | undefined,
  read: (builder: DocumentBuilder) => Json,
): Parsed | YAMLException {
  const builder = new DocumentBuilder(text, file);
  try {
    return builder.finish(read(builder));
  } catch (error) {
    // Each version of js-yaml has its own class of that name.
    if (error instanceof Error && error.name === 'YAMLException') return error as YAMLException;
    throw error;
  }
}

function lineOf({ mark }: YAMLException): number {
  return (mark?.line ?? 0) + 1;
}
