import type { Fact } from '../../compare/fact.js';
import type { Analysis } from '../../diff/differ.js';
import type { Cursor } from '../../load/cursor.js';
import { type Both, both, eachVersion } from '../../support/both.js';
import { deepEqual } from '../../support/json.js';

/** Where a version writes the edited thing. One that lacks it has the gap before or after a neighbour. */
export interface SourceSpot {
  at: Cursor;
  gap?: 'before' | 'after';
  /** What the other version has in the gap. */
  missing?: Cursor;
}

/** The place of an edit in each version. A fact knows only the places that exist; the gap is found from the other one. */
export function sourceSpotsOf(fact: Fact, analysis: Analysis): Both<SourceSpot | undefined> {
  const known = both([fact.old, fact.new], (at) => (at?.exists ? at : undefined));
  const schemas = fact.origin?.pair.schemas;
  const [route] = fact.routes;
  const landmarks: Both<Cursor | undefined>[] = [
    ...(schemas ? [both(schemas, ({ core }) => core.at), both(schemas, ({ at }) => at)] : []),
    [route?.old?.at, route?.new?.at],
    [analysis.old.root, analysis.next.root],
  ];
  const [inOld, inNew] = eachVersion((version) => {
    const other = version ? 0 : 1;
    const ancestry = known[other]?.ancestry() ?? [];
    for (const pair of landmarks) {
      const [start, depth] = [pair[version], ancestry.findIndex(({ value }) => value === pair[other]?.value)];
      if (start && depth >= 0) return follow(start, ancestry.slice(0, depth).reverse());
    }
    return undefined;
  });
  const [old, next] = eachVersion((version): SourceSpot | undefined => {
    const [at, missing] = [known[version], (version ? inOld : inNew)?.missing];
    // A list that came or went with its item, as `required` does, is part of the edit.
    const isWithList = missing !== undefined && Array.isArray(missing.value) && missing.value === at?.parent?.value;
    return at && { at: isWithList ? missing : at };
  });
  if (!old || !next) return [old ?? inOld, next ?? inNew ?? (fact.near?.exists ? { at: fact.near } : undefined)];
  // Where a keyword came or went, the other place is only something near it, which both versions have.
  const [isGone, isFresh] = [inNew?.gap !== undefined, inOld?.gap !== undefined];
  if (isGone === isFresh || old.at.key === next.at.key) return [old, next];
  return isGone ? [old, inNew] : [inOld, next];
}

/** Takes the steps of the other version as far as they lead. */
function follow(start: Cursor, [step, ...rest]: Cursor[]): SourceSpot {
  if (!step) return { at: start };
  const counterpart = counterpartIn(start, step);
  if (counterpart) return follow(counterpart, rest);
  const siblings = childrenOf(step.parent);
  const index = siblings.findIndex(({ key }) => key === step.key);
  const nearest = (neighbours: Cursor[]): Cursor | undefined => {
    for (const neighbour of neighbours) {
      const found = counterpartIn(start, neighbour);
      if (found) return found;
    }
    return undefined;
  };
  const next = nearest(siblings.slice(index + 1));
  if (next) return { at: next, gap: 'before', missing: step };
  const previous = nearest(siblings.slice(0, index).reverse()) ?? childrenOf(start).at(-1);
  return previous ? { at: previous, gap: 'after', missing: step } : { at: start };
}

function childrenOf(at: Cursor | undefined): Cursor[] {
  return at ? [...at.members(), ...at.items()] : [];
}

/** A member is known by its key, and an item by its name, its reference or its value. */
function counterpartIn(holder: Cursor, child: Cursor): Cursor | undefined {
  if (!Array.isArray(holder.value)) return holder.find(child.key);
  const identity = (at: Cursor): string | undefined =>
    at.text('$ref') ?? (at.text('name') && `${at.text('in')} ${at.text('name')}`);
  const name = identity(child);
  return holder.items().find((item) => (name ? identity(item) === name : deepEqual(item.value, child.value)));
}
