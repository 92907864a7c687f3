import type { Cursor } from '../../load/cursor.js';
import type { Both } from '../../support/both.js';
import { groupBy, type Split, split } from '../../support/collections.js';
import { canonical } from '../../support/json.js';
import { isNumbered } from './generated-names.js';

/** Pairs components by name, but those that a generator numbered by their title or content, since the numbers shift. */
export function splitComponents([old, next]: Both<Cursor[]>): Split<Cursor> {
  const kept: Split<Cursor>['kept'] = [];
  const paired = new Set<Cursor>();
  for (const traitOf of [(at: Cursor) => at.text('title'), contentOf]) {
    const [before, after] = [old, next].map((all) =>
      groupBy(
        all.filter((at) => isNumbered(at.key) && !paired.has(at)),
        traitOf,
      ),
    );
    for (const [trait, [one, ...others]] of before ?? []) {
      const [twin, ...rivals] = (trait && after?.get(trait)) || [];
      if (!one || !twin || others.length + rivals.length > 0) continue;
      kept.push([one, twin]);
      paired.add(one).add(twin);
    }
  }
  const unpaired = (all: Cursor[]): Cursor[] => all.filter((at) => !paired.has(at));
  const rest = split(unpaired(old), unpaired(next), (at) => at.key);
  return { ...rest, kept: [...rest.kept, ...kept] };
}

/** Without the numbers in its references, which shift too. */
function contentOf(at: Cursor): string {
  return canonical(at.value).replace(/("\$ref":"[^"\d]*)[^"]*/g, '$1');
}
