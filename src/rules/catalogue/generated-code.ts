/** What breaks code that uses a generated client. An edit that breaks most generators is an error, and about half a warning. */
import { NAMING_EXTENSIONS } from '../../compare/annotations.js';
import type { Fact } from '../../compare/fact.js';
import type { Operation } from '../../model/operation.js';
import type { Response } from '../../model/types.js';
import { canonical, isObject, type Json } from '../../support/json.js';
import { firstFew, isOrAre, sentence } from '../phrases.js';
import type { Rules } from '../rule.js';
import { isRestyled } from '../styles.js';
import { code, say } from '../text.js';
import { byEffect, error, type Ruling, warning } from '../verdicts.js';

export const BREAKS_CODE = error('Code that uses a generated client no longer compiles.');
export const MAY_BREAK_CODE = warning('With some generators, code that uses the client no longer compiles.');
export const REMOVED_FROM_CODE = {
  ...BREAKS_CODE,
  remedy: 'Keep it until the next major version: generated code needs it, whether or not it is deprecated.',
};
const NEW_OPERATION = 'Offer it in a new operation, or wait for the next major version.';

/** A schema that no operation uses is still generated, so there an edit to its types counts as on the wire. */
export function inUnusedSchema(fact: Fact): Ruling | undefined {
  return fact.unused && byEffect(fact).severity === 'error' ? BREAKS_CODE : undefined;
}

function isInSomeCall({ subject, routes }: Fact, test: (old: Operation, next: Operation) => boolean): boolean {
  return !subject.via && routes.some(({ old, new: next }) => old && next && test(old, next));
}

/** The query is one argument, and so is the body. One more shifts those behind it, such as the request's options. */
export function asNewArgument(fact: Fact): Ruling | undefined {
  const { kind, in: place } = fact.subject;
  if (!isInSomeCall(fact, ({ messages }) => kind === 'body' || !messages.parameters.some((one) => one.in === place)))
    return undefined;
  const verdict =
    kind === 'body' || place === 'query'
      ? error('Generated methods gain an argument, which shifts those behind it.')
      : MAY_BREAK_CODE;
  return { ...verdict, remedy: NEW_OPERATION };
}

export function asNewResultType(fact: Fact<'status-added'>): Ruling | undefined {
  const bodyOf = ({ content }: Response): string => canonical(content.map(({ schema }) => schema.at?.value ?? null));
  const isNew = (_: Operation, { messages: { responses } }: Operation): boolean => {
    const added = responses.find(({ status }) => status === fact.after);
    return !responses.some((one) => added && one !== added && one.status[0] === '2' && bodyOf(one) === bodyOf(added));
  };
  return fact.details?.success && isInSomeCall(fact, isNew)
    ? { ...error('Generated methods get another result type.'), remedy: NEW_OPERATION }
    : undefined;
}

/** In a URL, 5 and "5" are the same bytes, but not the same argument. Most languages take an integer for a number. */
export function asLostType(fact: Fact<'type-changed'>): Ruling | undefined {
  const { before, after } = fact.types;
  const [old = [], next = []] = [before, after].map(({ names }) =>
    names.map((name) => (name === 'integer' ? 'number' : name)),
  );
  const isLost = !before.isAny && !after.isAny && old.some((name) => name !== 'null' && !next.includes(name));
  return isLost
    ? { ...BREAKS_CODE, remedy: 'Keep the old type, and offer the new one under a new name.' }
    : inUnusedSchema(fact);
}

/** A value that is listed beside an open type, as in `anyOf: [string, enum]`, has no effect, and stays valid in code. */
export function asRemovedMember({ details, effect }: Fact): Ruling | undefined {
  return details?.removed?.length && (effect?.narrows || effect?.widens) ? REMOVED_FROM_CODE : undefined;
}

/** All generators make a type of a schema, about half of a shared parameter, and fewer of the other components. */
export function asLostComponent({ subject }: Fact): Ruling | undefined {
  if (subject.in === 'securitySchemes') return undefined;
  return subject.in === 'schemas' || subject.in === 'parameters' ? BREAKS_CODE : MAY_BREAK_CODE;
}

