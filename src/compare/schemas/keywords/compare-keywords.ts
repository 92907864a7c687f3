import { Kind } from '../../../schema/kinds.js';
import { schemaOf } from '../../../schema/schema.js';
import { both } from '../../../support/both.js';
import type { ShapeVisit } from '../graph/pair.js';
import { describeKinds } from '../naming/describe-schema.js';
import { compareOtherFields } from './additional-properties.js';
import { withShadowedFields } from './closed-members.js';
import { compareConditions } from './conditions.js';
import { compareFormats } from './format-edits.js';
import { compareArrays } from './items.js';
import { judge, reportIfEffective } from './judge.js';
import { compareLimits, compareValues } from './limits.js';
import { compareFields } from './properties.js';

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
