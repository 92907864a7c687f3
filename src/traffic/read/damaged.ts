import { unique } from '../../support/collections.js';
import { addressOf, type PossibleCall } from '../call.js';

const METHOD = /\b(?:GET|HEAD|POST|PUT|PATCH|DELETE)\b|(?<=")(?:get|head|post|put|patch|delete)(?=")/g;
const TARGET = /(?<![^\s"'=,;|>])(?:https?:\/)?\/[^\s"',;|<\\]*/g;
/** JSON's and nginx's ways to write a slash or a quote, also in a record inside a record. */
const ESCAPE = /\\{1,8}(?:(\/|u002f)|"|x22|u0022)/gi;

/** The calls that text which could not be read as a record may have been of. */
export function possibleCallsIn(written: string): PossibleCall[] {
  const text = written.replace(ESCAPE, (_, slash) => (slash ? '/' : '"')).trimEnd();
  const methods = text.match(METHOD)?.map((method) => method.toUpperCase()) ?? [];
  // The server could not read this request either.
  if (methods.length === 1 && text.includes('" 400 ')) return [];
  // Without a method, only a record names a call: the paths in a stack trace are files.
  if (methods.length === 0 && !/"\s*:\s*"|\w=|\t/.test(text)) return [];
  const targets = [...text.matchAll(TARGET)].flatMap(({ 0: target, index }) => {
    const path = addressOf(target.replace(/\{$/, ''))?.path;
    // After the cut comes the end of the line, or the next record.
    const isCut = (index + target.length === text.length || target.endsWith('{')) && !target.includes('?');
    return path === undefined ? [] : [{ path, isCut }];
  });
  // A method that stands as a value, with no path: any path may have followed.
  if (targets.length === 0 && /["=\t](GET|HEAD|POST|PUT|PATCH|DELETE)(["\t]|$)/i.test(text))
    targets.push({ path: '/', isCut: true });
  return (methods.length ? unique(methods) : [undefined]).flatMap((method) =>
    targets.map((target) => ({ method, ...target })),
  );
}
