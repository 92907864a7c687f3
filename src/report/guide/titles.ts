import { isField, type Place, pathText } from '../../compare/wire/place.js';
import { respellingsOf } from '../../diff/groups/compound.js';
import { isName, pathOf, segmentsOf } from '../../diff/groups/paths.js';
import type { Change } from '../../rules/change.js';
import { count, shorten } from '../../rules/words.js';
import { isDefined, unique, uniqueBy } from '../../support/collections.js';
import { canonical } from '../../support/json.js';
import { code, joined, type Line, lengthOf, type Span } from '../telling/line.js';
import { allPlaces } from '../telling/places.js';
import { bringsNewValues, type Step } from './steps.js';

const MAX_TITLE_CHARS = 110;
const MAX_LISTED_CHARS = 45;
const MAX_PATH_CHARS = 45;

/** What the alarms of a step have in common, for a title to be made of. */
interface Topic {
  first: Change;
  alarms: Change[];
  /** The field or parameter, as shortly as tells it apart. */
  it: Line;
  isSent: boolean;
  isReceived: boolean;
}

type Title = (topic: Topic) => Line | undefined;

export function shown(value: unknown): Span {
  return code(typeof value === 'string' ? value : canonical(value));
}

/** The values themselves if they are few and short. */
function listed(values: unknown[], conjunction = 'and'): Line | undefined {
  const line = joined(
    uniqueBy(values, canonical).map((value) => [shown(value)]),
    conjunction,
  );
  return lengthOf(line) <= MAX_LISTED_CHARS ? line : undefined;
}

/** The one value that all the alarms have, if they agree. */
function agreed<T>({ alarms, first }: Topic, read: (change: Change) => T): T | undefined {
  return alarms.every((change) => canonical(read(change)) === canonical(read(first))) ? read(first) : undefined;
}

const verb = ({ isSent, isReceived }: Topic, sent: string, received: string, both: string): string =>
  isSent && isReceived ? both : isSent ? sent : received;

const stopUsing: Title = (topic) => [verb(topic, 'Stop sending ', 'Stop reading ', 'Stop using '), ...topic.it];

const startSending: Title = ({ alarms, it, isSent }) => {
  if (!isSent) return ['Accept the new field ', ...it];
  const [place, ...others] = allPlaces(alarms);
  if (!place?.resource || others.length || !place.path.length) return ['Always send ', ...it];
  return ['Add ', code(pathText(place.path)), ` field to ${place.resource} requests`];
};

const rename: Title = (topic) => {
  const name = agreed(topic, ({ after }) => after);
  return name === undefined
    ? undefined
    : [verb(topic, 'Send ', 'Read ', 'Use '), shown(name), ' instead of ', ...topic.it];
};

const stopSendingValues: Title = (topic) => {
  if (!topic.isSent) return handleValues(topic);
  const removed = topic.alarms.flatMap((change) => tagsOf(change, 'removed'));
  const swaps = uniqueBy(
    topic.alarms.flatMap(({ replacements = [] }) => replacements),
    canonical,
  );
  const [swap] = swaps.length === 1 && unique(removed).length === 1 ? swaps : [];
  if (swap) return ['Send ', shown(swap.new), ' instead of ', shown(swap.old), ' as ', ...topic.it];
  const values = listed(removed, 'or');
  return values
    ? ['Stop sending ', ...values, ' as ', ...topic.it]
    : ['Stop sending the removed values of ', ...topic.it];
};

function tagsOf({ variants, details }: Change, list: 'added' | 'removed'): unknown[] {
  return variants ?? details?.[list] ?? [];
}

const handleValues: Title = ({ alarms, first, it }) => {
  const added = uniqueBy(
    alarms.flatMap((change) => tagsOf(change, 'added')),
    canonical,
  );
  const noun = first.rule.startsWith('enum') ? 'value' : 'variant';
  const values = listed(added);
  const what = values
    ? [`the new ${noun}${added.length > 1 ? 's' : ''} `, ...values]
    : [count(added.length, `new ${noun}`)];
  return ['Handle ', ...what, ' of ', ...it];
};

