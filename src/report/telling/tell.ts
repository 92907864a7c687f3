import { pathText } from '../../compare/wire/place.js';
import { leafOf, placesOf } from '../../diff/groups/places.js';
import { type Change, endpointsAmong, isRule, sideOf } from '../../rules/change.js';
import { together } from '../../rules/phrases.js';
import { fromProse, LINE_CHARS, type Line, lengthOf, say, textOf } from '../../rules/text.js';
import { predicateOf, sentenceOn, subjectName } from '../../rules/wording.js';
import type { Side } from '../../schema/read/reader.js';
import { commonTo, groupBy, unique, uniqueBy } from '../../support/collections.js';
import { type Clause, tellClause } from './clauses.js';
import { tellMapChange, tellMove, tellRestyling } from './compounds.js';
import { headOf, isAboutEndpoint, tellEndpoints } from './endpoints.js';
import { allPlaces, endpointNames, type KnownEndpoints, reachOf } from './places.js';
import type { Telling } from './telling.js';

/** Tells the changes of one group once, in the names that a client sees. They come worst first. */
export function tellGroup(changes: readonly Change[], api: KnownEndpoints): Telling {
  if (changes.every(isAboutEndpoint)) return tellEndpoints(changes, api);
  return withEndpoints(changes, api, (isLone) => withAbout(tellEdit(changes, api, isLone), withoutEchoes(changes)));
}

/** Leads a telling with its endpoint if it has only one, or else says which it reaches. */
export function withEndpoints(
  changes: readonly Change[],
  api: KnownEndpoints,
  tell: (isLone: boolean) => Telling,
): Telling {
  const isGeneral = changes.every(({ subject }) => subject.kind === 'api');
  const labels = isGeneral ? [] : endpointsAmong(changes);
  const isLone = labels.length === 1;
  const { text, details, isSelfContained } = tell(isLone);
  if (isLone) return { text: [...headOf(labels[0] ?? '', api), ...text], details };
  if (changes.some((change) => change.move ?? isPlaced(change))) {
    const reach = reachOf(changes, api);
    return { text, details, reach: reach.length ? reach : undefined, isSelfContained: true };
  }
  const isSaid = labels.length === 0 || isSelfContained;
  return { text, details, reach: isSaid ? undefined : say`Applies to ${endpointNames(labels, api)}.` };
}

function withAbout(telling: Telling, changes: readonly Change[]): Telling {
  const { text, details } = telling;
  const told = changes.filter(({ rule, about, move }) => about && !move && rule === changes[0]?.rule);
  // Of several descriptions, the commonest is the least bound to one place.
  const [[about] = []] = [...groupBy(told, (change) => change.about)].sort(([, a], [, b]) => b.length - a.length);
  // Of several new fields, one's description would pass for that of all.
  const isOfOne = changes[0]?.type !== 'added' || unique(allPlaces(changes).map(leafOf)).length <= 1;
  if (!about || !isOfOne) return telling;
  return lengthOf(text) + about.length <= LINE_CHARS && details.length === 0
    ? { text: [...text, ': ', ...fromProse(about)], details }
    : { text, details: [fromProse(about), ...details] };
}

/** With `isLone`, the one endpoint has been named already. */
export function tellEdit(changes: readonly Change[], api: KnownEndpoints, isLone: boolean): Telling {
  const linesOf = (some: readonly Change[]): Line[] =>
    tellClauses(some, api, isLone).flatMap(({ text, details }) => [text, ...details]);
  const move = changes.find((change) => change.move)?.move;
  if (move) {
    const isPart = (change: Change): boolean => JSON.stringify(change.move) === JSON.stringify(move);
    const { text, details } = tellMove(changes.filter(isPart), move, api, isLone);
    return { text, details: [...details, ...linesOf(changes.filter((change) => !isPart(change)))] };
  }
  const compound = tellMapChange(changes, api, isLone) ?? tellRestyling(changes, linesOf);
  if (compound) return compound;
  const clauses = tellClauses(withoutEchoes(changes), api, isLone);
  const [text = [], ...details] = clauses.flatMap(({ text, details }) => [text, ...details]);
  return { text, details, isSelfContained: clauses.every((clause) => clause.isSelfContained) };
}

