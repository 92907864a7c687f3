import type { Fact } from '../../compare/fact.js';
import { constantsOf } from '../../compare/schemas/naming/describe-schema.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { deepEqual, isObject } from '../../support/json.js';
import type { ChangeOf } from '../change.js';
import { bySide, firstFew, hasOrHave, sentence, setting, together, variantList, verbEnding } from '../phrases.js';
import type { Advising, Predicate, Rules, Voice } from '../rule.js';
import { isRespeltValue } from '../styles.js';
import { bare, code, joined, type Line, literal, say } from '../text.js';
import { byEffect, error, isSent, warning } from '../verdicts.js';
import { adviseOnList } from './enums.js';
import { asRemovedMember, REMOVED_FROM_CODE } from './generated-code.js';

const CONDITIONS = new Map([
  ['not', 'excluded values'],
  ['if', 'conditional rules'],
  ['dependentRequired', 'fields that must come together'],
  ['dependentSchemas', 'rules that depend on a field'],
  ['propertyNames', 'allowed field names'],
  ['patternProperties', 'rules for fields by name pattern'],
  ['contains', 'items that it must contain'],
  ['unevaluatedProperties', 'rules for undeclared fields'],
  ['unevaluatedItems', 'rules for further items'],
]);

const DATE = '{ type: string, format: date }';
const UUID = '{ type: string, format: uuid }';
const since = (variants: string, beside = ''): string =>
  `properties: { since: { oneOf: [${variants}] }${beside && `, ${beside}`} }`;
const pet = (field: string): string => `oneOf: [{ required: [kind, type] }]\ndiscriminator: { propertyName: ${field} }`;
const nestedCallbacks = (responses: string, depth = 5): string =>
  depth
    ? `callbacks: { next: { /hook: { post: { ${nestedCallbacks(responses, depth - 1)} } } } }`
    : `responses: ${responses}`;

function describeDiscriminator(change: ChangeOf<'discriminator-changed'>, voice: Voice): Predicate {
  const { details } = change;
  if (details.keyword !== 'mapping')
    return setting(details.keyword === 'defaultMapping' ? 'default variant' : 'discriminator', change, voice, literal);
  const halves = (['removed', 'added'] as const).filter((type) => details[type]?.length);
  return together(halves.map((type) => variantList(type, details[type] ?? [], voice)));
}

function adviseDiscriminator(change: ChangeOf<'discriminator-changed'>, step: Advising): Line {
  const { before = '', after, details } = change;
  const { it } = step;
  if (details.keyword === 'mapping') return adviseOnList('variant', details, change, step);
  if (details.keyword === 'defaultMapping') {
    if (step.side !== 'response') return say`Always name the variant of ${it}`;
    return after === undefined
      ? say`Do not count on a default variant of ${it}`
      : say`Read ${it} as ${code(after)} when it names no known variant`;
  }
  return say`Tell the variants of ${it} apart ${after === undefined ? say`without ${code(before)}` : say`by ${code(after)}`}`;
}

/** The variant is still there, but its tag is respelt: `kind: cat` became `kind: Cat`. */
function hasRespeltTag({ origin }: Fact): boolean {
  if (!origin) return false;
  const [old = [], next = []] = origin.pair.schemas.map((schema) => alternativesOf(schema).flatMap(constantsOf));
  const lackingIn = (all: string[][], tags: string[][]): string[][] =>
    tags.filter((tag) => !all.some((one) => deepEqual(one, tag)));
  const gone = lackingIn(next, origin.edit.alternatives?.flatMap(constantsOf) ?? []);
  return lackingIn(old, next).some(([field, value]) =>
    gone.some(([oldField, oldValue]) => oldField === field && isRespeltValue(oldValue, value)),
  );
}

const conditionName = ({ details }: ChangeOf<'schema-changed'>): string =>
  CONDITIONS.get(details.keyword) ?? 'variants';

function describeCondition(change: ChangeOf<'schema-changed'>, voice: Voice): Line {
  const its = voice.many ? 'their' : 'its';
  const verb = change.before === undefined ? 'gained' : `${change.after === undefined ? 'lost' : 'changed'} ${its}`;
  return say`${verb} ${conditionName(change)} (${bare(change.details.keyword)})`;
}

function adviseCondition(change: ChangeOf<'schema-changed'>, { it, side, isBrief }: Advising): Line {
  const { after, details } = change;
  if (side === 'response') return say`Do not count on the old ${conditionName(change)} of ${it}`;
  if (details.keyword !== 'dependentRequired' || !isObject(after) || isBrief)
    return say`Check ${it} against its ${conditionName(change)}`;
  const demands = Object.entries(after).map(
    ([name, others]) => say`${firstFew([others].flat().map(literal))} along with ${code(name)}`,
  );
  return say`Send ${joined(demands)} in ${it}`;
}

