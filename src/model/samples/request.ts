import { alternativesOf } from '../../schema/alternatives.js';
import type { ValueSlot } from '../../schema/examples/improve.js';
import { schemaOf } from '../../schema/schema.js';
import type { Solver } from '../../schema/solve/solver.js';
import type { VersionIndex } from '../../support/both.js';
import { type Both, both, eachVersion } from '../../support/both.js';
import { split } from '../../support/collections.js';
import type { Json } from '../../support/json.js';
import { isForm, isJson } from '../../support/media-type.js';
import { snakeCase } from '../../support/names.js';
import { parameterKey } from '../messages.js';
import type { Operation } from '../operation.js';
import { urlOf } from '../servers.js';
import type { Credential, Media, Parameter, Server } from '../types.js';
import { requestHead } from './address.js';
import { sampleBody } from './body.js';
import type { Sample } from './sample.js';
import { completedValue, sampleValue, sampleValues, slotOf, withTwoMembers } from './values.js';

/** What a sample request must show. Everything else in it is the least that is required. */
export interface Focus {
  parameters?: Both<Parameter | undefined>;
  mediaTypes?: Both<string | undefined>;
  credentials?: Both<Credential[]>;
  servers?: Both<Server | undefined>;
  /** An optional body is sent too, with a field or two, as a real call would have it. */
  hasTypicalBody?: boolean;
  /** The values of that parameter, or else of the body. */
  values?: Both<Json>;
}

type Sent = [Parameter, Json | undefined][];
const DEFAULT_ORIGIN = 'https://api.example.com';

/** One request as each version takes it, alike wherever it can be. A version for which none can be built has none. */
export function sampleRequests(solver: Solver, operations: Both<Operation>, focus: Focus): Both<Sample | undefined> {
  const sent = parameterValues(solver, operations, focus);
  const moved = sent[0].filter(([parameter]) => isMovedToBody(parameter, operations));
  const media = mediaOf(operations, focus, moved.length > 0);
  const slots = valueSlots(media, operations);
  const isAboutBody = (focus.mediaTypes && !focus.parameters) || (focus.hasTypicalBody && !needsFields(media[0]));
  const bodies = [...(isAboutBody ? focusedValues(solver, slots, focus.values) : sampleValues(solver, slots))];
  if (moved.length && slots[1] && bodies[1] !== undefined) bodies[1] = withMoved(solver, slots[1], bodies[1], moved);
  const credentials = withOwnPlaceholders(
    focus.credentials ?? sharedOrFirst(operations, (one) => one.security.options, credentialsKey),
  );
  const baseUrls = baseUrlsOf(focus.servers ?? sharedOrFirst(operations, (one) => secureFirst(one.servers), urlOf));
  return eachVersion((version) => {
    const [type, body] = [media[version], bodies[version]];
    const known = sent[version].filter((one): one is [Parameter, Json] => one[1] !== undefined);
    if (known.length < sent[version].length || (type && body === undefined)) return undefined;
    const sample = requestHead(operations[version], known, credentials[version], baseUrls[version]);
    const content = type && sampleBody(solver, type, body as Json);
    const isBlank = content?.form?.length === 0 && !operations[version].messages.body?.required;
    if (!content || isBlank) return sample;
    // Swagger may list the header as a parameter too.
    return { ...sample, headers: sample.headers?.filter(([name]) => !/^content-type$/i.test(name)), ...content };
  });
}

export function secureFirst(servers: Server[]): Server[] {
  const isPlain = ({ origin }: Server): number => Number(origin.startsWith('http:'));
  return servers.toSorted((a, b) => isPlain(a) - isPlain(b));
}

/** A version that names no host, or no server at all, is taken to be where the other is. */
function baseUrlsOf(servers: Both<Server | undefined>): Both<string> {
  return eachVersion((version) => {
    const [own, other] = [servers[version], servers[1 - version]];
    const origin = own?.origin || other?.origin || DEFAULT_ORIGIN;
    return origin.replace(/^(\/\/|(?=[^/]*$))/, 'https://') + (own?.base ?? '');
  });
}

/** Where the requests hold several API keys, each is named after its header or parameter: `YOUR_APP_ID`, `YOUR_APP_KEY`. */
function withOwnPlaceholders(options: Both<Credential[] | undefined>): Both<Credential[]> {
  const lists = both(options, (option) => option ?? []);
  const keys = lists.flat().filter(({ key }) => key);
  // A key that keeps its scheme's name or its place is the same secret in both versions.
  if (keys.every(({ name }) => name === keys[0]?.name) || keys.every(({ identity }) => identity === keys[0]?.identity))
    return lists;
  return both(lists, (list) =>
    list.map((credential) => {
      const { key } = credential;
      const value = key && `YOUR_${snakeCase(key.name).replace(/^x_/, '').toUpperCase()}`;
      return key && value ? { ...credential, sample: { ...key, value } } : credential;
    }),
  );
}

function credentialsKey(option: Credential[]): string {
  return option.map(({ identity }) => identity).join();
}

function sharedOrFirst<T>(
  operations: Both<Operation>,
  listOf: (operation: Operation) => T[],
  keyOf: (item: T) => string,
): Both<T | undefined> {
  const lists = both(operations, listOf);
  return split(...lists, keyOf).kept[0] ?? both(lists, ([first]) => first);
}

