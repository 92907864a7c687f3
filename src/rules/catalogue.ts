import type { RuleId } from '../compare/payloads.js';
import { COMPOSITION_RULES } from './catalogue/composition.js';
import { ENDPOINT_RULES } from './catalogue/endpoints.js';
import { ENUM_RULES } from './catalogue/enums.js';
import { FIELD_RULES } from './catalogue/fields.js';
import { GENERATED_CODE_RULES } from './catalogue/generated-code.js';
import { MESSAGE_RULES } from './catalogue/messages.js';
import { METADATA_RULES } from './catalogue/metadata.js';
import { TYPE_RULES } from './catalogue/types.js';
import { VALUE_RULES } from './catalogue/values.js';
import { type Change, type ChangeOf, sideOf } from './change.js';
import type { Rule, Rules } from './rule.js';

export const RULE_GROUPS: Record<string, Rules> = {
  'Endpoints, servers and security': ENDPOINT_RULES,
  'Parameters, bodies and responses': MESSAGE_RULES,
  Fields: FIELD_RULES,
  Values: { ...TYPE_RULES, ...ENUM_RULES, ...VALUE_RULES },
  'Unions and conditions': COMPOSITION_RULES,
  'Lifecycle, names and documentation': METADATA_RULES,
  'Only under `--profile sdk`': GENERATED_CODE_RULES,
};

/** A rule's id is the kind of fact that it judges, and the compiler checks that every kind has one. */
const DEFINITIONS: Required<Rules> = {
  ...ENDPOINT_RULES,
  ...MESSAGE_RULES,
  ...FIELD_RULES,
  ...TYPE_RULES,
  ...ENUM_RULES,
  ...VALUE_RULES,
  ...COMPOSITION_RULES,
  ...METADATA_RULES,
  ...GENERATED_CODE_RULES,
};

export const RULES = DEFINITIONS as Record<RuleId, Rule>;

export function ruleNamed(id: string): Rule | undefined {
  return Object.hasOwn(RULES, id) ? RULES[id as RuleId] : undefined;
}

/** Whether a change troubles only clients that refuse values or fields that they do not know. */
export function bringsNewValues(change: Change): boolean {
  return sideOf(change) === 'response' && ruleNamed(change.rule)?.bringsNewValues?.(change as ChangeOf) === true;
}
