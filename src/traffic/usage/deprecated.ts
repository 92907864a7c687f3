import { lifecycleOf } from '../../compare/annotations.js';
import type { Operation } from '../../model/operation.js';
import { compact } from '../../support/collections.js';
import { ranked, totalOf } from '../clients.js';
import { nameOfParameter } from './misfits.js';
import { BODY, keyOfParameter, keyOfResponse } from './outline.js';
import type { Place } from './place.js';
import type { DeprecatedUse, Use } from './summary.js';

export function useOf({ label }: Operation, { calls, lastCall }: Place): Use {
  const clients = ranked(calls);
  return compact({ endpoint: label, calls: totalOf(clients), lastCall, clients });
}

/** What is deprecated in an operation and was still used. */
export function deprecatedIn(operation: Operation, root: Place): DeprecatedUse[] {
  const found: DeprecatedUse[] = [];
  const note = (place: Place | undefined, what: string): void => {
    if (!place?.calls.size) return;
    const { deprecated, sunset } = lifecycleOf(place.outline.declared.layers);
    if (deprecated) found.push(compact({ ...useOf(operation, place), what, sunset }));
  };
  const noteFields = (place: Place | undefined, noun: string, path: string): void => {
    if (!place?.calls.size) return;
    for (const [name, field] of [...place.fields, ['*', place.others] as const]) {
      const below = path ? `${path}.${name}` : name;
      note(field, `${noun} "${below}"`);
      noteFields(field, noun, below);
    }
    noteFields(place.items, noun, `${path}[]`);
  };
  const { parameters, body, responses } = operation.messages;
  note(root, 'endpoint');
  for (const parameter of parameters) {
    const place = root.field(keyOfParameter(parameter, operation));
    note(place, nameOfParameter(parameter));
    noteFields(place, `${parameter.in} parameter`, parameter.name);
  }
  for (const { type } of body?.content ?? []) noteFields(root.field(BODY)?.field(type), 'request field', '');
  for (const { status, headers, content } of responses) {
    const place = root.field(keyOfResponse(status));
    for (const header of headers)
      note(place?.field(keyOfParameter(header, operation)), `response ${nameOfParameter(header)}`);
    for (const { type } of content) noteFields(place?.field(type), 'response field', '');
  }
  return found;
}
