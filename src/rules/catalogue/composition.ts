import type { Fact } from '../../compare/fact.js';
import { isObject } from '../../support/json.js';
import { instead } from '../instead.js';
import { byEffect, error, isSent, type Rule, warning } from '../rule.js';
import { listOf, namesOf, quote, target, thing, transition, valuesOf } from '../words.js';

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

const conditionOf = ({ details }: Fact): string => CONDITIONS.get(details?.keyword ?? '') ?? 'variants';
const variants = (names: unknown[] = []): string => (names.length > 1 ? 'variants' : 'variant');
const TWO_VARIANTS = 'oneOf: [{ type: string, format: date }, { type: string, format: uuid }]';
const ONE_VARIANT = 'oneOf: [{ type: string, format: date }]';
const PET = 'oneOf: [{ required: [kind, type] }]\ndiscriminator: { propertyName:';

const nestedCallbacks = (responses: string, depth = 5): string =>
  depth
    ? `callbacks: { next: { /hook: { post: { ${nestedCallbacks(responses, depth - 1)} } } } }`
    : `responses: ${responses}`;

function describeDiscriminator(fact: Fact): string {
  const { added = [], removed = [], keyword } = fact.details ?? {};
  if (keyword === 'defaultMapping') return `${thing(fact)} has its default variant ${transition(fact)}`;
  if (keyword !== 'mapping') return `${thing(fact)} has the field that selects its variant ${transition(fact)}`;
  if (!added.length) return `${thing(fact)} no longer has a variant called ${valuesOf(removed)}`;
  if (!removed.length) return `${thing(fact)} now has a variant called ${valuesOf(added)}`;
  return `${thing(fact)} now calls its variant ${valuesOf(added)} instead of ${valuesOf(removed)}`;
}

function adviseDiscriminator(fact: Fact): string {
  const { added = [], removed = [], keyword } = fact.details ?? {};
  if (keyword === 'defaultMapping')
    return isSent(fact)
      ? `Always name the variant of ${target(fact)}`
      : `Read ${target(fact)} as ${fact.after} when it names no known variant`;
  if (keyword !== 'mapping') {
    if (fact.after === undefined) return `Tell the variants of ${target(fact)} apart without ${quote(fact.before)}`;
    return `${isSent(fact) ? 'Name' : 'Read'} the variant of ${target(fact)} in the field ${quote(fact.after)}`;
  }
  if (!isSent(fact)) return `Handle the new variant ${valuesOf(added, 30)} of ${target(fact)}`;
  return `Stop naming the variant of ${target(fact)} ${valuesOf(removed, 30, 'or')}${instead(fact)}`;
}

function adviseCondition(fact: Fact): string {
  const { after, details } = fact;
  if (!isSent(fact)) return `Do not count on the old ${conditionOf(fact)} of ${target(fact)}`;
  if (details?.keyword === 'dependentRequired' && isObject(after)) {
    const demands = Object.entries(after).map(([name, others]) => `${valuesOf(others)} along with ${quote(name)}`);
    return `Send ${listOf(demands, 10)} for ${target(fact)}`;
  }
  return `Check ${target(fact)} against its ${conditionOf(fact)}${after === undefined ? '' : `: ${quote(after)}`}`;
}