/** A name, a list or map of names, or an object such as `x-ms-enum`, which has its names under `name`. */
function generatedNames(value: Json | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap(generatedNames);
  if (!isObject(value)) return typeof value === 'string' ? [value] : [];
  return generatedNames('name' in value ? [value.name ?? null, value.values ?? null] : Object.values(value));
}

export function asLostName(fact: Fact<'extension-changed'>): Ruling | undefined {
  if (!NAMING_EXTENSIONS.has(fact.details.keyword)) return undefined;
  const [old = [], next = []] = [fact.before, fact.after].map(generatedNames);
  // Without the extension, names are made from the enum's values or from the thing's own name.
  const holder = fact.new?.parent;
  const isImplied = (name: string): boolean =>
    [holder?.key, holder?.raw('name'), holder?.raw('enum')].flat().some((own) => isRestyled(own, name));
  const isKept = old.length ? old.every((name) => next.includes(name)) : next.every(isImplied);
  return isKept ? undefined : error('Generators that read this extension now give it another name.');
}

const twoInPath = (first: string, second: string): string =>
  `/teams/{team}/users/{user}: { get: { parameters: [{ in: path, name: ${first} }, { in: path, name: ${second} }] } }`;
const sorted = (schema: string, components = '{}'): string =>
  `paths: { /users: { get: { parameters: [{ in: query, name: sort, schema: { ${schema} } }] } } }\ncomponents: { schemas: ${components} }`;
const [ORDERS, NAMED_ORDERS] = ['enum: [asc, desc]', '{ Order: { enum: [asc, desc] } }'];

/** The edits that are looked for only under `--profile sdk`. */
export const GENERATED_CODE_RULES = {
  'arguments-changed': {
    type: 'modified',
    scope: 'sdk',
    summary: 'Parameters were respelt or reordered. Error; warning for an order outside the path.',
    example: ['paths', twoInPath('team', 'user'), twoInPath('user', 'team')],
    breaksCode: ({ details }) => {
      if (details.keyword === 'respelt') return BREAKS_CODE;
      const reason = 'Generators that take them by position now expect another order.';
      return details.keyword === 'path' ? error(reason) : warning(reason);
    },
    describe: ({ before, after, details }) => {
      const [old = [], next = []] = [before, after].map((names) => firstFew(names.map(code)));
      if (details.keyword !== 'respelt')
        return sentence(say`Order of the ${details.keyword} parameters changed from ${old} to ${next}`);
      if (old.length && next.length) return sentence(say`Parameters respelt from ${old} to ${next}`);
      return sentence(
        say`Sent as before, but ${old.length ? 'no longer' : 'now'} declared as a parameter: ${old}${next}`,
      );
    },
    advise: (_, { it }) => say`In generated clients, check the arguments that you pass to ${it}`,
    remedy: {
      text: 'Keep the parameters as they were declared, and in their order.',
      releases: [twoInPath('team', 'user, description: A member.')],
    },
    traffic: { call: 'any call is exposed' },
  },
  'inline-type-named': {
    type: 'modified',
    scope: 'sdk',
    summary: 'An inline object or enum became a component. Warning.',
    example: ['document', sorted(ORDERS), sorted('$ref: "#/components/schemas/Order"', NAMED_ORDERS)],
    breaksCode: () => MAY_BREAK_CODE,
    describe: ({ after }, voice) => say`${isOrAre(voice)} now of the named type ${code(after)}`,
    advise: ({ after }, { it, isBrief }) =>
      say`In generated clients, use the ${isBrief ? 'new type' : say`type ${code(after)}`} for ${it}`,
    remedy: {
      text: 'Leave it inline, or give the component the name that your generator made up for it.',
      releases: [sorted(ORDERS, NAMED_ORDERS)],
    },
    traffic: { call: 'any call is exposed' },
  },
} satisfies Rules;
