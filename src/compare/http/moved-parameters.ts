import type { Operation } from '../../model/operation.js';
import type { Parameter } from '../../model/types.js';
import { kindsIn } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import { type Both, both } from '../../support/both.js';
import { split } from '../../support/collections.js';
import { soleMatches } from '../../support/unique-pairs.js';
import { lifecycleOf } from '../annotations.js';
import { isPlural } from '../renames.js';
import { carrierOfMediaTypes } from '../schemas/graph/carrier.js';
import { movedParts } from '../schemas/moves/moved-fields.js';
import { type FieldsByName, fieldsIn } from '../schemas/moves/nested-values.js';
import { layersOfReferable, type Scope } from '../scope.js';

/** Parameters that went into the path or came out of it, and those that became a list or a single value: `id` and `ids`. */
export function findMovedParameters(lists: Both<Parameter[]>, unpaired: Both<Parameter[]>): Both<Parameter>[] {
  if (unpaired.every(({ length }) => length === 0)) return [];
  const inPath = both(lists, (all) => all.filter((one) => one.in === 'path'));
  const { removed, added } = split(...inPath, ({ name }) => name);
  const isList = ({ schema }: Parameter): boolean => kindsIn(schema) === Kind.array;
  return soleMatches(
    [
      [...unpaired[0].filter(isInUse), ...removed],
      [...unpaired[1], ...added],
    ],
    ([old, next]) => {
      if (old.in !== next.in) return old.name === next.name;
      const [single, list] = isList(old) ? [next, old] : [old, next];
      return old.in !== 'path' && isList(list) && !isList(single) && isPlural([single.name, list.name]);
    },
  );
}

/** Clients were told to leave a deprecated parameter, so what became of it breaks no promise. */
function isInUse(parameter: Parameter): boolean {
  return !lifecycleOf(layersOfReferable(parameter)).deprecated;
}

/** Compares the parameters that became fields of the body, and the fields that became parameters. */
export function followParametersAndBody(scope: Scope, operations: Both<Operation>): void {
  const messages = both(operations, (operation) => operation.messages);
  const namesOf = both(messages, ({ parameters }) => new Set(parameters.map(({ name }) => name)));
  for (const [version, other] of [
    [0, 1],
    [1, 0],
  ] as const) {
    const own = messages[version].parameters.filter((one) => !namesOf[other].has(one.name) && isInUse(one));
    const contents = own.length ? (messages[other].body?.content ?? []) : [];
    const media = contents.find(({ schema }) => own.some(({ name }) => fieldsIn(schema).has(name)));
    if (!media) continue;
    const ownBody = messages[version].body;
    const hasMoved = (name: string): boolean =>
      own.some((one) => one.name === name) && !ownBody?.content.some(({ schema }) => fieldsIn(schema).has(name));
    // Where both versions have a body, its other fields are compared there.
    const fields: FieldsByName = new Map([...fieldsIn(media.schema)].filter(([name]) => !ownBody || hasMoved(name)));
    const parameters: FieldsByName = new Map(
      own.flatMap(({ name, schema, required }) => (fields.has(name) ? [[name, { schema, isRequired: required }]] : [])),
    );
    if (parameters.size === 0) continue;
    const parameterCarrier = own.every((one) => !fields.has(one.name) || one.media) ? 'json' : 'parameter';
    scope.compareSchemas(
      movedParts(version ? [fields, parameters] : [parameters, fields], scope.side === 'request'),
      version ? parameterCarrier : carrierOfMediaTypes([media.type, media.type]),
      { subject: { kind: 'body' }, isPartial: true, isBetweenParts: true },
    );
  }
}
