import type { Alternative } from '../../../schema/alternatives.js';
import { Kind, type Kinds } from '../../../schema/kinds.js';
import { allOf, conjuncts, type Keywords, pick, Schema } from '../../../schema/schema.js';
import { both } from '../../../support/both.js';
import type { KeywordVisit } from '../graph/visit.js';

interface Contents {
  keyword: keyof Keywords;
  /** The keywords that go with it. */
  beside: (keyof Keywords)[];
  kinds: Kinds;
}

const CONTENTS: Contents[] = [
  { keyword: 'items', beside: [], kinds: Kind.array },
  { keyword: 'properties', beside: ['required'], kinds: Kind.object },
];

function isMisplaced(alternative: Alternative, keyword: keyof Keywords, kinds: Kinds): boolean {
  // The idiom `fields-beside-array` has already moved these fields into the items.
  const isReadElsewhere =
    alternative.kinds === Kind.array && alternative.choices.length === 0 && alternative.parts.length > 1;
  return !(alternative.kinds & kinds) && !isReadElsewhere && alternative.all(keyword).length > 0;
}

/** `items` beside `type: object` demands nothing, yet its author describes something with it. So edits inside are compared. */
export function linkMisplacedContents({ alternatives, pair, link }: KeywordVisit): void {
  for (const { keyword, beside, kinds } of CONTENTS) {
    if (alternatives.some((alternative) => !isMisplaced(alternative, keyword, kinds))) continue;
    // What stands outside a variant may be meant for another.
    const parts = both(alternatives, ({ own }) => conjuncts(own));
    if (!parts.every((all) => all.some(({ keywords }) => keyword in keywords))) continue;
    const asIfTyped = ({ keywords, at }: Schema): Schema =>
      new Schema({ ...pick(keywords, [keyword, ...beside]), kinds }, at);
    link(
      both(parts, (all) => allOf(...all.map(asIfTyped))),
      { step: { to: 'self' }, parentSchemas: pair.schemas, isMisplaced: true },
    );
  }
}