/** The parameters in focus, and those that either version requires, in the order that the operation lists them. */
function parameterValues(solver: Solver, operations: Both<Operation>, focus: Focus): Both<Sent> {
  const focused = focus.parameters ?? [undefined, undefined];
  const isSameTemplate = operations[0].template.names.length === operations[1].template.names.length;
  const keyed = both(operations, ({ messages, template }) =>
    messages.parameters.map((parameter) => {
      const isByPosition = parameter.in === 'path' && isSameTemplate;
      return [
        isByPosition ? `{${template.names.indexOf(parameter.name)}}` : parameterKey(parameter),
        parameter,
      ] as const;
    }),
  );
  const isFocused = (parameter: Parameter, version: VersionIndex): boolean =>
    focused[version] !== undefined && parameterKey(parameter) === parameterKey(focused[version]);
  const others = eachVersion((version) => keyed[version].filter(([, one]) => !isFocused(one, version)));
  const { kept, removed, added } = split(...others, ([key]) => key);
  const pairs: Both<Parameter | undefined>[] = [
    ...kept.map((pair) => both(pair, ([, parameter]) => parameter)),
    ...removed.map(([, old]) => [old, undefined] as const),
    ...added.map(([, next]) => [undefined, next] as const),
  ];
  const chosen = [
    ...pairs
      .filter((pair) => pair.some((parameter) => parameter?.required))
      .map((pair) => ({ pair, values: sampleValues(solver, valueSlots(pair, operations)) })),
    { pair: focused, values: focusedValues(solver, valueSlots(focused, operations), focus.values) },
  ];
  return eachVersion((version) => {
    const order = keyed[version].map(([, parameter]) => parameterKey(parameter));
    const sent = chosen.flatMap(({ pair, values }): Sent => (pair[version] ? [[pair[version], values[version]]] : []));
    return sent.sort(([a], [b]) => order.indexOf(parameterKey(a)) - order.indexOf(parameterKey(b)));
  });
}

function valueSlots(
  places: Both<Parameter | Media | undefined>,
  operations: Both<Operation>,
): Both<ValueSlot | undefined> {
  return eachVersion((version) => {
    const [place, { dialect }] = [places[version], operations[version]];
    return place && slotOf(place, (at) => dialect.schema(at, 'request'));
  });
}

function focusedValues(
  solver: Solver,
  slots: Both<ValueSlot | undefined>,
  given: Both<Json> | undefined,
): Both<Json | undefined> {
  if (!given) return sampleValues(solver, slots, slots[0] ? [withTwoMembers(slots[0].schema)] : []);
  return eachVersion(
    (version) => slots[version] && completedValue(solver, slots[version], given[version], version === 1),
  );
}

/** The media type in focus, or else a common one that is easy to read. An optional body is sent only if it matters. */
function mediaOf(operations: Both<Operation>, focus: Focus, takesMoved: boolean): Both<Media | undefined> {
  const bodies = both(operations, ({ messages }) => messages.body);
  const inOrder = ({ messages: { body } }: Operation): Media[] => {
    const rank = ({ type }: Media): number => (isJson(type) ? 0 : isForm(type) ? 1 : 2);
    return body?.content.toSorted((a, b) => rank(a) - rank(b)) ?? [];
  };
  const usual = sharedOrFirst(operations, inOrder, ({ type }) => type);
  const isSent = (version: VersionIndex): boolean =>
    focus.hasTypicalBody === true ||
    bodies[version]?.required !== false ||
    (focus.mediaTypes ? focus.mediaTypes[version] !== undefined : needsFields(usual[version]));
  return eachVersion((version) => {
    const wanted = bodies[version]?.content.find(({ type }) => type === focus.mediaTypes?.[version]);
    const isKept = version === 1 && ((bodies[0] && isSent(0)) || takesMoved);
    return isSent(version) || isKept ? (wanted ?? usual[version]) : undefined;
  });
}

/** Authors often forget `required: true` on a body that has required fields. */
function needsFields(media: Media | undefined): boolean {
  return media !== undefined && alternativesOf(media.schema).every(({ required }) => required.size > 0);
}

function declares(operation: Operation, name: string): boolean {
  const schemas = operation.messages.body?.content.map(({ schema }) => schema) ?? [];
  return schemas.some((schema) => alternativesOf(schema).some((alternative) => alternative.declares(name)));
}

/** Whether a parameter is gone, and the body has gained a field of its name. */
function isMovedToBody({ name }: Parameter, [old, next]: Both<Operation>): boolean {
  const isKept = next.messages.parameters.some((other) => other.name === name);
  return !isKept && declares(next, name) && !declares(old, name);
}

/** The body, with what the old request had in parameters. */
function withMoved(solver: Solver, slot: ValueSlot, body: Json, moved: Sent): Json {
  const example = Object.fromEntries(moved.map(([{ name }, value = null]) => [name, value]));
  const required = schemaOf({ required: Object.keys(example) });
  return sampleValue(solver, { ...slot, examples: [example] }, [required], { original: body }) ?? body;
}
