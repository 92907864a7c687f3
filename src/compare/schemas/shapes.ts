import { Kind } from '../../schema/kinds.js';
import { schemaOf } from '../../schema/schema.js';
import { compareArrays } from './arrays.js';
import { compareConditions } from './conditions.js';
import { compareFields } from './fields.js';
import { compareFormats } from './formats.js';
import { judge, reportIfEffective } from './judge.js';
import { compareLimits, compareValues } from './limits.js';
import { compareOtherFields } from './other-fields.js';
import { both, type ShapeVisit } from './pair.js';
import { withShadowedFields } from './shadowed.js';
import { describeKinds } from './summary.js';

/** Compares two alternatives keyword by keyword. Every validating keyword belongs to exactly one of these. */
export function compareShapes(given: ShapeVisit): void {
  const visit = { ...given, shapes: withShadowedFields(given.shapes) };
  compareWholeness(visit);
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

/** A variant may go from number to integer while another keeps fractions in the union as a whole. */
function compareWholeness(visit: ShapeVisit): void {
  const kinds = both(visit.shapes, (shape) => shape.kinds & visit.kinds & Kind.number);
  if (kinds[0] === kinds[1]) return;
  const [before, after] = both(kinds, (own) => describeKinds(own, []));
  const [old, next] = both(visit.shapes, (shape) => shape.written('type'));
  const judgement = judge(
    visit,
    both(visit.shapes, (shape) => schemaOf({ kinds: shape.kinds })),
  );
  reportIfEffective(visit, judgement, { kind: 'type-changed', before, after, old, new: next });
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