/** Leaves out the changes that another one of the group implies. */
function withoutEchoes(changes: readonly Change[]): readonly Change[] {
  const discriminators: Change[] = changes.filter((change) => isRule(change, 'discriminator-changed'));
  if (discriminators.length === 0 || discriminators.length === changes.length) return changes;
  // The field itself says best that it has another value.
  if (discriminators.every(({ details }) => details?.keyword === 'mapping'))
    return changes.filter((change) => !discriminators.includes(change));
  const reached = new Set(discriminators.flatMap(({ endpoints }) => endpoints));
  const beyond = changes.filter(({ endpoints }) => endpoints.some((label) => !reached.has(label)));
  return [...discriminators, ...beyond];
}

/** Whether it is told as something done to fields or parameters. */
export function isPlaced(change: Change): boolean {
  return placesOf(change).length > 0 && !predicateOf(change, { many: false }).isSentence;
}

/** Equal for changes that are told in the same words, their names aside. */
export function wordsKey(change: Change): string {
  return JSON.stringify(predicateOf(change, { many: false, hasRoom: true }));
}

export function commonSide(changes: readonly Change[]): Side | undefined {
  return commonTo(changes, sideOf);
}

function tellClauses(changes: readonly Change[], api: KnownEndpoints, isLone: boolean): Telling[] {
  const placeless = changes.filter((change) => !isPlaced(change));
  const told = tellBySubject(placeless, api, isLone);
  const clauses = clausesOf(changes.filter(isPlaced)).map((clause) => tellClause(clause, api, isLone));
  return changes[0] === placeless[0] ? [...told, ...clauses] : [...clauses, ...told];
}

/** One clause for each thing that was done, and one for all that was done to just the same places. */
export function clausesOf(changes: readonly Change[]): Clause[] {
  const isDemanded = changes.some(
    (change) => change.type === 'added' && change.side === 'request' && change.details?.required,
  );
  const isRequired = ({ type, details }: Change): boolean =>
    isDemanded && type === 'added' && details?.required === true;
  const alike = groupBy(changes, (change) => `${wordsKey(change)} ${isRequired(change)}`);
  const spotsOf = (same: Change[]): string =>
    JSON.stringify(
      unique(
        allPlaces(same).map(({ path, resource, endpoints }) => `${pathText(path, resource)} ${resource ?? endpoints}`),
      ),
    );
  const byPlaces = groupBy(alike.values(), (same) => (same[0]?.type === 'modified' ? spotsOf(same) : same));
  return [...byPlaces.values()].map((edits) => ({
    changes: edits.flat(),
    adjective: edits.flat().every(isRequired) ? 'required' : undefined,
    predicate: (many) =>
      together(edits.map((same) => predicateOf(same[0] as Change, { many, side: commonSide(same), hasRoom: true }))),
  }));
}

/** For what is about no field or parameter. Sentences that hold for different endpoints each name their own. */
function tellBySubject(changes: readonly Change[], api: KnownEndpoints, isLone: boolean): Telling[] {
  const nameOf = (change: Change): Line =>
    subjectName(change.headline ? { ...change, subject: { ...change.subject, name: undefined } } : change);
  const said = [...groupBy(changes, (change) => `${textOf(nameOf(change))} ${wordsKey(change)}`).values()].map(
    (same) => {
      const [first] = same as [Change];
      return {
        name: nameOf(first),
        predicate: predicateOf(first, { many: false, side: sideOf(first), hasRoom: true }),
        labels: first.subject.kind === 'api' ? [] : endpointsAmong(same).sort(),
      };
    },
  );
  const namesEndpoints = !isLone && uniqueBy(said, ({ labels }) => String(labels)).length > 1;
  const sentences = groupBy(said, (one) => (one.predicate.isSentence ? one : `${textOf(one.name)} ${one.labels}`));
  return [...sentences.values()].map((same) => {
    const [{ name, labels }] = same as [(typeof said)[number]];
    const predicates = same.map(({ predicate }) => predicate);
    const where = namesEndpoints && labels.length ? say` (${endpointNames(labels, api)})` : [];
    return {
      text: [...sentenceOn(name, predicates), ...where],
      details: together(predicates).lists ?? [],
      isSelfContained: namesEndpoints,
    };
  });
}

/** What those who accepted the changes want clients to be told. */
export function acceptanceNotes(changes: readonly Change[]): Line[] {
  const notes = unique(changes.flatMap(({ accepted }) => accepted?.note ?? []));
  return notes.map((note) => fromProse(note.replace(/\s+/g, ' ').trim()));
}
