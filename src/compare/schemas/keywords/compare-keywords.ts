import { Kind } from '../../../schema/kinds.js';
import { schemaOf } from '../../../schema/schema.js';
import { both } from '../../../support/both.js';
import type { KeywordVisit } from '../graph/pair.js';
import { describeKinds } from '../naming/describe-schema.js';
import { compareAdditionalProperties } from './additional-properties.js';
import { withShadowedFields } from './closed-members.js';
import { compareConditions } from './conditions.js';
import { compareFormats } from './format-edits.js';
import { compareArrays } from './items.js';
import { judge, reportIfEffective } from './judge.js';
import { compareLimits, compareValues } from './limits.js';
import { compareFields } from './properties.js';

/** Compares two alternatives keyword by keyword. Every validating keyword belongs to exactly one of these. */
export function compareKeywords(given: KeywordVisit): void {
  const visit = { ...given, alternatives: withShadowedFields(given.alternatives) };
  compareWholeness(visit);
  compareValues(visit);
  compareFormats(visit);
  compareLimits(visit);
  if (visit.kinds & Kind.array) compareArrays(visit);
  if (visit.kinds & Kind.object) {
    compareFields(visit);
    compareAdditionalProperties(visit);
  }
  compareConditions(visit);
  linkEmbeddedContent(visit);
}

/** A variant may go from number to integer while another keeps fractions in the union as a whole. */
function compareWholeness(visit: KeywordVisit): void {
  const kinds = both(visit.alternatives, (alternative) => alternative.kinds & visit.kinds & Kind.number);
  if (kinds[0] === kinds[1]) return;
  const [before, after] = both(kinds, (own) => describeKinds(own, []));
  const [old, next] = both(visit.alternatives, (alternative) => alternative.written('type'));
  const judgement = judge(
    visit,
    both(visit.alternatives, (alternative) => schemaOf({ kinds: alternative.kinds })),
  );
  reportIfEffective(visit, judgement, { kind: 'type-changed', before, after, old, new: next });
}

/** `contentSchema` describes the JSON inside a string. */
function linkEmbeddedContent({ context, pair, alternatives, link }: KeywordVisit): void {
  const [old, next] = both(alternatives, (alternative) => alternative.written('contentSchema'));
  if (!old || !next) return;
  link([context.old.schema(old, pair.side), context.next.schema(next, pair.side)], {
    step: { to: 'related' },
    parentSchemas: pair.schemas,
  });
}
