import type { Operation } from '../../model/operation.js';
import { type Focus, sampleRequests, secureFirst } from '../../model/samples/request.js';
import { urlOf } from '../../model/servers.js';
import type { Parameter } from '../../model/types.js';
import { type Both, both } from '../../support/both.js';
import { compact, split } from '../../support/collections.js';
import { portable } from '../../support/json.js';
import type { Context } from '../context.js';
import type { Route } from '../edit.js';
import type { Fact } from '../fact.js';
import { findReaddressed } from '../http/moved-operations.js';
import type { Evidence } from './evidence.js';
import { requestExample } from './examples.js';
import { guessesOf, replacementsOf } from './successors.js';

/** For a removed endpoint: the added one that differs from it only in a prefix or a last slash. */
type AddressFinder = (removed: Operation) => Operation | undefined;

/** Adds to each fact's evidence what is the same for every kind of edit. Nothing is built until it is asked for. */
export function completeEvidence(context: Context, facts: Fact[]): Fact[] {
  const routesOf = (kind: Fact['kind']): Route[] => facts.flatMap((fact) => (fact.kind === kind ? fact.routes : []));
  const removed = routesOf('endpoint-removed').flatMap(({ old }) => old ?? []);
  const added = routesOf('endpoint-added').flatMap(({ new: next }) => next ?? []);
  let moves: Map<Operation, Operation> | undefined;
  const newAddressOf: AddressFinder = (operation) => {
    moves ??= new Map(findReaddressed([removed, added]));
    return moves.get(operation);
  };
  for (const fact of facts) {
    const own = fact.evidence;
    fact.evidence =
      context.options.evidence === 'none' || hasUnknownAddress(fact)
        ? undefined
        : (withProof) =>
            completed(context, fact, (withProof && !isAboutServer(fact) && own?.(true)) || {}, newAddressOf);
  }
  return facts;
}

/** The sample for such an edit must use the edited server. All other samples use a server that stays. */
function isAboutServer({ kind }: Fact): boolean {
  return kind === 'server-removed' || kind === 'server-changed';
}

/** A version that names no server does not say where it is, so a sample of the move would be made up. */
function hasUnknownAddress(fact: Fact): boolean {
  const [route] = fact.routes;
  const isUnknown = [route?.old, route?.new].some((operation) => operation?.servers.length === 0);
  return isUnknown && (isAboutServer(fact) || fact.kind === 'base-path-changed');
}

function completed(context: Context, fact: Fact, own: Evidence, newAddressOf: AddressFinder): Evidence {
  const named = replacementsOf(fact);
  const [replacements, guesses] = [named, guessesOf(fact, named)].map((swaps) =>
    swaps.length ? swaps.map((swap) => ({ old: portable(swap.old), new: portable(swap.new) })) : undefined,
  );
  const [route] = fact.routes;
  const needsSample = route && context.options.evidence === undefined && !own.example && !own.withdrawn;
  const sample = needsSample ? requestFor(context, fact, route, newAddressOf) : {};
  return compact({ ...own, ...sample, replacements, guesses });
}

/** A sample for an edit to a request that brought none of its own. */
function requestFor(context: Context, fact: Fact, route: Route, newAddressOf: AddressFinder): Evidence {
  const { old, new: next } = route;
  if (old?.kind !== 'endpoint' || fact.subject.via) return {};
  if (!next) {
    const { replacement } = fact.details ?? {};
    const successor = replacement
      ? context.next.operations.find(({ label }) => label === replacement)
      : newAddressOf(old);
    return withdrawn(context, route, [old, successor ?? old], { hasTypicalBody: true });
  }
  if (isAboutServer(fact)) {
    const { removed, added } = split(secureFirst(old.servers), secureFirst(next.servers), urlOf);
    const focus: Focus = { servers: [removed[0] ?? old.servers[0], added[0] ?? next.servers[0]] };
    if (fact.kind === 'server-removed') return withdrawn(context, route, [old, old], focus);
    return { example: requestExample(context, route, [old, next], focus) };
  }
  if (fact.side !== 'request') return {};
  const { kind, in: place, name, field } = fact.subject;
  // A field of the body may be a parameter in the other version.
  const isIt = (parameter: Parameter): boolean =>
    kind === 'field' ? parameter.name === field?.split(/[.[]/)[0] : parameter.in === place && parameter.name === name;
  const parameters = both([old, next], ({ messages }) => messages.parameters.find(isIt));
  const mediaTypes = both([old, next], ({ messages }) => messages.body?.content[0]?.type);
  const hasMoved = kind === 'field' && !parameters[0] !== !parameters[1];
  const focus: Focus = kind === 'parameter' || hasMoved ? { parameters } : kind === 'endpoint' ? {} : { mediaTypes };
  return { example: requestExample(context, route, [old, next], focus) };
}

function withdrawn({ solver }: Context, route: Route, operations: Both<Operation>, focus: Focus): Evidence {
  const [request, successor] = sampleRequests(solver, operations, focus);
  const isReplaced = operations[0] !== operations[1];
  return {
    withdrawn: request && compact({ endpoint: route.label, request, successor: isReplaced ? successor : undefined }),
  };
}
