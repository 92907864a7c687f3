import type { RuleId } from '../compare/payloads.js';
import { COMPOSITION_RULES } from './catalogue/composition.js';
import { ENDPOINT_RULES } from './catalogue/endpoints.js';
import { FIELD_RULES } from './catalogue/fields.js';
import { MESSAGE_RULES } from './catalogue/messages.js';
import { METADATA_RULES } from './catalogue/metadata.js';
import { VALUE_RULES } from './catalogue/values.js';
import type { Rule } from './rule.js';

export const RULE_GROUPS: Record<string, Record<string, Rule>> = {
  'Endpoints, servers and security': ENDPOINT_RULES,
  'Parameters, bodies and responses': MESSAGE_RULES,
  Fields: FIELD_RULES,
  Values: VALUE_RULES,
  'Unions and conditions': COMPOSITION_RULES,
  'Lifecycle, names and documentation': METADATA_RULES,
};

/** A rule's id is the kind of fact that it judges, and the compiler checks that every kind has one. */
export const RULES: Record<RuleId, Rule> = {
  ...ENDPOINT_RULES,
  ...MESSAGE_RULES,
  ...FIELD_RULES,
  ...VALUE_RULES,
  ...COMPOSITION_RULES,
  ...METADATA_RULES,
};

export function ruleNamed(id: string): Rule | undefined {
  return Object.hasOwn(RULES, id) ? RULES[id as RuleId] : undefined;
}
