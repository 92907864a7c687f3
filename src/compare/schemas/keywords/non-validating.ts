import { type Both, both } from '../../../support/both.js';
import { split } from '../../../support/collections.js';
import { canonical, deepEqual } from '../../../support/json.js';
import { compareAnnotations, compareKey, compareLifecycle, type Layers } from '../../annotations.js';
import type { Edit } from '../../edit.js';
import type { Visit } from '../graph/visit.js';
import { compareMendedType, compareMisshapen } from '../malformed/misshapen.js';
import { compareExtensibleValues } from './enums.js';
import { compareXml } from './xml.js';

/** The keywords of a schema that validate nothing. */
export function compareNonValidating(visit: Visit, layers: Both<Layers>, isRetyped = false): void {
  const { context, report } = visit;
  // A Swagger parameter is its own schema, and its description is compared as the parameter's.
  const described = both(layers, (all) =>
    all.filter((at) => at.text('in') === undefined || at.text('in') === 'formData'),
  );
  const edits = [
    ...compareAnnotations(context, ...described),
    ...compareLifecycle(context, ...described),
    ...(isRetyped ? [] : [...compareDefaults(layers), ...compareMisshapen(layers)]),
    ...(isRetyped && visit.pair.side === 'response' ? compareMendedType(layers) : []),
    ...compareXml(visit, layers),
    ...compareExtensibleValues(layers),
  ];
  for (const edit of edits) report(edit);
}

/** Where a child and its parent each give a default, an edit to either counts, and their order does not. */
function compareDefaults(layers: Both<Layers>): Edit[] {
  const giving = both(layers, (all) => all.filter((at) => at.raw('default') !== undefined));
  if (giving[0].length + giving[1].length === 0) return [];
  const { removed, added } = split(...giving, (at) => canonical(at.raw('default')));
  if (removed.length + added.length === 0) return [];
  const edited: Both<Layers> = added.length ? [[...removed, ...layers[0]], added] : layers;
  return compareKey('default-changed', 'default', ...edited).filter(isRealDefaultChange);
}

/** `default: null` says nothing, and quoting a default to suit its type keeps its meaning. */
function isRealDefaultChange({ before = null, after = null }: Edit): boolean {
  return typeof before === 'object' || typeof after === 'object'
    ? !deepEqual(before, after)
    : String(before) !== String(after);
}
