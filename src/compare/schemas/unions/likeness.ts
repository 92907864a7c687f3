import { type Alternative, alternativesOf } from '../../../schema/alternatives.js';
import { remember } from '../../../support/collections.js';
import { canonical } from '../../../support/json.js';
import { outermostValue } from '../../annotations.js';
import { componentOf, constantsOf, layersOf, typeKey } from '../naming/describe-schema.js';
import { discriminatorValues } from './discriminator-edits.js';
import { conflictsAt } from './disjoint.js';

const CONTENT_DEPTH = 3;
const MAX_CONTENT = 300;
const SHOWN = ['default', 'format', 'pattern', 'minimum', 'maximum', 'minLength', 'maxLength', 'title', 'description'];

const traits = new WeakMap<Alternative, Set<string>>();

/** A variant's fields, limits and tags as a set of strings. Similar variants share many of them. */
function traitsOf(alternative: Alternative): Set<string> {
  return remember(traits, alternative, () => {
    const fields = alternative.fieldNames.flatMap((name) => [
      `field ${name}`,
      `field ${name} ${typeKey(alternative.field(name))}`,
    ]);
    const limits = (
      [
        'format',
        'pattern',
        'minimum',
        'maximum',
        'multipleOf',
        'minLength',
        'maxLength',
        'minItems',
        'maxItems',
      ] as const
    ).flatMap((keyword) => alternative.all(keyword).flatMap((value) => [keyword, `${keyword} ${canonical(value)}`]));
    const items = alternative.all('items').length ? alternativesOf(alternative.item(0)) : [];
    return new Set([
      ...fields,
      ...limits,
      ...[...alternative.required].map((name) => `required ${name}`),
      ...constantsOf(alternative).map(([name, value]) => `tag ${name} ${value}`),
      ...items.flatMap((item) => [`item ${item.kinds}`, ...item.fieldNames.map((name) => `item field ${name}`)]),
      `kinds ${alternative.kinds} ${alternative.values !== undefined}`,
    ]);
  });
}

/** The id of an overlap of variants hashes this, so the traits keep their texts. */
export function fingerprint(alternative: Alternative): string {
  return [...traitsOf(alternative)].sort().join('\n');
}

/** Negative for variants that are plainly different things. */
export function likeness(old: Alternative, next: Alternative): number {
  const isNamedAlike = componentOf(old) !== undefined && componentOf(old) === componentOf(next);
  const isTaggedAlike = discriminatorValues(old).some((value) => discriminatorValues(next).includes(value));
  if (!isNamedAlike && !isTaggedAlike && old.fieldNames.some((name) => conflictsAt(old, next, name))) return -1;
  const { shared, overlap } = overlapOf(traitsOf(old), traitsOf(next));
  if (isNamedAlike || isTaggedAlike) return 4 + overlap;
  const [oldTitle, newTitle] = [old, next].map(
    (alternative) => outermostValue(layersOf(alternative.own), 'title')?.value,
  );
  if (oldTitle !== undefined && oldTitle === newTitle) return 2 + overlap;
  if (shared.some((trait) => trait.startsWith('tag '))) return 1 + overlap;
  if (isTagFieldRenamed(old, next)) return 1 + overlap;
  const shareNoField =
    old.fieldNames.length && next.fieldNames.length && !shared.some((trait) => trait.startsWith('field '));
  return shareNoField ? -1 : overlap;
}

/** Whether the tag kept its value under another field name: `kind: cat` became `type: cat`. */
function isTagFieldRenamed(old: Alternative, next: Alternative): boolean {
  const valuesOnlyIn = (own: Alternative, other: Alternative): string[] =>
    constantsOf(own).flatMap(([name, value]) => (other.declares(name) ? [] : [value]));
  const moved = valuesOnlyIn(next, old);
  return valuesOnlyIn(old, next).some((value) => moved.includes(value));
}

/** The names of the fields that both have. */
export function sharedFields(old: Alternative, next: Alternative): string[] {
  return old.fieldNames.filter((name) => next.declares(name));
}

const knownNestedTraits = new WeakMap<Alternative, Set<string>>();

/** What a variant says a few levels down, for telling apart variants that look alike on top. */
function nestedTraitsOf(start: Alternative): Set<string> {
  return remember(knownNestedTraits, start, () => {
    const content = new Set<string>();
    const queue = [{ alternative: start, path: '', depth: 0 }];
    for (const { alternative, path, depth } of queue) {
      const shown = SHOWN.map((key) => `${key} ${canonical(alternative.written(key)?.value)}`);
      const listed = [...(alternative.values ?? []).map(canonical), ...alternative.required];
      for (const trait of [alternative.kinds, ...shown, ...listed]) content.add(`${path} ${trait}`);
      if (depth === CONTENT_DEPTH || queue.length > MAX_CONTENT) continue;
      const fields = alternative.fieldNames.toSorted().map((name) => [name, alternative.field(name)] as const);
      for (const [name, schema] of [...fields, ...alternative.all('items').map((items) => ['[]', items] as const)]) {
        for (const inner of alternativesOf(schema))
          queue.push({ alternative: inner, path: `${path}.${name}`, depth: depth + 1 });
      }
    }
    return content;
  });
}

/** From 0 to 1: how much of their content two variants share. */
export function closeness(old: Alternative, next: Alternative): number {
  return overlapOf(nestedTraitsOf(old), nestedTraitsOf(next)).overlap;
}

function overlapOf(before: Set<string>, after: Set<string>): { shared: string[]; overlap: number } {
  const shared = [...before].filter((trait) => after.has(trait));
  return { shared, overlap: shared.length / (before.size + after.size - shared.length) };
}
