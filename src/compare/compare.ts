import type { Cursor } from '../load/cursor.js';
import type { Api } from '../model/api.js';
import type { Operation } from '../model/operation.js';
import { lifecycleOf } from './annotations.js';
import { compareComponents } from './components.js';
import { Context } from './context.js';
import { compareDocument } from './document.js';
import { completeEvidence } from './evidence/complete.js';
import type { Edit, Fact, Route } from './fact.js';
import { Filter } from './filter.js';
import { compareOperation, ENDPOINT } from './http/operations.js';
import { Replacements } from './http/replacements.js';
import { type Match, matchOperations } from './http/routes.js';
import { compareServers } from './http/servers.js';
import { mergeRepeats } from './merge.js';
import type { CompareOptions } from './options.js';
import { collectFacts } from './schemas/graph/collect-facts.js';
import { PairGraph } from './schemas/graph/graph.js';
import { Namer } from './schemas/naming/namer.js';
import { Scope } from './scope.js';

/** Everything that differs between two versions, one fact an edit. */
export function compareApis(old: Api, next: Api, options: CompareOptions): Fact[] {
  const context = new Context(old, next, options);
  const graph = new PairGraph(context);
  const filter = new Filter(options);
  const matches = matchOperations(old, next).flatMap((match) => selected(match, filter));
  let replacements: Replacements | undefined;
  const replacementOf = (operation: Operation): string | undefined => {
    replacements ??= new Replacements(
      next.operations,
      new Set(matches.filter((match) => !match.old).map((match) => match.new)),
    );
    return replacements.of(operation);
  };
  for (const [index, match] of matches.entries()) compareMatch(context, graph, match, index, replacementOf);
  graph.drain();

  const whole = new Scope(context, graph);
  const namer = new Namer(context);
  const usedSchemas = new Set(graph.all.flatMap((pair) => namer.schemasOf(pair)));
  compareDocument(whole);
  // With a filter, a component that the chosen operations do not use is none of the user's concern.
  if (!filter.isActive || old.operations.length === 0) compareComponents(whole, usedSchemas);
  graph.drain();
  const isRepeat = (fact: Fact): boolean => fact.routes.length === 0 && usedSchemas.has(fact.subject.schema ?? '');
  const facts = [...context.facts, ...collectFacts(context, namer, graph.all).filter((fact) => !isRepeat(fact))];
  return mergeRepeats(
    completeEvidence(
      context,
      facts.filter((fact) => !filter.hides(fact.old ?? fact.new)),
    ),
  );
}

/** The old version decides, so that marking an endpoint internal does not hide a break made in the same edit. */
function selected(match: Match, filter: Filter): Match[] {
  if (match.old && filter.selects(match.old)) return [match];
  return match.new && filter.selects(match.new) ? [{ new: match.new }] : [];
}

function compareMatch(
  context: Context,
  graph: PairGraph,
  match: Match,
  index: number,
  replacementOf: (operation: Operation) => string | undefined,
): void {
  const { old, new: next, isMoved = false } = match;
  const shown = (isMoved || !next ? old : next) as Operation;
  const route: Route = { old, new: next, label: shown.label, index };
  const subject = { kind: 'endpoint', name: shown.label } as const;
  const noun = shown.kind === 'webhook' ? 'webhook' : 'endpoint';
  const scope = new Scope(context, graph, route, old && next && [old, next]);
  const unreadableIn = (api: Api): Cursor | undefined => api.unreadable.find((item) => item.key === shown.path);
  if (!old || !next) {
    const [wasBroken, isBroken] = [unreadableIn(context.old), unreadableIn(context.next)];
    if (next && !wasBroken) scope.report(subject, { kind: `${noun}-added`, new: next.at });
    if (old && isBroken)
      scope.report(ENDPOINT, { kind: 'reference-broken', after: isBroken.brokenReference, new: isBroken });
    if (!old || isBroken) return;
    const details = { replacement: noun === 'endpoint' ? replacementOf(old) : undefined };
    const near = context.next.root.get(old.pathItems[0]?.parent?.key ?? 'paths').get(old.path);
    scope.report(subject, {
      kind: `${noun}-removed`,
      details,
      lifecycle: lifecycleOf([old.at, ...old.pathItems]),
      old: old.at,
      near,
    });
    return;
  }
  if (isMoved) {
    const edit: Edit = {
      kind: 'endpoint-moved',
      before: old.label,
      after: next.label,
      lifecycle: lifecycleOf([old.at]),
      old: old.at,
      new: next.at,
    };
    scope.report(subject, edit, {});
  }
  if (old.kind === 'endpoint') scope.report({ kind: 'api' }, compareServers([old, next], isMoved), {});
  compareOperation(scope, [old, next], () => replacementOf(next));
}
