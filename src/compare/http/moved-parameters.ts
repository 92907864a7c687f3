import type { Operation } from '../../model/operation.js';
import { type Both, both } from '../../support/both.js';
import { lifecycleOf } from '../annotations.js';
import { carrierOfMediaTypes } from '../schemas/graph/carrier.js';
import { movedParts } from '../schemas/moves/moved-fields.js';
import { type Fields, fieldsIn } from '../schemas/moves/nested-values.js';
import { layersOfReferable, type Scope } from '../scope.js';

/** Compares the parameters that became fields of the body, and the fields that became parameters. */
export function followParametersAndBody(scope: Scope, operations: Both<Operation>): void {
  const messages = both(operations, (operation) => operation.messages);
  const namesOf = both(messages, ({ parameters }) => new Set(parameters.map(({ name }) => name)));
  for (const [version, other] of [
    [0, 1],
    [1, 0],
  ] as const) {
    const own = messages[version].parameters.filter(
      (one) => !namesOf[other].has(one.name) && !lifecycleOf(layersOfReferable(one)).deprecated,
    );
    const contents = own.length ? (messages[other].body?.content ?? []) : [];
    const media = contents.find(({ schema }) => own.some(({ name }) => fieldsIn(schema).has(name)));
    if (!media) continue;
    const ownBody = messages[version].body;
    const hasMoved = (name: string): boolean =>
      own.some((one) => one.name === name) && !ownBody?.content.some(({ schema }) => fieldsIn(schema).has(name));
    // Where both versions have a body, its other fields are compared there.
    const fields: Fields = new Map([...fieldsIn(media.schema)].filter(([name]) => !ownBody || hasMoved(name)));
    const parameters: Fields = new Map(
      own.flatMap(({ name, schema, required }) => (fields.has(name) ? [[name, { schema, isRequired: required }]] : [])),
    );
    if (parameters.size === 0) continue;
    scope.compareSchemas(
      movedParts(version ? [fields, parameters] : [parameters, fields], scope.side === 'request'),
      version ? 'parameter' : carrierOfMediaTypes([media.type, media.type]),
      { subject: { kind: 'body' }, isPartial: true, isBetweenParts: true },
    );
  }
}
