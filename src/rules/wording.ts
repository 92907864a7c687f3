import type { Subject } from '../compare/subject.js';
import type { Move } from '../compare/wire/moves.js';
import { isField, pathText } from '../compare/wire/place.js';
import type { Side } from '../schema/read/reader.js';
import { unique } from '../support/collections.js';
import { partOfRequest } from './catalogue/messages.js';
import { ruleNamed } from './catalogue.js';
import { type Change, type ChangeOf, isRule, sideOf } from './change.js';
import { bySide, firstFew, sendOrRead, sentence, takesNoValue, together, typeText } from './phrases.js';
import type { Advising, Predicate, Voice } from './rule.js';
import { bare, code, joined, type Line, literal, say, textOf } from './text.js';
import { capitalise, listOf, lower, shorten } from './words.js';

const MAX_DESCRIPTION_CHARS = 400;
const MAX_OTHERS_CHARS = 120;
/** Advice lists what may be sent, so it runs longer. */
const MAX_ADVICE_CHARS = 800;
const MAX_VALUES = 20;

const SECTION_NOUNS = new Map([
  ['schemas', 'schema'],
  ['parameters', 'shared parameter'],
  ['requestBodies', 'shared request body'],
  ['responses', 'shared response'],
  ['headers', 'shared header'],
  ['securitySchemes', 'security scheme'],
]);

/** What its rule says of a change. A saved diff may hold a rule of a later release, which only its own text can tell. */
export function predicateOf(change: Change, voice: Voice): Predicate {
  const said =
    ruleNamed(change.rule)?.describe(change as ChangeOf, voice) ?? sentence([change.headline ?? change.description]);
  return Array.isArray(said) ? { line: said } : said;
}

/** What its rule tells the caller to do. */
export function adviceOn(change: Change, step: Advising): Line | undefined {
  const rule = ruleNamed(change.rule);
  // What is new and optional asks nothing of a caller on the wire.
  if (change.codeOnly && rule?.type === 'added') return say`In generated clients, adapt your code to ${step.it}`;
  return rule ? rule.advise?.(change as ChangeOf, step) : say`${change.advice ?? change.description}`;
}

/** `request`, `webhook payload`; empty where the change holds for both sides. */
function messageNoun({ via, error }: Subject, side: Side | undefined): string {
  if (!side) return '';
  if (via) return `${via} ${side === 'response' ? 'payload' : 'reply'}`;
  return error ? 'error response' : side;
}

/** What a change is about, in lower case: `response field "User.id"`, `query parameter "limit"`. */
export function subjectName(change: Change): Line {
  const { subject } = change;
  const { kind, name, via, in: place } = subject;
  const message = messageNoun(subject, sideOf(change));
  const named = (noun: string, show = code): Line =>
    name === undefined ? [noun.trim()] : [`${noun.trim()} `, show(name)];
  switch (kind) {
    case 'api':
      return ['API'];
    case 'endpoint':
      return named(via ?? (isRule(change, 'webhook-added', 'webhook-removed') ? 'webhook' : 'endpoint'), bare);
    case 'parameter':
      return named(`${via ?? ''} ${place === 'header' || place === 'cookie' ? place : `${place} parameter`}`);
    case 'body':
      return [via && message ? message : `${message || (change.bothSides ? 'request or response' : '')} body`.trim()];
    case 'response':
      return [`${via ? `${via} reply` : 'response'} ${name}`];
    case 'component':
      return named(SECTION_NOUNS.get(place ?? '') ?? 'component');
    case 'tag':
      return named('tag');
    default:
      return named(`${message} ${kind}`);
  }
}

export function capitalised([first = '', ...rest]: Line): Line {
  return [typeof first === 'string' ? capitalise(first) : first, ...rest];
}

/** One sentence on a subject and what was done to it. */
export function sentenceOn(name: Line, predicates: readonly Predicate[]): Line {
  const { line, remark = [], isSentence } = together(predicates);
  return isSentence ? line : say`${capitalised(name)} ${line}${remark}`;
}

/** The JSON field `description`. `others` are its further names on the wire. */
export function descriptionOf(change: Change, others: readonly string[] = []): string {
  const isRequired = change.type === 'added' && sideOf(change) === 'request' && change.details?.required;
  const name = say`${isRequired ? 'required ' : ''}${subjectName(change)}`;
  const predicate = describeMove(change) ?? predicateOf(change, { many: false, side: sideOf(change) });
  const text = shorten(textOf(sentenceOn(name, [predicate])), MAX_DESCRIPTION_CHARS);
  return others.length ? `${text} (also ${shorten(listOf(others, 1), MAX_OTHERS_CHARS)})` : text;
}

