import { isGenerated } from '../../compare/wire/generated-names.js';
import { isField, type Place } from '../../compare/wire/place.js';
import type { Change } from '../../rules/change.js';
import { compact } from '../../support/collections.js';
import { pathOf } from './paths.js';

const MANY_ENDPOINTS = 20;

/** A change's places. For one without any, such as an edit to a description, its subject has to do. */
export function placesOf({ places, subject, side, bothSides, endpoints }: Change): Place[] {
  if (places) return places;
  const { kind, schema, field, name, via, error } = subject;
  const isInBody = kind === 'field' || kind === 'schema';
  if (!isInBody && kind !== 'parameter' && kind !== 'header') return [];
  const path = (isInBody ? field : name)?.match(/\[\d*\]|[^.[]+/g) ?? [];
  const isOwnPayload = via === 'webhook' && endpoints.length === 1 && schema?.endsWith(pathOf(endpoints[0] ?? ''));
  const resource = schema && !isOwnPayload && (!isGenerated(schema) || endpoints.length === 0) ? schema : undefined;
  // Of very many endpoints, most only embed the schema, and only the nearest is sure not to.
  const own = resource && endpoints.length > MANY_ENDPOINTS ? endpoints.slice(0, 1) : endpoints;
  const part = isInBody ? 'body' : (subject.in ?? 'header');
  return [compact({ in: part, side: bothSides ? undefined : side, resource, path, error, via, endpoints: own })];
}

/** The name of the field or parameter itself, if a path has one. */
export function leafOf({ path }: Place): string | undefined {
  return path.findLast(isField);
}

/** Whether it is about the values of a map, wherever it shows. */
export function isAboutMapValues(change: Change): boolean {
  return placesOf(change).every(({ path }) => path.at(-1) === '*');
}
