import type { Operation } from '../../model/operation.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import type { Schema } from '../../schema/schema.js';
import { groupBy } from '../../support/collections.js';
import type { Fact, Route } from '../fact.js';
import type { Pair } from '../schemas/graph/pair.js';
import { kindsOf } from '../schemas/naming/describe-schema.js';

/** Fields or parameters kept their names, and went from one part of a message to another. */
export interface Move {
  from: Position;
  to: Position;
}

export interface Position {
  /** `body`, `query`, `header` or `cookie`. */
  in: string;
  /** The field that wraps them. */
  under?: string;
}

type Moves = Map<Fact, Move>;
type Direction = 'removed' | 'added';

const OPPOSITE = { removed: 'added', added: 'removed' } as const;
const VERSION = { removed: 0, added: 1 } as const;

/** The removals and additions that are the two halves of a move. */
export function findMoves(facts: readonly Fact[]): Moves {
  const moves: Moves = new Map();
  const halves = facts.filter(
    ({ kind, details }) => /^(field|parameter|body)-(add|remov)ed$/.test(kind) && !details?.hidden,
  );
  const byPair = groupBy(halves, ({ origin }) => origin?.pair);
  const byRoute = groupBy(byPair.get(undefined) ?? [], ({ routes }) => routes[0]);
  const fieldsByRoute = new Map<Route | undefined, Fact[]>();
  for (const [pair, fields] of byPair) {
    if (!pair) continue;
    for (const direction of ['removed', 'added'] as const) {
      noteEnvelopes(moves, pair, fields, direction);
      noteNesting(moves, pair, byPair, direction);
    }
    for (const { route, subject } of [pair, ...wrappersOf(pair)].flatMap(({ uses }) => uses)) {
      if (subject.kind === 'body' && pair.side === route?.new?.requestSide && byRoute.has(route))
        fieldsByRoute.set(route, [...(fieldsByRoute.get(route) ?? []), ...fields]);
    }
  }
  for (const [route, parts] of byRoute) {
    for (const direction of ['removed', 'added'] as const)
      if (route) noteParameters(moves, route, [...parts, ...(fieldsByRoute.get(route) ?? [])], direction);
  }
  return moves;
}

const nameOf = ({ origin, subject }: Fact): string => origin?.edit.field ?? subject.name ?? '';

function wrappersOf({ parents }: Pair): Pair[] {
  return parents.filter(({ step }) => step.to === 'self').map(({ parent }) => parent);
}

function fieldsOf(schema: Schema): Map<string, Schema> {
  const objects = alternativesOf(schema).filter(({ kinds }) => kinds & Kind.object);
  return new Map(objects.flatMap((object) => object.fieldNames.map((name) => [name, object.field(name)])));
}

function areAlike(a: Schema | undefined, b: Schema | undefined): boolean {
  return a !== undefined && b !== undefined && (kindsOf(alternativesOf(a)) & kindsOf(alternativesOf(b))) !== 0;
}

function note(moves: Moves, facts: Fact[], outer: Position, inner: Position, direction: Direction): void {
  const move = direction === 'removed' ? { from: outer, to: inner } : { from: inner, to: outer };
  for (const fact of facts) if (!moves.has(fact)) moves.set(fact, move);
}

/** Fields that went into a new object beside them (`removed`), or came out of one that is gone (`added`). */
function noteEnvelopes(moves: Moves, pair: Pair, facts: Fact[], direction: Direction): void {
  const loose = facts.filter(({ kind }) => kind === `field-${direction}`);
  if (loose.length === 0 || loose.length === facts.length) return;
  const [flat, wrapped] = [direction, OPPOSITE[direction]].map((one) => fieldsOf(pair.schemas[VERSION[one]]));
  for (const envelope of facts.filter(({ kind }) => kind !== `field-${direction}`)) {
    const schema = wrapped?.get(nameOf(envelope));
    const inside = schema ? fieldsOf(schema) : new Map<string, Schema>();
    const moved = loose.filter((fact) => areAlike(flat?.get(nameOf(fact)), inside.get(nameOf(fact))));
    // Any object may happen to have an `id`.
    const isEvident =
      moved.length * 2 > inside.size || moved.length > 2 || (moved.length > 1 && moved.length === flat?.size);
    if (isEvident)
      note(moves, [...moved, envelope], { in: 'body' }, { in: 'body', under: nameOf(envelope) }, direction);
  }
}

/** The same for an object that both versions have, and that nothing else holds. */
function noteNesting(moves: Moves, pair: Pair, byPair: Map<Pair | undefined, Fact[]>, direction: Direction): void {
  const [edge, ...others] = [pair, ...wrappersOf(pair)]
    .flatMap(({ parents }) => parents)
    .filter(({ step }) => step.to !== 'self');
  if (edge?.step.to !== 'field' || others.length) return;
  const outer = groupBy(byPair.get(edge.parent)?.filter(({ kind }) => kind === `field-${direction}`) ?? [], nameOf);
  for (const inner of byPair.get(pair) ?? []) {
    const twins = inner.kind === `field-${OPPOSITE[direction]}` ? (outer.get(nameOf(inner)) ?? []) : [];
    const alike = twins.filter(({ before, after }) => (before ?? after) === (inner.before ?? inner.after));
    if (alike.length) note(moves, [...alike, inner], { in: 'body' }, { in: 'body', under: edge.step.name }, direction);
  }
}

function bodyFields(operation: Operation | undefined): Set<string> {
  return new Set(operation?.messages.body?.content.flatMap(({ schema }) => [...fieldsOf(schema).keys()]));
}

/** Parameters that became fields of the body (`removed`), or were such fields (`added`). */
function noteParameters(moves: Moves, route: Route, facts: Fact[], direction: Direction): void {
  const parameters = facts.filter(({ kind }) => kind === `parameter-${direction}`);
  const inBody = facts.filter(
    ({ kind }) => kind === `body-${OPPOSITE[direction]}` || kind === `field-${OPPOSITE[direction]}`,
  );
  if (parameters.length === 0 || inBody.length === 0) return;
  const fields = bodyFields(direction === 'removed' ? route.new : route.old);
  for (const parameter of parameters.filter((fact) => fields.has(nameOf(fact)))) {
    const twins = inBody.filter((fact) => !fact.origin || nameOf(fact) === nameOf(parameter));
    if (twins.length)
      note(moves, [parameter, ...twins], { in: parameter.subject.in ?? 'query' }, { in: 'body' }, direction);
  }
}
