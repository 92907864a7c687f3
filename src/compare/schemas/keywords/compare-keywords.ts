import { Kind } from '../../../schema/kinds.js';
import { ANY, schemaOf } from '../../../schema/schema.js';
import { both } from '../../../support/both.js';
import { storedTypes } from '../../change-id.js';
import type { KeywordVisit } from '../graph/visit.js';
import { reportImpossibleLimits } from '../malformed/impossible.js';
import { linkMisplacedContents } from '../malformed/misplaced.js';
import { typeOfKinds } from '../naming/describe-schema.js';
import { compareAdditionalProperties } from './additional-properties.js';
import { compareConditions } from './conditions.js';
import { compareValues } from './enums.js';
import { compareFormats } from './format-edits.js';
import { compareArrays } from './items.js';
import { placesOfKeys, reportConstraint } from './judge.js';
import { compareLimits } from './limits.js';
import { compareFields } from './properties.js';

/** Compares two alternatives keyword by keyword. Every validating keyword belongs to exactly one of these. */
export function compareKeywords(visit: KeywordVisit): void {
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
  linkMisplacedContents(visit);
  reportImpossibleLimits(visit);
}

/** A variant may go from number to integer while another keeps fractions in the union as a whole. */
function compareWholeness(visit: KeywordVisit): void {
  const kinds = both(visit.alternatives, (alternative) => alternative.kinds & visit.kinds & Kind.number);
  if (kinds[0] === kinds[1]) return;
  const types = both(visit.alternatives, (alternative) => schemaOf({ kinds: alternative.kinds }));
  reportConstraint(visit, types, { ...storedTypes(...both(kinds, typeOfKinds)), ...placesOfKeys(visit, 'type') });
}

/** `contentSchema` describes the JSON inside a string. */
function linkEmbeddedContent({ context, pair, alternatives, kinds, link }: KeywordVisit): void {
  const [old, next] = both(alternatives, (alternative) => alternative.written('contentSchema'));
  if (!(old ?? next) || !(kinds & Kind.string)) return;
  link([old ? context.old.schema(old, pair.side) : ANY, next ? context.next.schema(next, pair.side) : ANY], {
    step: { to: 'related', isContent: true },
    parentSchemas: pair.schemas,
    at: () => [old, next],
  });
}
