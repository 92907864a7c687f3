import { pathText } from '../../compare/wire/place.js';
import { respellingsOf } from '../../diff/groups/compound.js';
import { isName, pathOf, segmentsOf } from '../../diff/groups/paths.js';
import type { Change } from '../../rules/change.js';
import { code, type Line, lengthOf } from '../../rules/text.js';
import { count, shorten } from '../../rules/words.js';
import { unique, uniqueBy } from '../../support/collections.js';
import { canonical } from '../../support/json.js';
import { allPlaces } from '../telling/places.js';
import { listed, nameOf, shown } from './names.js';
import type { Step } from './steps.js';

const MAX_TITLE_CHARS = 110;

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
  if (values && !topic.first.rule.startsWith('enum'))
    return ['Stop sending the variant ', ...values, ' of ', ...topic.it];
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
  const spelled = values && ['Handle ', `the new ${noun}${added.length > 1 ? 's' : ''} `, ...values, ' of ', ...it];
  return spelled && lengthOf(spelled) <= MAX_TITLE_CHARS
    ? spelled
    : [`Handle ${added.length === 1 ? `a new ${noun}` : count(added.length, `new ${noun}`)} of `, ...it];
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
  const { it, isSent, alarms } = topic;
  const keywords = alarms.map(({ details }) => details?.keyword ?? '');
  // A pattern says more than the lengths that it implies.
  const keyword = keywords.includes('pattern') ? 'pattern' : (keywords[0] ?? '');
  const noun = LIMIT_NOUNS.get(keyword) ?? 'limit';
  const limit = agreed(topic, ({ after }) => after);
  if (!isSent && keyword === 'enum' && alarms.every(({ after }) => after === undefined))
    return ['Expect any value of ', ...it];
  if (!isSent) return [`Do not count on the old ${noun} of `, ...it];
  if (keyword === 'uniqueItems') return ['Send no duplicates in ', ...it];
  if (typeof limit !== 'number' || !/^m(in|ax)/.test(keyword)) return ['Check ', ...it, ` against the new ${noun}`];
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
  const worded = Object.hasOwn(TITLES, first.rule) ? TITLES[first.rule] : undefined;
  // Version 0.1.0 saved advice that offered every value that was left.
  const advice = first.details?.removed?.length && first.side ? undefined : agreed(topic, (change) => change.advice);
  const candidates = [compoundTitle(topic, changes), worded?.(topic), advice === undefined ? undefined : [advice]];
  return candidates.find((line) => line && lengthOf(line) <= MAX_TITLE_CHARS) ?? generalTitle(topic);
}

function generalTitle(topic: Topic): Line {
  const { first, alarms, it } = topic;
  if (first.rule === 'security-changed') return ['Update how you authenticate'];
  if (first.rule === 'endpoint-removed') return ['Remove calls to ', ...it];
  if (first.subject.kind === 'api') return [shorten(first.advice ?? first.description, MAX_TITLE_CHARS)];
  if (allPlaces(alarms).length === 0 && alarms.some(({ subject }) => subject.kind !== 'body'))
    return ['Update your calls to ', ...it];
  return [verb(topic, 'Update how you send ', 'Update how you read ', 'Update your use of '), ...it];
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
