import { pathText } from '../../compare/wire/place.js';
import { placesOf } from '../../diff/groups/places.js';
import type { Change } from '../../rules/change.js';
import { code, fromProse, joined, LINE_CHARS, type Line, lengthOf } from '../../rules/text.js';
import { shorten } from '../../rules/words.js';
import { groupBy, unique } from '../../support/collections.js';
import { type Clause, tellClause } from './clauses.js';
import { tellMapChange, tellMove, tellRestyling } from './compounds.js';
import { headOf, isAboutEndpoint, tellEndpoints } from './endpoints.js';
import { type Api, allPlaces, endpointNames, reachOf } from './places.js';
import { type Predicate, predicateOf, together } from './predicates.js';
import type { Telling } from './telling.js';

/** Tells the changes of one group once, in the names that a client sees. They come worst first. */
export function tellGroup(group: readonly Change[], api: Api): Telling {
  // Which of both sides a change names depends on its proof, and the words must not.
  const changes = group.map((change): Change => (change.bothSides ? { ...change, side: 'request' } : change));
  if (changes.every(isAboutEndpoint)) return tellEndpoints(changes, api);
  const isGeneral = changes.every(({ subject }) => subject.kind === 'api');
  const labels = isGeneral ? [] : unique(changes.flatMap(({ endpoints }) => endpoints));
  const isLone = labels.length === 1;
  const { text, details } = withAbout(tellEdit(changes, api, isLone), withoutEchoes(changes));
  if (isLone) return { text: [...headOf(labels[0] ?? '', api), ...text], details };
  const isPlaced = changes.some((change) => change.move ?? isWorded(change));
  const reach = isPlaced
    ? reachOf(changes, api)
    : labels.length
      ? ['Applies to ', ...endpointNames(labels, api), '.']
      : [];
  return { text, details, reach: reach.length ? reach : undefined };
}

function withAbout({ text, details }: Telling, changes: readonly Change[]): Telling {
  const told = changes.filter(({ rule, about, move }) => about && !move && rule === changes[0]?.rule);
  // Of several descriptions, the commonest is the least bound to one place.
  const [[about] = []] = [...groupBy(told, (change) => change.about)].sort(([, a], [, b]) => b.length - a.length);
  if (!about) return { text, details };
  return lengthOf(text) + about.length <= LINE_CHARS && details.length === 0
    ? { text: [...text, ': ', ...fromProse(about)], details }
    : { text, details: [fromProse(about), ...details] };
}

function tellEdit(changes: readonly Change[], api: Api, isLone: boolean): Telling {
  const linesOf = (some: readonly Change[]): Line[] =>
    tellClauses(some, api, isLone).flatMap(({ text, details }) => [text, ...details]);
  const move = changes.find((change) => change.move)?.move;
  if (move) {
    const isPart = (change: Change): boolean => JSON.stringify(change.move) === JSON.stringify(move);
    const { text, details } = tellMove(changes.filter(isPart), move, api, isLone);
    return { text, details: [...details, ...linesOf(changes.filter((change) => !isPart(change)))] };
  }
  const unmapped = tellMapChange(changes, api, isLone);
  if (unmapped) return unmapped;
  const [text = [], ...details] = linesOf(withoutEchoes(changes));
  return tellRestyling(changes, linesOf) ?? { text, details };
}

/** Leaves out the changes that another one of the group implies. */
function withoutEchoes(changes: readonly Change[]): readonly Change[] {
  const discriminators = changes.filter(({ rule }) => rule === 'discriminator-changed');
  if (discriminators.length === 0 || discriminators.length === changes.length) return changes;
  // The field itself says best that it has another value.
  if (discriminators.every(({ details }) => details?.keyword === 'mapping'))
    return changes.filter((change) => !discriminators.includes(change));
  const reached = new Set(discriminators.flatMap(({ endpoints }) => endpoints));
  const beyond = changes.filter(({ endpoints }) => endpoints.some((label) => !reached.has(label)));
  return [...discriminators, ...beyond];
}

function isWorded(change: Change): boolean {
  return placesOf(change).length > 0 && predicateOf(change, { many: false, isSent: false }) !== undefined;
}

function tellClauses(changes: readonly Change[], api: Api, isLone: boolean): Telling[] {
  const plain = changes.filter((change) => !isWorded(change));
  const told = [...groupBy(plain, ({ rule }) => rule).values()].flatMap(tellPlainly);
  const clauses = clausesOf(changes.filter(isWorded)).map((clause) => tellClause(clause, api, isLone));
  return changes[0] === plain[0] ? [...told, ...clauses] : [...clauses, ...told];
}

/** One clause for each thing that was done, and one for all that was done to just the same places. */
function clausesOf(changes: readonly Change[]): Clause[] {
  const isDemanded = changes.some(
    (change) => change.type === 'added' && change.side === 'request' && change.details?.required,
  );
  const isRequired = ({ type, details }: Change): boolean =>
    isDemanded && type === 'added' && details?.required === true;
  const alike = groupBy(changes, (change) =>
    JSON.stringify([predicateOf({ ...change, side: undefined }, { many: false, isSent: false }), isRequired(change)]),
  );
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
    predicate: (many) => {
      const parts = edits.flatMap((same): Predicate | [] => {
        const isSent = same.every(({ side, bothSides }) => side === 'request' && !bothSides);
        return predicateOf(same[0] as Change, { many, isSent }) ?? [];
      });
      return together(parts);
    },
  }));
}

/** For the rules that are about no field or parameter. */
function tellPlainly(changes: readonly Change[]): Telling[] {
  const [{ rule, side, subject, before, after }] = changes as [Change];
  const typesOf = (read: (change: Change) => unknown): Line =>
    joined(
      unique(changes.flatMap(read)).map((type) => [code(String(type))]),
      'or',
    );
  if (rule.startsWith('media-type-') && !subject.via && subject.kind === 'body') {
    const body = `${side === 'request' ? 'Request' : subject.error ? 'Error response' : 'Response'} body`;
    const offered = typesOf((change) => change.after ?? []);
    const rest: Line = offered.length ? [', only ', ...offered] : [];
    const text =
      rule === 'media-type-added'
        ? [`${body} may now be `, ...offered]
        : [`${body} can no longer be `, ...typesOf((change) => change.before), ...rest];
    return [{ text, details: [] }];
  }
  if (rule === 'operation-id-changed' && before !== undefined && after !== undefined)
    return [{ text: ['Operation ID changed from ', code(String(before)), ' to ', code(String(after))], details: [] }];
  const sentences = unique(changes.map(({ headline, description }) => shorten(headline ?? description, LINE_CHARS)));
  return sentences.map((sentence) => ({ text: [sentence], details: [] }));
}