export const COMPOSITION_RULES = {
  'variant-added': {
    type: 'added',
    scope: 'wire',
    summary: 'A `oneOf` or `anyOf` gained a variant that takes new values. Sent: info. Received: warning.',
    example: ['response schema', ONE_VARIANT, TWO_VARIANTS],
    describe: (fact) => `${thing(fact)} has the new ${variants(fact.details?.added)} ${namesOf(fact.details?.added)}`,
    judge: (fact) => byEffect(fact, { received: 'Clients that handle only the known variants may fail.' }),
    advise: (fact) =>
      `Handle the new ${variants(fact.details?.added)} ${namesOf(fact.details?.added, 30)} of ${target(fact)}`,
  },
  'variant-removed': {
    type: 'removed',
    scope: 'wire',
    summary: 'A `oneOf` or `anyOf` lost a variant whose values no other takes. Sent: error. Received: info.',
    example: ['request schema', TWO_VARIANTS, ONE_VARIANT],
    describe: (fact) =>
      `${thing(fact)} no longer has the ${variants(fact.details?.removed)} ${namesOf(fact.details?.removed)}`,
    judge: (fact) => byEffect(fact, { sent: 'Requests of that variant are now rejected.' }),
    advise: (fact) => `Stop sending ${namesOf(fact.details?.removed, 30, 'or')} as ${target(fact)}${instead(fact)}`,
  },
  'variants-overlap': {
    type: 'modified',
    scope: 'wire',
    summary:
      'Values made of declared fields now match two variants of a `oneOf` without a discriminator, or no longer do. Newly refused and sent: error. Newly valid and received: warning. Else info.',
    example: ['request schema', 'type: integer', 'oneOf: [{ type: integer }, { type: number }]'],
    describe: (fact) =>
      `${thing(fact)} ${fact.after ? 'now refuses some values, because they match more than one variant' : 'now allows some values that used to match more than one variant'}`,
    judge: (fact) =>
      byEffect(fact, {
        sent: 'A oneOf takes only values that match exactly one variant, so servers that validate reject these.',
        received: 'Clients that demand exactly one matching variant may fail.',
      }),
    advise: (fact) =>
      isSent(fact)
        ? `Make ${target(fact)} match exactly one variant`
        : `Check how you tell the variants of ${target(fact)} apart`,
  },
  'discriminator-changed': {
    type: 'modified',
    scope: 'wire',
    summary:
      'The field or the values that select a variant changed. Another field: error. Values lost and sent: error. Values gained and received: warning. Else info.',
    example: ['request schema', `${PET} kind }`, `${PET} type }`],
    describe: describeDiscriminator,
    judge: (fact) =>
      byEffect(fact, {
        sent: 'Requests that name their variant the old way are rejected.',
        received: 'Clients may fail to tell which variant they got.',
      }),
    advise: adviseDiscriminator,
  },
  'schema-changed': {
    type: 'modified',
    scope: 'wire',
    summary:
      'The general rule, for `not`, `if`, `dependentRequired`, `dependentSchemas`, `propertyNames`, `patternProperties`, `contains` and `unevaluated*`. Values lost and sent: error. Values gained and received, or undecided: warning. Else info.',
    example: ['request schema', 'type: string', 'type: string\nnot: { const: admin }'],
    describe: (fact) => {
      const verb = fact.before === undefined ? 'gained' : fact.after === undefined ? 'lost its' : 'changed its';
      return `${thing(fact)} ${verb} ${conditionOf(fact)} (${fact.details?.keyword})`;
    },
    judge: byEffect,
    advise: adviseCondition,
  },
  'schema-impossible': {
    type: 'modified',
    scope: 'wire',
    summary: 'A received schema now contradicts itself, so it no longer says what the server sends. Error.',
    example: ['response schema', 'type: integer\nmaximum: 5', 'type: integer\nminimum: 10\nmaximum: 5'],
    describe: (fact) => `${thing(fact)} now has a schema that nothing satisfies`,
    judge: () => error('Whatever the server sends there, the description no longer promises what it did.'),
    advise: (fact) => `Test your use of ${target(fact)}, which is no longer truly described`,
  },
  'reference-broken': {
    type: 'modified',
    scope: 'wire',
    summary: 'A `$ref` now leads nowhere, so what stood there cannot be compared. Warning.',
    example: ['response schema', 'type: object', '$ref: "#/components/schemas/Missing"'],
    describe: (fact) => `${thing(fact)} now refers to ${quote(fact.after)}, which does not exist`,
    judge: () => warning('Undecided whether this breaks clients, because what it stands for is unknown.'),
    advise: (fact) => `Test your use of ${target(fact)}, which is no longer fully described`,
  },
  'not-compared': {
    type: 'modified',
    scope: 'wire',
    summary: 'A part of the description could not be compared, so a break in it would go unseen. Warning.',
    example: ['operation', nestedCallbacks('{ 200: {} }'), nestedCallbacks('{ 204: {} }')],
    describe: (fact) => `Not compared: ${fact.after}`,
    judge: ({ details }) => warning(`Undecided whether this breaks clients, because ${details?.undecided}.`),
    advise: (fact) => `Test your use of ${fact.after}, which could not be compared`,
  },
} satisfies Record<string, Rule>;