export const COMPOSITION_RULES = {
  'variant-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A new variant. Warning if received.',
    example: ['response schema', since(DATE), since(`${DATE}, ${UUID}`)],
    groupsBy: 'variants',
    judge: (fact) => byEffect(fact, { received: 'Clients that handle only the known variants may fail.' }),
    bringsNewValues: () => true,
    describe: ({ variants, details }, voice) => variantList('added', variants ?? details.added, voice),
    advise: (change, step) =>
      adviseOnList('variant', { added: change.variants ?? change.details.added }, change, {
        ...step,
        side: 'response',
      }),
    remedy: {
      text: 'Return the new variant in a new optional field, or from a new operation.',
      releases: [since(DATE, `since_event: ${UUID}`)],
    },
    traffic: { sent: 'is refused' },
  },
  'variant-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A variant is gone. Error if sent, or if its tag was respelt.',
    example: ['request schema', since(`${DATE}, ${UUID}`), since(DATE)],
    groupsBy: 'variants',
    judge: (fact) => byEffect(fact, { sent: 'Requests of that variant are now rejected.' }),
    takesAway: (fact) => !isSent(fact) && hasRespeltTag(fact),
    breaksCode: () => REMOVED_FROM_CODE,
    describe: ({ variants, details }, voice) => variantList('removed', variants ?? details.removed, voice),
    advise: (change, step) =>
      adviseOnList('variant', { removed: change.variants ?? change.details.removed }, change, step),
    remedy: {
      text: 'Keep the variant, and mark it "deprecated: true".',
      releases: [since(`${DATE}, { type: string, format: uuid, deprecated: true }`)],
    },
    traffic: { sent: 'is refused as a whole' },
  },
  'variants-overlap': {
    type: 'modified',
    scope: 'wire',
    summary: 'Variants of a `oneOf` began or ceased to overlap. By direction.',
    example: ['request schema', 'type: integer', 'oneOf: [{ type: integer }, { type: number }]'],
    judge: (fact) =>
      byEffect(fact, {
        sent: 'A oneOf takes only values that match exactly one variant, so servers that validate reject these.',
        received: 'Clients that demand exactly one matching variant may fail.',
      }),
    describe: ({ after }, voice) =>
      after
        ? say`now refuse${verbEnding(voice)} some values, because they match more than one variant`
        : say`now allow${verbEnding(voice)} some values that used to match more than one variant`,
    advise: (_, step) =>
      bySide(
        step,
        say`Make ${step.it} match exactly one variant`,
        say`Check how you tell the variants of ${step.it} apart`,
      ),
    remedy: {
      text: 'Write anyOf in place of oneOf, so that a value may match several variants.',
      specific: (fact) => (isSent(fact) ? undefined : 'Keep the oneOf, and send only values that match one variant.'),
      releases: ['anyOf: [{ type: integer }, { type: number }]'],
    },
    traffic: { sent: 'is refused as a whole' },
  },
  'discriminator-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another discriminator or mapping. Error for a rename; else by direction.',
    example: ['request schema', pet('kind'), pet('type')],
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Requests that name their variant the old way are rejected.',
        received: 'Clients may fail to tell which variant they got.',
      }),
    takesAway: (fact) => !isSent(fact) && Boolean(fact.details.added?.length && fact.details.removed?.length),
    bringsNewValues: ({ details }) => Boolean(details.added?.length) && !details.removed?.length,
    breaksCode: asRemovedMember,
    describe: describeDiscriminator,
    advise: adviseDiscriminator,
    remedy: {
      text: 'Keep the old discriminator and its values, and carry any new name in a field beside it.',
      releases: [`${pet('kind')}\nproperties: { family: { type: string } }`],
    },
    traffic: { sent: 'has an old tag' },
  },
  'schema-changed': {
    type: 'modified',
    scope: 'wire',
    summary: 'Another condition, such as `not` or `if`. By direction.',
    example: ['request schema', 'type: string', 'type: string\nnot: { const: admin }'],
    judge: (fact) => byEffect(fact),
    describe: describeCondition,
    advise: adviseCondition,
    remedy: {
      text: 'Keep the old condition, and announce the new one in the description.',
      releases: ['type: string\ndescription: The next major version refuses admin.'],
    },
    traffic: { sent: 'is refused as a whole' },
  },
  'schema-impossible': {
    type: 'modified',
    scope: 'wire',
    summary: 'A received schema now contradicts itself. Error.',
    example: ['response schema', 'type: integer\nmaximum: 5', 'type: integer\nminimum: 10\nmaximum: 5'],
    judge: () => error('Whatever the server sends there, the description no longer promises what it did.'),
    describe: (_, voice) => say`now ${hasOrHave(voice)} a schema that nothing satisfies`,
    advise: (_, { it }) => say`Test your use of ${it}, which is no longer truly described`,
    remedy: {
      text: 'Correct the keywords that contradict each other.',
      releases: ['type: integer\nminimum: 1\nmaximum: 5'],
    },
    traffic: { sent: 'is there' },
  },
  'reference-broken': {
    type: 'modified',
    scope: 'wire',
    summary: 'A `$ref` now leads nowhere. Warning.',
    example: ['response schema', 'type: object', '$ref: "#/components/schemas/Missing"'],
    judge: () => warning('Undecided whether this breaks clients, because what it stands for is unknown.'),
    describe: ({ after = '' }, voice) => say`now refer${verbEnding(voice)} to ${code(after)}, which does not exist`,
    advise: (_, { it }) => say`Test your use of ${it}, which is no longer fully described`,
    remedy: {
      text: 'Correct the $ref, or add what it names.',
      releases: [
        '$ref: "#/paths/~1users/post/responses/200/content/application~1json/schema/$defs/User"\n$defs: { User: { type: object } }',
      ],
    },
    traffic: { call: 'any call is exposed', sent: 'is there' },
  },
  'not-compared': {
    type: 'modified',
    scope: 'wire',
    summary: 'A part could not be compared. Warning.',
    example: ['operation', nestedCallbacks('{ 200: {} }'), nestedCallbacks('{ 204: {} }')],
    judge: ({ details }) => warning(`Undecided whether this breaks clients, because ${details.undecided}.`),
    describe: ({ after }) => sentence(say`Not compared: ${after}`),
    advise: ({ after }, { it, isBrief }) => say`Test your use of ${isBrief ? it : after}, which could not be compared`,
    remedy: {
      text: 'Remove the cause that the finding names, or leave that part as it was. Or else compare it yourself, and accept the finding.',
      releases: [`${nestedCallbacks('{ 200: {} }')}\ndescription: Unchanged below.`],
    },
    traffic: {},
  },
} satisfies Rules;
