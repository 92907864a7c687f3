import { Kind, type Kinds } from '../../../schema/kinds.js';
import { allOf, conjuncts, type Keywords, pick, Schema } from '../../../schema/schema.js';
import { both } from '../../../support/both.js';
import type { KeywordVisit } from '../graph/pair.js';

interface Contents {
  keyword: keyof Keywords;
  /** The keywords that go with it. */
  beside: (keyof Keywords)[];
  kinds: Kinds;
  /** The kinds that it is compared for already. Beside an array, `properties` are read as its items'. */
  readFor: Kinds;
}

const CONTENTS: Contents[] = [
  { keyword: 'items', beside: [], kinds: Kind.array, readFor: Kind.array },
  { keyword: 'properties', beside: ['required'], kinds: Kind.object, readFor: Kind.object | Kind.array },
];

/** `items` beside `type: object` demands nothing, yet its author describes something with it. So edits inside are compared. */
export function linkMisplacedContents({ alternatives, pair, link }: KeywordVisit): void {
  for (const { keyword, beside, kinds, readFor } of CONTENTS) {
    if (alternatives.some((alternative) => alternative.kinds & readFor || alternative.all(keyword).length === 0))
      continue;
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
