import { lifecycleOf } from '../compare/annotations.js';
import type { Fact } from '../compare/fact.js';
import type { Cursor } from '../load/cursor.js';
import type { Api } from '../model/api.js';
import type { Operation } from '../model/operation.js';
import { isDate } from '../rules/lifecycle.js';
import { byText } from '../support/collections.js';
import type { Sunset } from './diff.js';

/** The removals that earlier versions announced, on operations, their parameters and the fields of named schemas. */
export function sunsetsOf(api: Api, selects: (operation: Operation) => boolean, facts: readonly Fact[]): Sunset[] {
  const isNew = new Set(facts.flatMap((fact) => (fact.kind === 'deprecated' ? [fact.new?.parent?.value] : [])));
  const found: Sunset[] = [];
  const note = (at: Cursor, describe: () => string): void => {
    if (at.raw('x-sunset') === undefined || isNew.has(at.value)) return;
    const { deprecated, sunset } = lifecycleOf([at]);
    if (deprecated && isDate(sunset)) found.push({ description: describe(), date: sunset });
  };
  for (const operation of api.operations.filter(selects)) {
    note(operation.at, () => operation.label);
    for (const written of [...operation.at.get('parameters').items(), ...operation.inherited('parameters').items()]) {
      const at = written.resolve();
      note(at, () => `parameter "${at.text('name')}" of ${operation.label}`);
    }
  }
  for (const schema of api.components('schemas')) {
    for (const field of schema.resolve().entries('properties')) note(field, () => `field "${schema.key}.${field.key}"`);
  }
  return found.sort((a, b) => byText(a.date, b.date));
}