const handleAbsence: Title = ({ alarms, it, isSent }) => {
  if (isSent) return ['Stop sending null as ', ...it];
  const has = (rule: string): boolean => alarms.some((change) => change.rule === rule);
  if (!has('became-optional')) return ['Handle null for ', ...it];
  return [`Handle a missing ${has('nullable-changed') ? 'or null ' : ''}`, ...it];
};

const LIMIT_NOUNS = new Map([
  ['pattern', 'pattern'],
  ['enum', 'list of values'],
  ['uniqueItems', 'rule on duplicates'],
]);

const COUNTED = new Map([
  ['Length', 'character'],
  ['Items', 'item'],
  ['Properties', 'field'],
]);

const meetLimit: Title = (topic) => {
  const { it, isSent, first } = topic;
  const keyword = first.details?.keyword ?? '';
  const noun = LIMIT_NOUNS.get(keyword) ?? 'limit';
  const limit = agreed(topic, ({ after }) => after);
  if (!isSent) return [`Do not count on the old ${noun} of `, ...it];
  if (keyword === 'uniqueItems') return ['Send no duplicates in ', ...it];
  if (typeof limit !== 'number' || !/^m(in|ax)/.test(keyword)) return ['Check ', ...it, ` against its new ${noun}`];
  const extent = keyword.startsWith('min') ? 'at least' : 'at most';
  const unit = COUNTED.get(keyword.slice(3));
  return [unit ? `Send ${extent} ${count(limit, unit)} in ` : `Send ${extent} ${limit} as `, ...it];
};

const aboutEndpoints =
  (many: (number: number) => string): Title =>
  ({ alarms }) =>
    alarms.length > 1 ? [many(alarms.length)] : undefined;

const TITLES: Record<string, Title> = {
  'endpoint-removed': ({ alarms, first }) => [
    'Remove calls to ',
    ...(alarms.length > 1 ? familyOf(alarms) : first.endpoints),
  ],
  'endpoint-moved': aboutEndpoints((number) => `Call ${count(number, 'endpoint')} at their new addresses`),
  'webhook-removed': aboutEndpoints((number) => `Stop relying on ${count(number, 'webhook')}`),
  'field-added': startSending,
  'parameter-added': startSending,
  'header-added': startSending,
  'became-required': startSending,
  'field-removed': stopUsing,
  'parameter-removed': stopUsing,
  'header-removed': stopUsing,
  'field-renamed': rename,
  'parameter-renamed': rename,
  'became-optional': handleAbsence,
  'nullable-changed': handleAbsence,
  'enum-value-added': handleValues,
  'variant-added': handleValues,
  'enum-value-removed': stopSendingValues,
  'enum-changed': stopSendingValues,
  'variant-removed': stopSendingValues,
  'discriminator-changed': (topic) => {
    if (topic.first.details?.keyword === 'mapping') return stopSendingValues(topic);
    const { after } = topic.first;
    return after === undefined ? undefined : ['Tell the variants of ', ...topic.it, ' apart by ', shown(after)];
  },
  'constraint-changed': meetLimit,
  'extra-fields-changed': (topic) => [
    topic.isSent ? 'Send only the documented fields of ' : 'Ignore unknown fields of ',
    ...topic.it,
  ],
  'type-changed': (topic) => {
    const type = agreed(topic, ({ after }) => after);
    const start = verb(topic, 'Send ', 'Read ', 'Send and read ');
    return type === undefined || topic.first.before === type ? undefined : [start, ...topic.it, ` as ${type}`];
  },
  'format-changed': (topic) => {
    const format = agreed(topic, ({ after }) => after);
    if (format === undefined) return ['Do not count on the old format of ', ...topic.it];
    const start = verb(topic, 'Send ', 'Read ', 'Send and read ');
    return [start, ...topic.it, ...(format === 'binary' ? [' as a file'] : [' in the format ', shown(format)])];
  },
  'default-changed': ({ it }) => ['Send ', ...it, ' if you relied on its default'],
};

