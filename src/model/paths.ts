import { matches } from '../schema/patterns/pattern.js';
import { type Both, both } from '../support/both.js';
import { unlessUndecided } from '../support/budget.js';
import { lettersOf } from '../support/names.js';
import { escapeRegex } from '../support/text.js';

/** A path with variables. */
export interface Template {
  /** The path with each `{variable}` as `{}`. Change ids are made from it, so it knows no other spelling. */
  shape: string;
  /** The path with every variable as `{}`, however it is spelt: two paths with one address are the same URL. */
  address: string;
  names: string[];
  /** What each variable must match, where the template says. */
  patterns: (string | undefined)[];
  /** The text before, between and after the variables. */
  literals: string[];
}

export interface PathVariable {
  name: string;
  pattern?: string;
}

/** What stands between two slashes of a template. */
export interface Segment<Variable = PathVariable> {
  /** With each variable as `{}`. */
  text: string;
  variables: Variable[];
}

/** A segment that only names the API or its version. */
const VERSION_SEGMENT = /^(api|rest|v\d[\w.]*|\d[\d.-]*)$/i;
/** Also reads what generators leave in, such as `{id:[0-9]{3}}` and `{path*}`. */
const VARIABLE = /\{((?:[^{}]|\{[^{}]*\})*)\}/;
/** Express's `:id`, `:id?` and `:id(\d+)`, and Flask's `<int:id>`. */
const ROUTER_VARIABLE = /(?<=[/.-]):(\w+)(?:\(([^()/]+)\))?(?:\?(?=\/|$))?|<(?:\w+:)?(\w+)>/g;

/** `:name` may as well be plain text, so it is a variable only where `isDeclared` knows a path parameter of that name. */
export function parseTemplate(path: string, isDeclared: (name: string) => boolean = () => false): Template {
  const rooted = path.startsWith('/') ? path : `/${path}`;
  const braced = withBraces(rooted, isDeclared);
  const pieces = braced.split(VARIABLE);
  const literals = pieces.filter((_, index) => index % 2 === 0);
  const variables = pieces.filter((_, index) => index % 2 === 1);
  const names = variables.map((name) => name.replace(/^[+*]|\s*[:=].*$|[+*]$/gs, ''));
  const address = literals.join('{}');
  const shape = braced === rooted ? address : parseTemplate(rooted).shape;
  return { shape, address, names, patterns: variables.map(patternOf), literals };
}

/** The path with a router's variables written as OpenAPI writes them. */
export function withBraces(path: string, isVariable: (name: string) => boolean = () => true): string {
  return path.replace(ROUTER_VARIABLE, (text, colon?: string, pattern?: string, angled?: string) => {
    const name = colon ?? angled ?? '';
    return isVariable(name) ? `{${name}${pattern ? `:${pattern}` : ''}}` : text;
  });
}

/** `{id:[0-9]+}` holds a regular expression, and `{name=shelves/*}` a gRPC path. */
function patternOf(variable: string): string | undefined {
  const [, mark, text = ''] = /([:=])\s*(.+)$/s.exec(variable) ?? [];
  const wildcard = (token: string): string => (token === '**' ? '.+' : token === '*' ? '[^/]+' : `\\${token}`);
  return mark && `^(?:${mark === ':' ? text : text.replace(/\*\*?|[^\w/]/g, wildcard)})$`;
}

/** For path parameters whose names are not in the template: the variables that they stand for, by name or else by order. */
export function matchMisnamedParameters(
  variables: readonly string[],
  declared: readonly string[],
): Map<string, string> {
  const free = new Set(variables.filter((name) => !declared.includes(name)));
  const bound = new Map<string, string>();
  const misnamed = free.size ? declared.filter((name) => !variables.includes(name)) : [];
  for (const parameter of misnamed) {
    const variable = [...free].find((name) => lettersOf(name) === lettersOf(parameter));
    if (variable !== undefined && free.delete(variable)) bound.set(parameter, variable);
  }
  const left = misnamed.filter((parameter) => !bound.has(parameter));
  if (left.length === free.size) for (const [index, name] of [...free].entries()) bound.set(left[index] ?? '', name);
  return bound;
}

export function variablesOf({ names, patterns }: Template): PathVariable[] {
  return names.map((name, index) => ({ name, pattern: patterns[index] }));
}

export function templateSegments(template: Template): Segment[] {
  const variables = variablesOf(template);
  const texts = template.address.split('/').slice(1);
  return texts.map((text) => ({ text, variables: variables.splice(0, text.split('{}').length - 1) }));
}

/** Without the `?…` or `#…` that some specs add to tell two operations of one path apart. */
export function segmentsOf(path: string): string[] {
  return path
    .replace(/[?#].*/s, '')
    .split('/')
    .slice(1);
}

export function joinSegments(segments: readonly string[]): string {
  return segments.map((segment) => `/${segment}`).join('');
}

/** The segments, with `{}` for each that starts with a variable. */
export function shapeOf(path: string): string[] {
  return segmentsOf(path).map((segment) => (isVariable(segment) ? '{}' : segment));
}

export function isVariable(segment: string): boolean {
  return segment.startsWith('{');
}

export function isVersion(segment: string): boolean {
  return VERSION_SEGMENT.test(segment);
}

/** Whether a segment names a resource or an action. */
export function isName(segment: string): boolean {
  return segment !== '' && !isVariable(segment) && !isVersion(segment);
}

/** `/api/v2` of `/api/v2/pots`. The last segment is never a part of it. */
export function versionPrefix(path: string): string {
  const segments = path.startsWith('/') ? segmentsOf(path) : [];
  const end = segments.findIndex((segment) => !isVersion(segment));
  return joinSegments(segments.slice(0, end));
}

/** By whole segments: `/v1/pots` is under `/v1`, and `/v10` is not. */
export function isUnderPrefix(path: string, prefix: string): boolean {
  return `${path}/`.startsWith(`${prefix}/`);
}

/** Matches a segment such as `{}.json`, with a group for each variable. */
export function segmentPattern(segment: string): RegExp {
  return new RegExp(`^${segment.split('{}').map(escapeRegex).join('(.+?)')}$`);
}

/** The values that a segment's variables take in a segment of plain text, if the two fit. */
export function variableValuesIn(segment: string, plain: string): string[] | undefined {
  if (segment === '{}') return plain ? [plain] : undefined;
  const pattern = segmentPattern(segment);
  // The bounded match goes first, since a regular expression that fails may take very long to.
  return unlessUndecided(() => matches(pattern.source, plain), false) ? pattern.exec(plain)?.slice(1) : undefined;
}

/** Whether two segments are equal, or one is plain text that the other's variables can take. */
export function segmentsFit(a: string, b: string): boolean {
  const [general, plain] = a.includes('{}') ? [a, b] : [b, a];
  return a === b || (general.includes('{}') && !plain.includes('{}') && variableValuesIn(general, plain) !== undefined);
}

/** What is left of two paths without the end that they share: `/v1` and `/v2`, of `/v1/pots` and `/v2/pots`. */
export function differingPrefixes(paths: Both<readonly string[]>, areAlike = segmentsFit): Both<string> {
  const [a, b] = both(paths, (segments) => [...segments]);
  while (a.length && b.length && areAlike(a.at(-1) ?? '', b.at(-1) ?? '')) {
    a.pop();
    b.pop();
  }
  return both([a, b], joinSegments);
}