/** The JSON field `advice`: the rule's own for each side, then what to send, and what to use instead. */
export function adviceOf(sides: readonly Change[]): string | undefined {
  const pieces = sides.flatMap((change) => {
    const { subject, side, details } = change;
    const name = subjectName(change);
    const isEndpoint = subject.kind === 'endpoint';
    const it =
      isEndpoint && change.endpoints[0] ? endpointName(change) : subject.name === undefined ? say`the ${name}` : name;
    const alone = {
      ...change,
      replacements: undefined,
      details: isEndpoint ? { ...details, replacement: undefined } : details,
    };
    const line = adviseMove(change, { it, side }) ?? adviceOn(isRenaming(change) ? change : alone, { it, side });
    return line ? textOf([...line, ...expected(change), ...instead(change)]) : [];
  });
  const text = unique(pieces).map((piece, index) => (index ? lower(piece) : piece));
  return shorten(text.join(', and '), MAX_ADVICE_CHARS) || undefined;
}

function endpointName(change: Change): Line {
  const isWebhook = change.subject.via === 'webhook' || isRule(change, 'webhook-removed');
  return isWebhook ? say`the webhook ${code(change.path ?? '')}` : [bare(change.endpoints[0] ?? '')];
}

export function isRenaming(change: Change): boolean {
  return ruleNamed(change.rule)?.groupsBy === 'name';
}

/** What a thing that must now be sent takes: its values, or else its type. */
export function expectationOf({
  side,
  details,
  types,
  codeOnly,
}: Change): { values: Line } | { type: string } | undefined {
  if (side !== 'request' || codeOnly) return undefined;
  if (details?.values?.length) return { values: firstFew(details.values.map(literal), MAX_VALUES, 'or') };
  const type = types?.before ? undefined : types?.after;
  return type && !type.isAny && !takesNoValue(type) ? { type: typeText(type) } : undefined;
}

function expected(change: Change): Line {
  const expectation = expectationOf(change);
  if (!expectation) return [];
  return 'values' in expectation ? say`, set to ${expectation.values}` : say`, as ${expectation.type}`;
}

function instead(change: Change): Line {
  const { subject, details, replacements = [], guesses: [guess] = [] } = change;
  const [first] = isRenaming(change) ? [] : replacements;
  if (subject.kind === 'endpoint' && details?.replacement) return say`; use ${bare(details.replacement)} instead`;
  if (details?.guess) return say`; ${bare(details.guess)} is new, and may replace it`;
  if (first && (details?.removed?.length ?? 1) === 1) return say`; use ${literal(first.new)} instead`;
  if (first)
    return say`; use ${joined(replacements.map((swap) => say`${literal(swap.new)} for ${literal(swap.old)}`))}`;
  return guess ? say`; ${literal(guess.new)} is new, and may replace ${literal(guess.old)}` : [];
}

/** Where a field stands once it has moved within the body. Nothing for the envelope itself. */
function pathAfter({ places = [] }: Change, { from, to }: Move): string | undefined {
  const path = places[0]?.path ?? [];
  const at = path.findLastIndex(isField);
  if (to.under) return pathText([...path.slice(0, at), to.under, ...path.slice(at)]);
  const envelope = path.slice(0, at).lastIndexOf(from.under ?? '');
  return envelope < 0 ? undefined : pathText([...path.slice(0, envelope), ...path.slice(at)]);
}

function describeMove(change: Change): Predicate | undefined {
  const { move } = change;
  if (!move || change.type !== 'removed') return undefined;
  if (move.from.in !== move.to.in) return { line: [`moved to ${partOfRequest(move.to.in)}`] };
  const path = pathAfter(change, move);
  return { line: path === undefined ? ['unwrapped: its fields moved up a level'] : say`moved to ${code(path)}` };
}

/** For the half of a move that went. */
export function adviseMove(change: Change, step: Advising): Line | undefined {
  const { move } = change;
  if (!move || change.type !== 'removed') return undefined;
  const [verb, path] = [sendOrRead(step), pathAfter(change, move)];
  if (move.from.in !== move.to.in) {
    const it = change.subject.kind === 'body' ? [bySide(step, "the body's fields", 'its fields')] : step.it;
    return say`${verb} ${it} in ${partOfRequest(move.to.in)}`;
  }
  if (step.isBrief)
    return say`${verb} the moved fields ${move.to.under ? 'inside' : 'outside'} ${code(move.to.under ?? move.from.under ?? '')}`;
  return path === undefined
    ? say`${verb} the fields of ${step.it} one level up`
    : say`${verb} ${code(path)} instead of ${step.it}`;
}
