import { lifecycleOf } from '../../compare/annotations.js';
import type { Operation } from '../../model/operation.js';
import { compact } from '../../support/collections.js';
import { busiestClients, totalCalls } from '../clients.js';
import { BODY, keyOfParameter, keyOfResponse } from './declared-names.js';
import { nameOfParameter } from './misfits.js';
import type { DeprecatedUse, EndpointUse } from './summary.js';
import type { UsageNode } from './usage-node.js';

export function endpointUseOf({ label }: Operation, { calls, lastCall }: UsageNode): EndpointUse {
  const clients = busiestClients(calls);
  return compact({ endpoint: label, calls: totalCalls(clients), lastCall, clients });
}

/** What is deprecated in an operation and was still used. */
export function deprecatedIn(operation: Operation, root: UsageNode): DeprecatedUse[] {
  const found: DeprecatedUse[] = [];
  const note = (node: UsageNode | undefined, what: string): void => {
    if (!node?.calls.size) return;
    const { deprecated, sunset } = lifecycleOf(node.names.declared.layers);
    if (deprecated) found.push(compact({ ...endpointUseOf(operation, node), what, sunset }));
  };
  const noteFields = (node: UsageNode | undefined, noun: string, path: string): void => {
    if (!node?.calls.size) return;
    for (const [name, field] of [...node.fields, ['*', node.others] as const]) {
      const below = path ? `${path}.${name}` : name;
      note(field, `${noun} "${below}"`);
      noteFields(field, noun, below);
    }
    noteFields(node.items, noun, `${path}[]`);
  };
  const { parameters, body, responses } = operation.messages;
  note(root, 'endpoint');
  for (const parameter of parameters) {
    const node = root.field(keyOfParameter(parameter, operation));
    note(node, nameOfParameter(parameter));
    noteFields(node, `${parameter.in} parameter`, parameter.name);
  }
  for (const { type } of body?.content ?? []) noteFields(root.field(BODY)?.field(type), 'request field', '');
  for (const { status, headers, content } of responses) {
    const node = root.field(keyOfResponse(status));
    for (const header of headers)
      note(node?.field(keyOfParameter(header, operation)), `response ${nameOfParameter(header)}`);
    for (const { type } of content) noteFields(node?.field(type), 'response field', '');
  }
  return found;
}
