import { type JSONVisitor, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError, type Position } from '../../../support/errors.js';
import { MAX_DEPTH, TOO_DEEP } from '../../limits.js';

/** Something that editors allow in JSON, and the standard does not. */
export interface Leniency {
  what: 'comment' | 'trailing comma';
  offset: number;
  length: number;
}

const EXPECTED_TOKENS: Record<string, string> = {
  PropertyNameExpected: 'a key in double quotes',
  ValueExpected: 'a value',
  ColonExpected: '":"',
  CommaExpected: '","',
  CloseBraceExpected: '"}"',
  CloseBracketExpected: '"]"',
  EndOfFileExpected: 'the end of the file',
};
const MALFORMED: Record<string, string> = {
  UnexpectedEndOfComment: 'a comment is not closed',
  UnexpectedEndOfString: 'a string has no closing quote on its line',
  InvalidUnicode: 'a string has an unknown escape sequence',
  InvalidEscapeCharacter: 'a string has an unknown escape sequence',
  InvalidCharacter: 'a string has a tab or another control character that is not escaped',
};
const MAX_QUOTED = 30;

/** The comments and trailing commas in text that `JSON.parse` refused. Any other fault is thrown, with its position. */
export function findLeniencies(text: string, placeOf: (offset: number) => Position): Leniency[] {
  const leniencies: Leniency[] = [];
  let comma: number | undefined;
  let depth = 0;
  const onToken = (): void => {
    comma = undefined;
  };
  const onBegin = (offset: number): void => {
    if (++depth > MAX_DEPTH) throw new InputError(TOO_DEEP, placeOf(offset));
    onToken();
  };
  const onEnd = (): void => {
    if (comma !== undefined) leniencies.push({ what: 'trailing comma', offset: comma, length: 1 });
    depth--;
    onToken();
  };
  const visitor: JSONVisitor = {
    onObjectBegin: onBegin,
    onArrayBegin: onBegin,
    onObjectEnd: onEnd,
    onArrayEnd: onEnd,
    onLiteralValue: onToken,
    onSeparator: (character, offset) => {
      comma = character === ',' ? offset : undefined;
    },
    onComment: (offset, length) => leniencies.push({ what: 'comment', offset, length }),
    onError: (code, offset, length) => {
      const name = printParseErrorCode(code);
      const token = JSON.stringify(text.slice(offset, offset + Math.min(length, MAX_QUOTED)));
      const found = offset < text.length ? token : 'the end of the file';
      const expected = EXPECTED_TOKENS[name] ?? 'a value or a key in double quotes';
      throw new InputError(
        `invalid JSON: ${MALFORMED[name] ?? `expected ${expected} but found ${found}`}`,
        placeOf(offset),
      );
    },
  };
  visit(text, visitor, { allowTrailingComma: true });
  return leniencies.sort((a, b) => a.offset - b.offset);
}

/** The text with spaces in place of those, so that everything else keeps its position. */
export function withoutLeniencies(text: string, leniencies: readonly Leniency[]): string {
  let [strict, end] = ['', 0];
  for (const { offset, length } of leniencies) {
    strict += text.slice(end, offset) + text.slice(offset, offset + length).replace(/[^\r\n]/g, ' ');
    end = offset + length;
  }
  return strict + text.slice(end);
}
