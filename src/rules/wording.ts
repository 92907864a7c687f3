import type { Fact } from '../compare/fact.js';
import type { Subject } from '../compare/subject.js';
import { publicName } from '../compare/wire/generated-names.js';
import type { Move } from '../compare/wire/moves.js';
import { type Place, pathText } from '../compare/wire/place.js';
import { unique } from '../support/collections.js';
import { RULES } from './catalogue.js';
import { isSent } from './rule.js';
import { clipApart, listOf, lower, shorten, target, the, thing } from './words.js';

const MAX_DESCRIPTION_CHARS = 400;
const MAX_OTHERS_CHARS = 120;
/** Advice lists what may be sent, so it runs longer. */
const MAX_ADVICE_CHARS = 800;

/** What is known of a change in a client's terms. */
export interface WireView {
  places: readonly Place[];
  move?: Move;
  variants?: string[];
}

export function describe(fact: Fact, view: WireView): string {
  const worded = onTheWire(fact, view);
  const text = shorten(describeMove(worded, view.move) ?? RULES[fact.kind].describe(worded), MAX_DESCRIPTION_CHARS);
  const [, ...others] = worded.subject === fact.subject ? [] : unique(view.places.map(nameAt));
  return others.length ? `${text} (also ${shorten(listOf(others, 1), MAX_OTHERS_CHARS)})` : text;
}

/** One piece of advice for each side. */
export function advise(facts: readonly Fact[], view: WireView): string | undefined {
  const pieces = facts.flatMap((fact) => {
    const places = view.places.filter(({ side }) => !fact.side || side === fact.side);
    const worded = onTheWire(fact, { ...view, places }, false);
    return adviseMove(worded, view.move) ?? RULES[fact.kind].advise?.(worded) ?? [];
  });
  const text = unique(pieces).map((piece, index) => (index ? lower(piece) : piece));
  return shorten(text.join(', and '), MAX_ADVICE_CHARS) || undefined;
}

function nameAt({ path, resource }: Place): string {
  return pathText(path, resource) || 'the body';
}

/** The fact with the names that a client sees. Ids are made from the fact itself, and so never depend on this. */
function onTheWire(fact: Fact, { places, variants }: WireView, isBrief = true): Fact {
  const { before, after, details } = fact;
  const isText = isBrief && details?.keyword === 'pattern';
  const [shownBefore, shownAfter] = isText ? clipApart(before, after) : [before, after];
  return {
    ...fact,
    subject: fact.origin ? subjectOf(fact, places) : fact.subject,
    before: shownBefore,
    after: shownAfter,
    details: variants ? { ...details, [details?.added ? 'added' : 'removed']: variants } : details,
  } as Fact;
}

function subjectOf({ subject, origin }: Fact, places: readonly Place[]): Subject {
  const [place] = places;
  if (!place) {
    const title = origin?.pair.schemas[1].at
      ?.ancestry()
      .find(({ key }) => key === subject.schema)
      ?.text('title');
    const schema = subject.schema && publicName(subject.schema, title);
    return schema ? { ...subject, schema, name: schema + subject.name?.slice(subject.schema?.length) } : subject;
  }
  const { resource: schema, path } = place;
  const { via, error = schema ? undefined : place.error } = subject;
  const [name, field] = [pathText(path, schema), pathText(path)];
  if (place.in !== 'body') {
    const isHeader = place.in === 'header' && place.side === (via ? 'request' : 'response');
    return { kind: isHeader ? 'header' : 'parameter', in: place.in, name, via, error };
  }
  if (path.length) return { kind: 'field', name, schema, field, via, error };
  return schema ? { kind: 'schema', name, schema, via } : { kind: 'body', via, error };
}

/** `the request body`, `the query`. */
export function partOf(position: Move['to']): string {
  return position.in === 'body' ? 'the request body' : position.in === 'query' ? 'the query' : `the ${position.in}s`;
}

/** Where a field stands once it has moved within the body. */
function pathAfter({ subject, origin }: Fact, { from, to }: Move): string {
  const name = origin?.edit.field ?? '';
  const above = (subject.field ?? name).slice(0, -name.length);
  return from.under ? above.slice(0, -from.under.length - 1) + name : `${above}${to.under}.${name}`;
}

function isEnvelope({ origin }: Fact, { from }: Move): boolean {
  return from.under !== undefined && origin?.edit.field === from.under;
}

function describeMove(fact: Fact, move: Move | undefined): string | undefined {
  if (!move || RULES[fact.kind].type !== 'removed') return undefined;
  if (move.from.in !== move.to.in) return `${thing(fact)} moved to ${partOf(move.to)}`;
  return `${thing(fact)} ${isEnvelope(fact, move) ? 'unwrapped: its fields moved up a level' : `moved to "${pathAfter(fact, move)}"`}`;
}

function adviseMove(fact: Fact, move: Move | undefined): string | undefined {
  if (!move || RULES[fact.kind].type !== 'removed') return undefined;
  const verb = isSent(fact) ? 'Send' : 'Read';
  if (move.from.in !== move.to.in)
    return `${verb} ${fact.origin || fact.subject.name ? the(fact) : "the body's fields"} in ${partOf(move.to)} instead`;
  return isEnvelope(fact, move)
    ? `${verb} the fields of ${target(fact)} one level up`
    : `${verb} "${pathAfter(fact, move)}" instead of ${target(fact)}`;
}
