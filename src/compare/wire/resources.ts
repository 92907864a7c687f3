import type { Cursor } from '../../load/cursor.js';
import { alternativesOf } from '../../schema/alternatives.js';
import type { Schema } from '../../schema/schema.js';
import { both } from '../../support/both.js';
import { groupBy, unique } from '../../support/collections.js';
import type { Edge, Pair, Use } from '../schemas/graph/pair.js';
import { isListOfPage } from '../schemas/moves/nested-values.js';
import { componentNamed } from '../schemas/naming/component-paths.js';
import { publicName } from './generated-names.js';

/** A named schema that endpoints take or return as it is, alone or in a list. */
export interface Resource {
  name: string;
  uses: Use[];
}

const LIST_NAME = /list|page|paginated|collection|results?$/i;

/** Which of the edited pairs, and of the pairs above them, are resources. */
export function findResources(edited: Iterable<Pair>): Map<Pair, Resource> {
  const all = new Set(edited);
  for (const { parents } of all) for (const { parent } of parents) all.add(parent);
  const resources = new Map<Pair, Resource>();
  // One schema is several pairs where it is also a variant of a union, or travels in another media type.
  for (const alike of groupBy(all, (pair) => componentAt(pair.schemas[1])?.at.value).values()) {
    const named = alike.filter(resourceName);
    const isBody = named.some((pair) => bodiesOf(pair, false).length > 0);
    for (const pairs of isBody ? groupBy(named, ({ side }) => side).values() : []) {
      const uses = unique(pairs.flatMap((pair) => bodiesOf(pair, true)));
      // A schema that is one webhook's payload and nothing else goes by that webhook's name.
      const isOwnPayload = uses.every(({ subject, route }) => subject.via === 'webhook' && route === uses[0]?.route);
      for (const pair of isOwnPayload ? [] : pairs) resources.set(pair, { name: resourceName(pair) ?? '', uses });
    }
  }
  return resources;
}

/** A variant compared within its union is built as `allOf` of the two. This gives the variant as written. */
export function writtenSchema(schema: Schema): Schema {
  return schema.at ? schema : (schema.keywords.allOf?.at(-1)?.core ?? schema);
}

function componentAt(schema: Schema): { name: string; at: Cursor } | undefined {
  const { at } = writtenSchema(schema);
  const name = componentNamed(at);
  return at && name !== undefined ? { name, at } : undefined;
}

/** The name that clients know the pair by. A value that switched from one schema to another has none. */
function resourceName({ schemas }: Pair): string | undefined {
  const [old, next] = both(schemas, componentAt);
  if (!old || !next) return undefined;
  const [before, after] = both([old, next], ({ name, at }) => publicName(name, at.text('title')));
  const isRenamed = next.at.parent?.raw(old.name) === undefined && old.at.parent?.raw(next.name) === undefined;
  return before === after || isRenamed ? after : undefined;
}

/** The bodies that are this pair, or a list or page of it. `withEnvelopes` adds those that wrap it as `{ data }`. */
function bodiesOf(start: Pair, withEnvelopes: boolean): Use[] {
  // Where a named union is the body, that is the resource, and its variants are inside it.
  const name = resourceName(start);
  const whole = sameValue([start], (pair) => (resourceName(pair) ?? name) === name);
  const lists = sameValue(above(whole, ({ step }) => step.to === 'item'));
  const pages = sameValue(start.side === 'response' ? above(lists, isPage) : []);
  const envelopes = sameValue(withEnvelopes ? above([...whole, ...lists], isDataEnvelope) : []);
  return [...whole, ...lists, ...pages, ...envelopes]
    .flatMap(({ uses }) => uses)
    .filter(({ subject, route }) => subject.kind === 'body' && route);
}

function above(pairs: Pair[], follows: (edge: Edge) => boolean): Pair[] {
  return pairs.flatMap(({ parents }) => parents.filter(follows).map(({ parent }) => parent));
}

/** The pairs, and the references and unions that stand for them. */
function sameValue(pairs: Pair[], admits: (pair: Pair) => boolean = () => true): Pair[] {
  const found = new Set(pairs);
  for (const { parents } of found)
    for (const { step, parent } of parents) if (step.to === 'self' && admits(parent)) found.add(parent);
  return [...found];
}

/** The fields beside the one that an edge leads through, unless their object has an `id` and so is no mere wrapper. */
function siblingFields({ step, parent }: Edge): string[] | undefined {
  const [wrapper] = alternativesOf(parent.schemas[1]);
  const isPlain = parent.uses.every(({ subject }) => !subject.via && !subject.error);
  if (step.to !== 'field' || !wrapper || wrapper.declares('id') || !isPlain) return undefined;
  return wrapper.fieldNames.filter((name) => name !== step.name);
}

function isDataEnvelope(edge: Edge): boolean {
  return edge.step.to === 'field' && edge.step.name === 'data' && siblingFields(edge) !== undefined;
}

/** Whether the object around a list is only its wrapping, as opposed to an order with its lines. */
function isPage(edge: Edge): boolean {
  const [others, name] = [siblingFields(edge), resourceName(edge.parent)];
  if (!others || (name !== undefined && !LIST_NAME.test(name))) return false;
  return edge.step.to === 'field' && isListOfPage(edge.step.name, others);
}
