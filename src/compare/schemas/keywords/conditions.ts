import type { Alternative, Union } from '../../../schema/alternatives.js';
import { Kind, type Kinds } from '../../../schema/kinds.js';
import {
  allOf,
  anyOf,
  inPlaceClosure,
  type Keywords,
  not,
  omit,
  pick,
  Schema,
  schemaOf,
} from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import { isDefined, remember } from '../../../support/collections.js';
import type { Json } from '../../../support/json.js';
import type { Direction } from '../../edit.js';
import type { SchemaEdit } from '../graph/pair.js';
import { oriented } from '../graph/pair.js';
import type { KeywordVisit } from '../graph/visit.js';
import { declaredNamesOnly, linkInner, reportConstraint, withContents, withoutFields } from './judge.js';

type KeywordName = keyof Keywords;

/** Keywords with no rule of their own. Each group is one constraint, judged whole by what it accepts. */
const GROUPS: [keywords: [KeywordName, ...KeywordName[]], kinds?: Kinds][] = [
  [['not']],
  [['if', 'then', 'else']],
  [['dependentRequired'], Kind.object],
  [['dependentSchemas'], Kind.object],
  [['propertyNames'], Kind.object],
  [['contains', 'minContains', 'maxContains'], Kind.array],
];
const UNEVALUATED = [
  ['unevaluatedProperties', Kind.object],
  ['unevaluatedItems', Kind.array],
] as const;

export function compareConditions(visit: KeywordVisit): void {
  const { alternatives, context } = visit;
  if (!alternatives.some((alternative) => alternative.isInterdependent)) return;
  const ownersOf = (keyword: KeywordName): Both<Schema[]> =>
    both(alternatives, (alternative) => alternative.parts.filter((part) => keyword in part.keywords));
  for (const [keywords, kinds = visit.kinds] of GROUPS) {
    const owners = ownersOf(keywords[0]);
    const isUntouched = (a: Schema, b: Schema | undefined): boolean =>
      a.reading === b?.reading &&
      [...keywords, 'dependencies'].every((key) => a.at && b?.at && context.same(a.at.get(key), b.at.get(key)));
    if (
      !(kinds & visit.kinds) ||
      (owners[0].length === owners[1].length && owners[0].every((owner, index) => isUntouched(owner, owners[1][index])))
    )
      continue;
    compareAsOneConstraint(
      visit,
      keywords,
      owners,
      both(owners, (parts) => parts.map((part) => schemaOf(pick(part.keywords, keywords)))),
    );
  }
  for (const [keyword, kinds] of UNEVALUATED) {
    // A value that fails the schema's other keywords is left to the comparison of those.
    const constraintOf = (owner: Schema): Schema => anyOf([owner, not(schemaOf(omit(owner.keywords, [keyword])))]);
    const owners = ownersOf(keyword);
    if (kinds & visit.kinds && owners.flat().length)
      compareAsOneConstraint(
        visit,
        [keyword],
        owners,
        both(owners, (parts) => parts.map(constraintOf)),
      );
  }
  compareUnexpanded(visit);
}

const standalone = new WeakMap<readonly Schema[], Schema>();

/** Unions that had too many combinations to multiply out. If only one of them differs, it is compared alone. */
function compareUnexpanded(visit: KeywordVisit): void {
  const [before, after] = both(visit.alternatives, (alternative) => alternative.unexpanded);
  const isAlike = (a: Union, b: Union): boolean =>
    a.keyword === b.keyword &&
    a.members.length === b.members.length &&
    a.members.every((member, index) => visit.context.sameSchema(member, b.members[index] as Schema));
  const unions = [
    before.filter((a) => !after.some((b) => isAlike(a, b))),
    after.filter((b) => !before.some((a) => isAlike(a, b))),
  ] as const;
  const [first] = unions.flat();
  if (!first) return;
  const constraints = both(unions, (all) =>
    all.map(({ keyword, members, owner }) =>
      remember(standalone, members, () => new Schema({ [keyword]: members }, owner.at)),
    ),
  );
  if (constraints.every((all) => all.length === 1))
    linkInner(
      visit,
      both(constraints, (all) => allOf(...all)),
      { to: 'self' },
    );
  else
    compareAsOneConstraint(
      visit,
      [first.keyword],
      both(unions, (all) => all.map((union) => union.owner)),
      constraints,
    );
}

function compareAsOneConstraint(
  visit: KeywordVisit,
  keywords: KeywordName[],
  owners: Both<Schema[]>,
  constraints: Both<Schema[]>,
): void {
  const [keyword = 'not'] = keywords;
  const assuming = (direction: Direction): Schema =>
    keyword === 'propertyNames'
      ? declaredNamesOnly(visit, direction)
      : withoutFields(fieldsJudgedElsewhere(oriented(visit.alternatives, direction), keyword));
  const wholes = both(constraints, (all) => (all.length ? allOf(...all) : undefined));
  const [old, next] = both(owners, ([owner]) => owner?.at?.find(keyword) ?? owner?.at?.find('dependencies'));
  const [before, after] = both(owners, ([owner]): Json | undefined => {
    const written = keywords.map((key) => owner?.at?.find(key)).filter(isDefined);
    return written.length > 1
      ? Object.fromEntries(written.map(({ key, value }) => [key, value ?? null]))
      : written[0]?.value;
  });
  const edit: SchemaEdit = { kind: 'schema-changed', before, after, details: { keyword }, old, new: next };
  reportConstraint(visit, wholes, edit, { assuming, implied: withContents(visit) });
}

/**
 * Fields that the question leaves out. Clients do not send a field that only the other version declares, and a field
 * that an `unevaluatedProperties` no longer lets through is reported as removed.
 */
function fieldsJudgedElsewhere([own, other]: Both<Alternative>, keyword: KeywordName): string[] {
  const mentioned = (alternative: Alternative): Set<string> =>
    new Set(
      inPlaceClosure([...alternative.parts, ...alternative.all('if'), ...alternative.all('not')]).flatMap(
        ({ keywords }) => [
          ...(keywords.properties?.keys() ?? []),
          ...(keywords.required ?? []),
          ...[...(keywords.dependentRequired ?? [])].flat(2),
          ...(keywords.dependentSchemas?.keys() ?? []),
        ],
      ),
    );
  const [known, unknown] = [mentioned(own), mentioned(other)];
  if (keyword === 'unevaluatedProperties')
    return own.fieldNames.filter((name) => own.declares(name) && !unknown.has(name) && !own.required.has(name));
  const isMap = own.all('patternProperties').length > 0 || own.all('additionalProperties').length > 0;
  if (!own.all('properties').length || isMap) return [];
  // The branches of a condition that was there before may declare fields too.
  const declaring = own.all(keyword).length ? inPlaceClosure(other.parts) : other.parts;
  const declared = declaring.flatMap(({ keywords }) =>
    [...(keywords.properties ?? [])].filter(([, field]) => !field.isNever),
  );
  return declared.map(([name]) => name).filter((name) => !known.has(name));
}
