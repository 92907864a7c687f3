/** Gives a diff that an earlier release saved the fields that it lacks, so that no later code need know its age. */
import type { ValueType } from '../compare/payloads.js';
import type { Sample } from '../model/samples/sample.js';
import { ruleNamed } from '../rules/catalogue.js';
import { type Change, isRule } from '../rules/change.js';
import { partAt } from '../schema/examples/parts.js';
import { compact } from '../support/collections.js';
import { canonical, fromPointer, type Json } from '../support/json.js';
import type { Diff } from './diff.js';
import { withGroups } from './groups/groups.js';

export function upgraded(saved: Diff): Diff {
  const { endpoints = {}, sunsets = [] } = saved;
  const hasOperations = Object.keys(endpoints).length > 0;
  const changes = saved.changes.map((change) => withValues(change, hasOperations));
  // Release 0.1.0 wrote no groups.
  return {
    ...saved,
    endpoints,
    sunsets,
    changes: changes.some(({ group }) => group)
      ? changes
      : withGroups(changes.map(withoutMadeUpReplacement), { endpoints }),
  };
}

/** In the samples of 0.1.0, any value that was left stood in for a removed one. Only the old request is true. */
function withoutMadeUpReplacement(change: Change): Change {
  const { example, ...rest } = change;
  const { side, details, replacements, counterexample } = change;
  if (side !== 'request' || !details?.removed?.length || replacements || !counterexample || !example?.before.url)
    return change;
  const { name } = counterexample;
  const path = fromPointer(example.pointer ?? counterexample.pointer ?? '');
  const sentIn = ({ body, parameters }: Sample): Json | undefined =>
    (name === undefined ? body : parameters?.find((one) => one.name === name)?.value) as Json | undefined;
  const substitute = partAt(sentIn(example.after), path);
  const sentBefore = [partAt(sentIn(example.before), path.slice(0, -1))].flat().map(canonical);
  if (substitute === undefined || sentBefore.includes(canonical(substitute))) return change;
  return { ...rest, withdrawn: { endpoint: example.endpoint, request: example.before } };
}

/** Before 0.3.0, types and credentials were saved only as the texts in `before` and `after`. */
function withValues(change: Change, hasOperations: boolean): Change {
  const { before, after, rule, subject, endpoints } = change;
  const isTyped = ruleNamed(rule)?.groupsBy === 'member' || isRule(change, 'type-changed');
  const isUnused = hasOperations && endpoints.length === 0 && subject.schema !== undefined;
  return compact({
    types: isTyped ? { before: readType(before), after: readType(after) } : undefined,
    unused: isUnused || undefined,
    ...change,
    ...(!change.shown && isRule(change, 'security-changed') && readCredentials(change.before, change.after, change)),
  });
}

/** `string (uuid) or null`, `array of integer`. */
function readType(text: unknown): ValueType | undefined {
  if (typeof text !== 'string') return undefined;
  if (text === 'any type') return { names: [], isAny: true };
  const parts = text === 'nothing' || text === 'no value' ? [] : text.split(' or ');
  return {
    names: parts.map((part) => part.replace(/ .*/, '')),
    format: /\((.*?)\)/.exec(text)?.[1],
    items: /array of (\w+)/.exec(text)?.[1],
  };
}

function readCredentials(before: string[], after: string[], { severity }: Change): Partial<Change> {
  const OPEN = 'no credentials';
  const only = (own: string[], other: string[]): string[] => own.filter((one) => one !== OPEN && !other.includes(one));
  return {
    shown: {
      before: severity === 'info' && after.includes(OPEN) ? [] : only(before, after),
      after: only(after, before),
    },
    details: { remaining: only(after, []), required: before.includes(OPEN) && !after.includes(OPEN) },
  };
}
