import { REASON_PLACEHOLDER } from '../../report/findings/accept-line.js';
import { wrap } from '../../report/findings/wrap.js';
import { explainRule, listRules, ruleTables } from '../../report/rule-pages.js';
import { RULES, ruleNamed } from '../../rules/catalogue.js';
import { InputError } from '../../support/errors.js';
import { isChangeId } from '../inputs/patterns.js';
import { Exit, type ExitCode, emit, terminalStyle } from '../io.js';
import { NearMiss, suggest } from '../near-miss.js';

/** Where the summaries start in the list of rules. */
const SUMMARY_COLUMN = 25;

export function runRules(id: string | undefined, format: 'text' | 'markdown' | 'json'): ExitCode {
  const rule = id === undefined ? undefined : ruleNamed(id);
  if (id !== undefined && isChangeId(id))
    throw new NearMiss(
      `${id} is the id of a change. "rules" takes the rule's name, which stands before it in the brackets, and "accept" takes the id`,
      () => ['accept', '--id', id, '--reason', REASON_PLACEHOLDER],
    );
  if (id !== undefined && !rule) throw new InputError(`unknown rule "${id}". ${suggest(id, Object.keys(RULES))}`);
  if (format === 'json') {
    const entries = Object.entries(RULES).filter(([name]) => id === undefined || name === id);
    emit(
      `${JSON.stringify(
        entries.map(([name, { type, scope, summary, remedy }]) => ({
          id: name,
          type,
          scope,
          summary,
          remedy: remedy?.text,
        })),
        null,
        2,
      )}\n`,
      undefined,
    );
  } else if (id !== undefined && rule) emitWrapped(explainRule(id, rule), '  ');
  else if (format === 'markdown') emit(ruleTables(), undefined);
  else emitWrapped(listRules(), ' '.repeat(SUMMARY_COLUMN));
  return Exit.fine;
}

function emitWrapped(text: string, hangingIndent: string): void {
  const { width } = terminalStyle(undefined);
  emit(
    text.replace(/.+/g, (line) => wrap(line, width, hangingIndent)),
    undefined,
  );
}
