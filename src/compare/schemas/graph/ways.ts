import { byText } from '../../../support/collections.js';
import type { Edge, Pair, ValueStep } from './pair.js';

const MAX_CLIMB = 200;

/** How a pair leads down to an edited one. */
export interface Way {
  pair: Pair;
  /** As in `.tags[].name`. */
  path: string;
  /** The first edge down, and the rest of the way. */
  down?: { edge: Edge; to: Way };
}

/**
 * The ways up from a pair, the shortest first, in an order that does not depend on the document's. `visit` says whether to
 * go on above a way, which is also how the caller ends cycles.
 */
export function climb(start: Pair, visit: (way: Way) => boolean): void {
  let level: Way[] = [{ pair: start, path: '' }];
  for (let depth = 0; level.length > 0 && depth < MAX_CLIMB; depth++) {
    const open = level.sort((a, b) => byText(a.path, b.path)).filter(visit);
    level = open.flatMap((to) =>
      to.pair.parents.map((edge) => ({ pair: edge.parent, path: stepText(edge.step) + to.path, down: { edge, to } })),
    );
  }
}

/** Outermost first. */
export function edgesOf({ down }: Way): Edge[] {
  const edges: Edge[] = [];
  for (let next = down; next; next = next.to.down) edges.push(next.edge);
  return edges;
}

/** A field's name, `[]` for a list's items or `*` for a map's values. A moved value goes by its new place. */
export function stepNames(step: ValueStep): string[] {
  if (step.to === 'moved') return step.paths[1].flatMap(stepNames);
  if (step.to === 'item') return [step.isRest ? '[]' : `[${step.index}]`];
  if (step.to === 'values') return ['*'];
  return step.to === 'field' ? [step.name] : [];
}

function stepText(step: ValueStep): string {
  if (step.to === 'moved') return step.paths[1].map(stepText).join('');
  const [name] = stepNames(step);
  return name === undefined ? '' : step.to === 'item' ? name : `.${name}`;
}
