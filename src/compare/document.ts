import type { Cursor } from '../load/cursor.js';
import { gapsBetween } from '../load/gaps.js';
import type { Api } from '../model/api.js';
import type { Operation } from '../model/operation.js';
import { type Both, both } from '../support/both.js';
import { split, unique, uniqueBy } from '../support/collections.js';
import { compareAnnotations, compareExtensions, compareKey, compareLifecycle } from './annotations.js';
import { notCompared } from './change-id.js';
import type { Scope } from './scope.js';
import type { Subject } from './subject.js';

const API: Subject = { kind: 'api' };

/** What belongs to the API, whichever of its files says it: its tags, and the parts that could not be read. */
export function compareTagsAndGaps(scope: Scope, apis: Both<Api>): void {
  const { context } = scope;
  for (const { part, why, at } of gapsBetween(...both(apis, ({ documents }) => documents.flatMap(({ gaps }) => gaps))))
    scope.report(API, { ...notCompared(part, why), new: at });
  const tags = split(...both(apis, declaredTags), (tag) => tag.text('name') ?? '');
  const namesOf = (all: Cursor[]): string[] => all.map((tag) => tag.text('name') ?? '').sort();
  if (tags.added.length + tags.removed.length) {
    const details = { keyword: 'tags', added: namesOf(tags.added), removed: namesOf(tags.removed) };
    scope.report(API, { kind: 'info-changed', details, old: tags.removed[0], new: tags.added[0] });
  }
  for (const [old, next] of tags.kept) {
    const edits = ['parent', 'kind'].flatMap((key) => compareKey('info-changed', key, [old], [next]));
    scope.report({ kind: 'tag', name: next.text('name') }, [...compareAnnotations(context, [old], [next]), ...edits]);
  }
}

function declaredTags({ documents }: Api): Cursor[] {
  const tags = documents.flatMap(({ root }) => root.get('tags').resolve().items());
  return documents.length === 1 ? tags : uniqueBy(tags, (tag) => tag.text('name') ?? '');
}

/** What one description says of itself: `info`, security schemes and top-level extensions. */
export function compareDocument(scope: Scope, wholes: Both<Api>, operations: Both<Operation>[]): void {
  const { context } = scope;
  const { apis } = context;
  const infos = both(apis, (api) => [api.info]);
  scope.report(API, compareAnnotations(context, ...infos));
  scope.report(API, compareAnnotations(context, ...both(apis, (api) => [api.root])));
  for (const key of ['paths', 'components'])
    scope.report(
      API,
      compareExtensions(context, ...both(apis, (api) => (api.root.find(key) ? [api.root.get(key)] : []))),
    );
  for (const key of ['termsOfService', 'contact', 'license'])
    scope.report(API, compareKey('info-changed', key, ...infos));

  const schemes = split(...both(apis, (api) => api.components('securitySchemes')), (scheme) => scheme.key);
  for (const pair of schemes.kept) {
    const [old, next] = both(pair, (scheme) => scheme.resolve());
    const subject: Subject = { kind: 'component', in: 'securitySchemes', name: pair[1].key };
    scope.report(subject, [
      ...compareAnnotations(context, [old], [next]),
      ...compareLifecycle(context, [old], [next]),
      ...compareKey('info-changed', 'bearerFormat', [old], [next]),
    ]);
    const { added, removed } = split(...both(wholes, (api) => scopesOf(api, pair[1].key)), String);
    if (added.length + removed.length && !isToldByOperations(operations, pair[1].key, [removed, added]))
      scope.report(subject, { kind: 'security-scheme-changed', details: { added, removed }, old, new: next });
  }
}

/** Operations that now need a new scope have their own change, which stands for the old scopes that they needed too. */
function isToldByOperations(operations: Both<Operation>[], scheme: string, [removed, added]: Both<string[]>): boolean {
  const scopeLists = ({ security }: Operation): string[][] =>
    security.options.flat().flatMap(({ name, scopes }) => (name === scheme ? [scopes] : []));
  const needsNewScope = (lists: string[][]): boolean =>
    lists.length > 0 && lists.every((scopes) => scopes.some((one) => added.includes(one)));
  const changed = operations
    .map((pair) => both(pair, scopeLists))
    .filter(([before, after]) => needsNewScope(after) && !needsNewScope(before));
  const replaced = new Set(changed.flatMap(([before]) => before.flat()));
  return changed.length > 0 && removed.every((one) => replaced.has(one));
}

/** A scope may move to another file along with the endpoints that need it. */
function scopesOf(api: Api, name: string): string[] {
  const schemes = api
    .components('securitySchemes')
    .flatMap((scheme) => (scheme.key === name ? [scheme.resolve()] : []));
  return unique(
    schemes.flatMap((scheme) => [scheme, ...scheme.entries('flows')]).flatMap((flow) => flow.get('scopes').keys()),
  ).sort();
}
