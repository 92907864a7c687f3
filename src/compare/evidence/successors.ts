import type { Cursor } from '../../load/cursor.js';
import { schemaNamedBy } from '../../load/refs/named-references.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { inPlaceClosure } from '../../schema/schema.js';
import { isDefined, sole } from '../../support/collections.js';
import type { Json } from '../../support/json.js';
import { lettersOf } from '../../support/names.js';
import type { Edit } from '../edit.js';
import type { Fact } from '../fact.js';
import { descriptionAt } from '../wire/about.js';
import type { Replacement } from './evidence.js';
import { mentions, pointedTo, sentencesOf } from './pointers.js';

type Successor = (old: Json) => Json | undefined;

/** An edit, with as much of its place as is known. */
type Placed = Edit & Partial<Pick<Fact, 'subject' | 'routes' | 'origin'>>;

/** What the descriptions themselves put in the place of the values, variant, field or parameter that go. */
export function replacementsOf(fact: Placed): Replacement<Json>[] {
  const [gone, successor] = goneAndSuccessor(fact);
  return gone.flatMap((old) => {
    const next = successor?.(old);
    return next === undefined ? [] : [{ old, new: next }];
  });
}

/** The new values that are spelled almost like one that went, and like no other. */
export function guessesOf(fact: Placed, replacements: readonly Replacement<Json>[]): Replacement<Json>[] {
  if (fact.kind !== 'enum-changed') return [];
  const { added, removed } = fact.details;
  const replaced = replacements.map(({ old }) => old);
  return removed.flatMap((old) => {
    const alike = sole(added.filter((value) => isOneLetterApart(old, value)));
    const isSole = alike !== undefined && sole(removed.filter((other) => isOneLetterApart(other, alike))) === old;
    return isSole && !replaced.includes(old) ? [{ old, new: alike }] : [];
  });
}

function goneAndSuccessor(fact: Placed): [gone: Json[], successor?: Successor] {
  const { kind, subject, details: { removed = [] } = {} } = fact;
  if (kind === 'enum-value-removed' || kind === 'enum-changed') return [removed, valueSuccessor(fact)];
  if (kind === 'discriminator-changed') return [removed, (old) => remapped(fact, String(old))];
  if (kind === 'variant-removed') return [removed, (old) => variantSuccessor(fact, String(old))];
  const isRenaming = kind === 'field-renamed' || kind === 'parameter-renamed';
  if (!isRenaming && kind !== 'field-removed' && kind !== 'parameter-removed' && kind !== 'deprecated') return [[]];
  const at = kind === 'deprecated' ? fact.new?.parent : fact.old;
  if (!at || (subject?.kind !== 'field' && subject?.kind !== 'parameter')) return [[]];
  const name = at.resolve().text('name') ?? at.key;
  const sentences = sentencesOf(descriptionAt(at));
  const siblings = sentences[0] ? siblingsOf(fact, at).filter((other) => other !== name) : [];
  return [[name], () => pointedTo(sentences, siblings, name)];
}

function siblingsOf({ kind, subject, routes, origin }: Placed, at: Cursor): string[] {
  if (kind !== 'deprecated' && origin)
    return alternativesOf(origin.pair.schemas[1]).flatMap((alternative) => alternative.fieldNames);
  if (subject?.kind === 'parameter') return routes?.[0]?.new?.messages.parameters.map(({ name }) => name) ?? [];
  return at.parent?.key === 'properties' ? at.parent.keys() : [];
}

function valueSuccessor(fact: Placed): Successor {
  const [before, after] = [[fact.before ?? []].flat(), [fact.after ?? []].flat()];
  const texts = after.filter((value) => typeof value === 'string');
  const sentences = descriptionsOf(fact).map(sentencesOf);
  return (old) => {
    const told = sentences
      .map((all) => pointedTo(sentencesAbout(String(old), all, before), texts, String(old)))
      .find(isDefined);
    return (
      told ?? respelling(old, fact.details?.added ?? []) ?? respelling(old, after) ?? withPrefix(old, before, after)
    );
  };
}

/** The descriptions of the value, and of the fields and parameters that hold it. */
function descriptionsOf({ origin, old, new: next }: Placed): string[] {
  const holders = origin ? [origin.pair, ...origin.pair.parents.slice(0, 5).map(({ parent }) => parent)] : [];
  const schemas = inPlaceClosure(origin?.pair.schemas ?? []).concat(holders.flatMap((pair) => pair.schemas));
  const parameters = holders.flatMap(({ uses }) => uses[0]?.parameters ?? []);
  const places = [next?.parent, old?.parent, ...schemas.map(({ at }) => at), ...parameters.map(({ at }) => at)];
  return places.flatMap((at) => at?.text('description') ?? []);
}

/** Those that name the value, each with the sentence after it unless that one begins with another value. */
function sentencesAbout(value: string, sentences: string[], values: Json[]): string[] {
  const isAboutAnother = (sentence: string): boolean =>
    values.some((other) => sentence.replace(/^\W+/, '').startsWith(String(other)));
  return sentences.filter(
    (sentence, index) =>
      mentions(sentence, value) || (mentions(sentences[index - 1] ?? '', value) && !isAboutAnother(sentence)),
  );
}

/** `KIND_PEAR` for `PEAR`, where every value of the new list starts with `KIND_`. */
function withPrefix(old: Json, before: Json[], after: Json[]): Json | undefined {
  const isPrefixed = (value: Json): boolean => {
    const prefix = String(value).slice(0, -String(old).length);
    if (value !== `${prefix}${old}` || !/[_.:/-]$/.test(prefix)) return false;
    return after.length > 1 && after.every((other) => String(other).startsWith(prefix)) && !before.includes(value);
  };
  return sole(after.filter(isPrefixed));
}

/** The same value in another case, style or type. Signs and points tell numbers apart, so those must match exactly. */
function respelling(old: Json, values: Json[]): Json | undefined {
  const keyOf = (value: Json): string => (/\p{L}/u.test(String(value)) ? lettersOf(String(value)) : String(value));
  return typeof old === 'object' ? undefined : sole(values.filter((value) => keyOf(value) === keyOf(old)));
}

function isOneLetterApart(a: Json, b: Json): boolean {
  const [shorter = '', longer = ''] = [a, b]
    .map(String)
    .map(lettersOf)
    .sort((x, y) => x.length - y.length);
  if (shorter.length < 4 || longer.length !== shorter.length + 1) return false;
  return [...longer].some(
    (letter, index) => /\p{L}/u.test(letter) && longer.slice(0, index) + longer.slice(index + 1) === shorter,
  );
}

/** The new value that selects the schema which the old value selected. */
function remapped({ old, new: next, details }: Placed, value: string): Json | undefined {
  const schemaOf = (discriminator: Cursor | undefined, tag: string): string => {
    const target = discriminator?.get('mapping').find(tag);
    return target ? schemaNamedBy(target) : tag;
  };
  const values = [...(details?.added ?? []).map(String), ...(next?.get('mapping').keys() ?? [])];
  return values.find((other) => schemaOf(next, other) === schemaOf(old, value));
}

function variantSuccessor({ old, after, details }: Placed, name: string): Json | undefined {
  const offered = [after ?? []].flat().map(String);
  const description = details?.removed?.length === 1 ? old?.resolve().text('description') : undefined;
  return pointedTo(sentencesOf(description), offered, name) ?? respelling(name, offered);
}
