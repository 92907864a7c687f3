import { Kind } from '../../schema/kinds.js';
import { compareArrays } from './arrays.js';
import { compareConditions } from './conditions.js';
import { compareFields } from './fields.js';
import { compareFormats, compareLimits, compareValues } from './limits.js';
import { compareOtherFields } from './other-fields.js';
import { both, type ShapeVisit } from './pair.js';

/** Compares two alternatives keyword by keyword. Every validating keyword belongs to exactly one of these. */
export function compareShapes(visit: ShapeVisit): void {
  compareValues(visit);
  compareFormats(visit);
  compareLimits(visit);
  if (visit.kinds & Kind.array) compareArrays(visit);
  if (visit.kinds & Kind.object) {
    compareFields(visit);
    compareOtherFields(visit);
  }
  compareConditions(visit);
  linkEmbeddedContent(visit);
}

/** `contentSchema` describes the JSON inside a string. */
function linkEmbeddedContent({ context, pair, shapes, link }: ShapeVisit): void {
  const [old, next] = both(shapes, (shape) => shape.written('contentSchema'));
  if (!old || !next) return;
  link([context.old.schema(old, pair.side), context.next.schema(next, pair.side)], {
    step: { to: 'related' },
    holders: pair.schemas,
  });
}
