import type { Operation } from '../../model/operation.js';
import { groupBy } from '../../support/collections.js';
import type { Route } from '../edit.js';
import type { Fact } from '../fact.js';
import type { Pair } from '../schemas/graph/pair.js';
import { fieldsIn } from '../schemas/moves/nested-values.js';

/** Fields or parameters kept their names, and went from one part of a message to another. */
export interface Move {
  from: MessagePart;
  to: MessagePart;
}

export interface MessagePart {
  /** `body`, `query`, `header` or `cookie`. */
  in: string;
  /** The field that wraps them. */
  under?: string;
}

type Moves = Map<Fact, Move>;
type MoveEnd = 'removed' | 'added';

const HALVES = (['field', 'parameter', 'body'] as const).flatMap((part): Fact['kind'][] => [
  `${part}-removed`,
  `${part}-added`,
]);
const OPPOSITE = { removed: 'added', added: 'removed' } as const;

/** The removals and additions that are the two halves of a move. */
export function findMoves(facts: readonly Fact[]): Moves {
  const moves: Moves = new Map();
  const halves = facts.filter(({ kind, details }) => HALVES.includes(kind) && !details?.hidden);
  const byPair = groupBy(halves, ({ origin }) => origin?.pair);
  const byRoute = groupBy(byPair.get(undefined) ?? [], ({ routes }) => routes[0]);
  const fieldsByRoute = new Map<Route | undefined, Fact[]>();
  for (const [pair, fields] of byPair) {
    if (!pair) continue;
    noteFields(moves, pair, fields);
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

const movedName = ({ origin, subject }: Fact): string => origin?.edit.field ?? subject.name ?? '';

function wrappersOf({ parents }: Pair): Pair[] {
  return parents.filter(({ step }) => step.to === 'self').map(({ parent }) => parent);
}

function note(moves: Moves, facts: Fact[], outer: MessagePart, inner: MessagePart, direction: MoveEnd): void {
  const move = direction === 'removed' ? { from: outer, to: inner } : { from: inner, to: outer };
  for (const fact of facts) if (!moves.has(fact)) moves.set(fact, move);
}

/** The fields of a pair that went into an inner object or came out of one. That is the pair's own, or the one that holds it. */
function noteFields(moves: Moves, pair: Pair, facts: Fact[]): void {
  const [edge, ...others] = [pair, ...wrappersOf(pair)]
    .flatMap(({ parents }) => parents)
    .filter(({ step }) => step.to !== 'self');
  const ownName = edge?.step.to === 'field' && others.length === 0 ? edge.step.name : undefined;
  const outerMoves = edge?.parent.moves.filter(({ under }) => under === ownName) ?? [];
  for (const move of [...pair.moves, ...outerMoves]) {
    const { names, under, isInward } = move;
    const isHalf = (fact: Fact): boolean =>
      names.includes(movedName(fact)) || (movedName(fact) === under && pair.moves.includes(move));
    note(moves, facts.filter(isHalf), { in: 'body' }, { in: 'body', under }, isInward ? 'removed' : 'added');
  }
}

function bodyFields(operation: Operation | undefined): Set<string> {
  return new Set(operation?.messages.body?.content.flatMap(({ schema }) => [...fieldsIn(schema).keys()]));
}

/** Parameters that became fields of the body (`removed`), or were such fields (`added`). */
function noteParameters(moves: Moves, route: Route, facts: Fact[], direction: MoveEnd): void {
  const parameters = facts.filter(({ kind }) => kind === `parameter-${direction}`);
  const inBody = facts.filter(
    ({ kind }) => kind === `body-${OPPOSITE[direction]}` || kind === `field-${OPPOSITE[direction]}`,
  );
  if (parameters.length === 0 || inBody.length === 0) return;
  const fields = bodyFields(direction === 'removed' ? route.new : route.old);
  for (const parameter of parameters.filter((fact) => fields.has(movedName(fact)))) {
    const counterparts = inBody.filter((fact) => !fact.origin || movedName(fact) === movedName(parameter));
    if (counterparts.length)
      note(moves, [parameter, ...counterparts], { in: parameter.subject.in ?? 'query' }, { in: 'body' }, direction);
  }
}
