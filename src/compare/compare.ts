import type { Cursor } from '../load/cursor.js';
import type { Api } from '../model/api.js';
import type { Operation } from '../model/operation.js';
import type { Both } from '../support/both.js';
import { lifecycleOf } from './annotations.js';
import { notCompared } from './change-id.js';
import { compareComponents } from './components.js';
import { compareDocument, compareTagsAndGaps } from './document.js';
import type { Edit, Route } from './edit.js';
import { completeEvidence } from './evidence/complete.js';
import type { Fact } from './fact.js';
import { Filter } from './filter.js';
import { findMovedOperations } from './http/moved-operations.js';
import { compareOperation, ENDPOINT } from './http/operations.js';
import { type EndpointSuccessor, Replacements } from './http/replacements.js';
import { compareServers } from './http/servers.js';
import { mergeRepeats } from './merge.js';
import type { CompareOptions } from './options.js';
import { matchAcrossFiles, refuseDoubles } from './pairing/across-files.js';
import { FilePairs, withoutFileNoise } from './pairing/file-pairs.js';
import { type MappedMatch, matchWithPrefixes } from './pairing/prefixes.js';
import { collectFacts } from './schemas/graph/collect-facts.js';
import { Namer } from './schemas/naming/namer.js';
import { Scope } from './scope.js';

/** Everything that differs between two versions, with one fact for each edit. */
export function compareApis(old: Api, next: Api, options: CompareOptions): Fact[] {
  const apis = [old, next] as const;
  const filter = new Filter(options);
  for (const api of apis) refuseDoubles(api, (operation) => filter.selects(operation));
  const matches = isOneDocument(apis, options)
    ? []
    : matchWithPrefixes([old.operations, next.operations], options, matchAcrossFiles).flatMap((match) =>
        selected(match, filter),
      );
  let replacements: Replacements | undefined;
  const replacementOf = (operation: Operation): EndpointSuccessor => {
    replacements ??= new Replacements(
      next.operations,
      new Set(matches.filter((match) => !match.old).map((match) => match.new)),
    );
    return replacements.of(operation);
  };
  const files = new FilePairs(apis, options);
  for (const [index, match] of matches.entries()) compareMatch(files.holding(match), apis, match, index, replacementOf);
  followMovedOperations(files, matches);
  const compared = files.all.map((scope) => {
    scope.graph.drain();
    const namer = new Namer(scope.context);
    return { scope, namer, schemas: scope.graph.all.flatMap((pair) => namer.schemasOf(pair)) };
  });

  const kept = matches.flatMap((match): Both<Operation>[] => (match.old && match.new ? [[match.old, match.new]] : []));
  for (const scope of files.kept) compareDocument(scope, apis, kept);
  compareTagsAndGaps(files.own[0] as Scope, apis);
  const facts = compared.flatMap(({ scope, namer }) => {
    const { context, graph } = scope;
    const related = compared.filter(
      ({ scope: other }) => other.context.old === context.old || other.context.next === context.next,
    );
    const usedSchemas = new Set(related.flatMap(({ schemas }) => schemas));
    // With a filter, a component that the chosen operations do not use is left out.
    if (files.own.includes(scope) && (!filter.isActive || old.operations.length === 0))
      compareComponents(scope, usedSchemas);
    graph.drain();
    const isRepeat = (fact: Fact): boolean => fact.routes.length === 0 && usedSchemas.has(fact.subject.schema ?? '');
    const found = [...context.facts, ...collectFacts(context, namer, graph.all).filter((fact) => !isRepeat(fact))];
    return completeEvidence(
      context,
      found.filter((fact) => !filter.hides(fact.old ?? fact.new)),
    );
  });
  return mergeRepeats(withoutFileNoise(facts, apis));
}

/** Both versions are the very same object, as for a spec that a branch leaves untouched. No operation can differ then. */
function isOneDocument([old, next]: Both<Api>, { mapPrefix = {} }: CompareOptions): boolean {
  const isSingle = old.documents.length === 1 && next.documents.length === 1;
  return isSingle && old.root.value === next.root.value && Object.keys(mapPrefix).length === 0;
}

/** The old version decides, so that marking an endpoint internal does not hide a break made in the same edit. */
function selected(match: MappedMatch, filter: Filter): MappedMatch[] {
  if ([match.old, match.readAs].some((operation) => operation && filter.selects(operation))) return [match];
  return match.new && filter.selects(match.new) ? [{ new: match.new }] : [];
}

/** Compares each operation that is told as removed with the added one that it became, unless clients were told to leave it. */
function followMovedOperations(files: FilePairs, matches: MappedMatch[]): void {
  const removed = matches.flatMap(({ old, new: next }) => (old && !next ? [old] : []));
  const added = matches.flatMap(({ old, new: next }) => (next && !old ? [next] : []));
  for (const operations of findMovedOperations([removed, added])) {
    const [old, next] = operations;
    if (lifecycleOf([old.at, ...old.pathItems]).deprecated) continue;
    const route = { old, new: next, label: old.label, index: matches.findIndex((match) => match.old === old) };
    const { context, graph } = files.holding(route);
    compareOperation(new Scope(context, graph, route, operations), operations);
  }
}

function compareMatch(
  { context, graph }: Scope,
  apis: Both<Api>,
  match: MappedMatch,
  index: number,
  replacementOf: (operation: Operation) => EndpointSuccessor,
): void {
  const { old, new: next, readAs, isMoved = false } = match;
  const shown = (isMoved || !next ? old : next) as Operation;
  const route: Route = { old, new: next, label: shown.label, index };
  const subject = { kind: 'endpoint', name: shown.label } as const;
  const noun = shown.kind === 'webhook' ? 'webhook' : 'endpoint';
  const scope = new Scope(context, graph, route, old && next && [old, next]);
  const unreadableIn = (api: Api): Cursor | undefined => api.unreadable.find((item) => item.key === shown.path);
  if (!old || !next) {
    const [wasBroken, isBroken] = apis.map(unreadableIn);
    if (next && !wasBroken) scope.report(subject, { kind: `${noun}-added`, new: next.at });
    const why = 'its path item could not be read in the old version';
    if (next && wasBroken) scope.report(ENDPOINT, { ...notCompared(['endpoint', next.label], why), new: next.at });
    if (old && isBroken)
      scope.report(ENDPOINT, { kind: 'reference-broken', after: isBroken.brokenReference, new: isBroken });
    if (!old || isBroken) return;
    const details = noun === 'endpoint' ? replacementOf(old) : undefined;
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
  if (old.kind === 'endpoint') scope.report({ kind: 'api' }, compareServers([readAs ?? old, next], isMoved), {});
  compareOperation(scope, [old, next], () => replacementOf(next));
}
