import type { Operation } from '../../model/operation.js';
import { isName, isVariable, isVersion, shapeOf } from '../../model/paths.js';
import { anyOf, type Schema } from '../../schema/schema.js';
import { type Both, both } from '../../support/both.js';
import { groupBy } from '../../support/collections.js';
import { UniquePairs } from '../../support/unique-pairs.js';
import { contentLikeness, fieldsIn } from '../schemas/moves/nested-values.js';
import { componentPathOf } from '../schemas/naming/component-paths.js';

interface Addressed {
  method?: string;
  path?: string;
}

/** How many segments the old and the new prefix may have. */
const PREFIX_LENGTHS = [
  [1, 1],
  [0, 1],
  [1, 0],
  [2, 2],
  [1, 2],
  [2, 1],
  [0, 2],
  [2, 0],
];

const WRITING_METHODS = ['POST', 'PUT', 'PATCH'];

/** Removed endpoints with the added ones that differ only in a prefix or a last slash. */
export function findReaddressed<T extends Addressed>(endpoints: Both<readonly T[]>): Both<T>[] {
  const pairs = new UniquePairs(endpoints);
  const shapes = new Map(endpoints.flat().map((one) => [one, shapeOf(one.path ?? '').filter(Boolean)]));
  const segments = (endpoint: T): string[] => shapes.get(endpoint) ?? [];
  const tailFrom = (endpoint: T, start: number): string => `${endpoint.method} ${segments(endpoint).slice(start)}`;
  const versionLength = (endpoint: T): number =>
    Math.max(
      0,
      segments(endpoint).findIndex((segment) => !isVersion(segment)),
    );
  pairs.takeBy((endpoint) => tailFrom(endpoint, versionLength(endpoint)));
  for (const [before = 0, after = 0] of PREFIX_LENGTHS) {
    const prefixOf = (endpoint: T, version: number): string[] => segments(endpoint).slice(0, version ? after : before);
    const found = pairs.by((endpoint, version) => {
      const start = version ? after : before;
      const isPrefixed = isName(segments(endpoint)[start] ?? '') && !prefixOf(endpoint, version).some(isVariable);
      return isPrefixed ? tailFrom(endpoint, start) : undefined;
    });
    // A segment that is no version counts as a prefix only if several resources moved with it.
    const byPrefix = [...groupBy(found, (pair) => pair.map(prefixOf).join(' ')).values()];
    pairs.take(byPrefix.filter((alike) => new Set(alike.map(([old]) => segments(old)[before])).size > 1).flat());
  }
  return pairs.found;
}

/** Endpoints and webhooks that are told as removed and added, but are evidently the same one. */
export function findMovedOperations(operations: Both<readonly Operation[]>): Both<Operation>[] {
  const ofKind = (wanted: Operation['kind']): Both<Operation[]> =>
    both(operations, (all) => all.filter(({ kind }) => kind === wanted));
  const webhooks = both(ofKind('webhook'), (all) => all.map((operation) => ({ name: operation.path, operation })));
  return [
    ...findMovedEndpoints(ofKind('endpoint')),
    ...findMovedHooks(webhooks).map((pair) => both(pair, ({ operation }) => operation)),
  ];
}

function findMovedEndpoints(endpoints: Both<readonly Operation[]>): Both<Operation>[] {
  const pairs = new UniquePairs(endpoints);
  pairs.take(findReaddressed(endpoints));
  const otherMethod = pairs.by(({ method, template }) =>
    WRITING_METHODS.includes(method) ? template.address : undefined,
  );
  pairs.take(otherMethod.filter((pair) => contentLikeness(both(pair, requestSchemaOf)) > 0));
  // A summary of one word, such as "Delete", says too little.
  return pairs.takeBy(({ method, at }) => (at.text('summary')?.includes(' ') ? method + at.text('summary') : undefined))
    .found;
}

/** Webhooks, or the callbacks of one operation, that have another name, URL or method. */
export function findMovedHooks<T extends { name: string; operation: Operation }>(hooks: Both<readonly T[]>): Both<T>[] {
  return new UniquePairs(hooks).takeBy(
    ({ name, operation }) => `${name} ${operation.path}`,
    ({ name, operation }) => `${name} ${operation.method}`,
    ({ name }) => name,
    ({ operation }) => operation.id,
    ({ operation }) => {
      const { at } = requestSchemaOf(operation).core;
      return at && componentPathOf(at)?.schema;
    },
    ({ operation }) => [...fieldsIn(requestSchemaOf(operation)).keys()].sort().join() || undefined,
  ).found;
}

function requestSchemaOf({ messages }: Operation): Schema {
  return anyOf(messages.body?.content.slice(0, 1).map(({ schema }) => schema) ?? []);
}