/** `3 tags/protection endpoints`, by the last names that all their paths have. */
function familyOf(alarms: Change[]): Line {
  const paths = alarms.map(({ endpoints }) => segmentsOf(pathOf(endpoints[0] ?? '')));
  const [first = []] = paths;
  const isShared = (segment: string): boolean => isName(segment) && paths.every((path) => path.includes(segment));
  const last = first.findLastIndex(isShared);
  const names = first.slice(Math.max(0, last - 1), last + 1).filter(isShared);
  return [`${alarms.length} `, ...(names.length ? [code(names.join('/')), ' '] : []), 'endpoints'];
}

/** What to do, in the imperative and short enough for a heading. */
export function titleOf({ alarms, changes }: Step): Line {
  const [first] = alarms;
  const sides = alarms.flatMap(({ side, bothSides }) => (bothSides ? ['request', 'response'] : (side ?? [])));
  const it = nameOf(alarms);
  const topic = { first, alarms, it, isSent: sides.includes('request'), isReceived: sides.includes('response') };
  const rule = Object.hasOwn(TITLES, first.rule) ? TITLES[first.rule] : undefined;
  const isAdvised = rule === undefined || !first.rule.match(/^(enum|variant|discriminator)/);
  const candidates = [
    compoundTitle(topic, changes),
    rule?.(topic),
    isAdvised && agreed(topic, ({ advice }) => advice) ? [first.advice ?? ''] : undefined,
    [verb(topic, 'Update how you send ', 'Update how you read ', 'Update your use of '), ...it],
  ];
  const isPlaced = allPlaces(alarms).length > 0 || first.subject.kind !== 'api';
  const fitting = candidates
    .filter(isDefined)
    .slice(0, isPlaced ? undefined : -1)
    .find((line) => lengthOf(line) <= MAX_TITLE_CHARS);
  return fitting ?? [shorten(first.advice ?? first.description, MAX_TITLE_CHARS)];
}

function compoundTitle(topic: Topic, changes: Change[]): Line | undefined {
  const move = changes.find((change) => change.move)?.move;
  if (move) {
    const start = verb(topic, 'Send ', 'Read ', 'Send and read ');
    if (move.to.under) return [start, 'the moved fields inside ', code(move.to.under)];
    if (move.from.under) return [start, 'the moved fields outside ', code(move.from.under)];
    const part = move.to.in === 'header' || move.to.in === 'cookie' ? `${move.to.in}s` : move.to.in;
    return [start, ...topic.it, ` in the ${part}`];
  }
  const respellings = unique(topic.alarms.flatMap((change) => respellingsOf(change)?.join() ?? []));
  return respellings.length > 1 ? ['Switch to the new naming style'] : undefined;
}

function nameOf(alarms: Change[]): Line {
  const places = allPlaces(alarms);
  const [first] = places;
  const labels = unique(alarms.flatMap(({ endpoints }) => endpoints));
  if (!first) return labels.length === 1 ? [code(labels[0] ?? '')] : [count(labels.length, 'endpoint')];
  const paths = places.map(({ resource, path }) => (resource ? [resource, ...path] : path));
  const names = unique(paths.map((path) => pathText(path))).filter(Boolean);
  if (names.length === 0) return bodyOf(first, labels);
  const [name = ''] = names;
  if (names.length === 1 && name.length <= MAX_PATH_CHARS) return [code(name)];
  const leaves = unique(paths.map((path) => pathText(path.slice(path.findLastIndex(isField))))).filter(Boolean);
  const short = listed(leaves) ?? [count(leaves.length, first.in === 'body' ? 'field' : 'parameter')];
  if (leaves.length > 1 && alarms.every(bringsNewValues)) return [code(name), ' and elsewhere'];
  // Many fields are called `type` or `status`, and only their places tell one such step from the next.
  if (!first.resource || !first.path.length || (names.length > 1 && !alarms.every(bringsNewValues))) return short;
  const isWidespread = places.some(({ resource }) => resource !== first.resource);
  return [...short, ' in ', code(first.resource), isWidespread ? ' and elsewhere' : ''];
}

function bodyOf({ side, via }: Place, labels: string[]): Line {
  const message = via
    ? `the ${via} ${side === 'request' ? 'reply' : 'payload'}`
    : side === 'request'
      ? 'the request body'
      : 'the response';
  return labels.length === 1 ? [`${message} of `, code(labels[0] ?? '')] : [message];
}
