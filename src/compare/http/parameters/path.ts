import type { Operation } from '../../../model/operation.js';
import { variablesOf } from '../../../model/paths.js';
import type { Parameter } from '../../../model/types.js';
import { alternativesOf } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import { type Keywords, Schema, schemaOf } from '../../../schema/schema.js';
import { type Both, both, eachVersion } from '../../../support/both.js';
import { split } from '../../../support/collections.js';
import { notCompared } from '../../change-id.js';
import type { Edit } from '../../edit.js';
import { listedValues } from '../../schemas/naming/describe-schema.js';
import type { Scope } from '../../scope.js';
import type { Subject } from '../../subject.js';
import { spelledOut } from '../routes/folding.js';
import { alignedVariables, type UrlVariable } from '../routes/variables.js';
import { isPlainText } from '../text.js';

const pathParameterSubject = ({ name }: UrlVariable): Subject => ({ kind: 'parameter', in: 'path', name });

/** Pairs path parameters by position, since their names never reach the wire, and compares what the templates say of them. */
export function pathPairs(scope: Scope, lists: Both<Parameter[]>): Both<Parameter>[] {
  const { operations } = scope;
  if (!operations) return [];
  const declared = both(lists, (list) => list.filter((one) => one.in === 'path'));
  const pairs = pairVariables(operations).flatMap((variables): Both<Parameter>[] => {
    const [old, next] = eachVersion((index) => declared[index].find(({ name }) => name === variables[index].name));
    if (variables.some(({ variable }) => variable)) {
      compareWithServerVariable(scope, variables, [old, next]);
      return [];
    }
    compareNames(scope, operations, variables, [old, next]);
    comparePatterns(scope, operations, variables, [old, next]);
    if (!old && next) reportNewlyDescribed(scope, next);
    return old && next ? [[old, withValuesServedElsewhere(scope, operations[0], old, next)]] : [];
  });
  // A path parameter that the path does not mention may describe a server variable, so it is compared by name.
  const unused = eachVersion((index) =>
    declared[index].filter(({ name }) => !operations[index].template.names.includes(name)),
  );
  return [...pairs, ...split(...unused, ({ name }) => name).kept];
}

function pairVariables(operations: Both<Operation>): Both<UrlVariable>[] {
  const [old, next] = both(operations, ({ template }) => variablesOf(template));
  if (old.length === next.length) return old.map((slot, index) => [slot, next[index] as UrlVariable]);
  return alignedVariables(operations) ?? split(old, next, ({ name }) => name).kept;
}

function compareNames(
  scope: Scope,
  operations: Both<Operation>,
  variables: Both<UrlVariable>,
  [old, next]: Both<Parameter | undefined>,
): void {
  const [before, after] = both(variables, ({ name }) => name);
  if (before === after) return;
  const edit: Edit = { kind: 'path-parameter-renamed', before, after, old: old?.at, new: next?.at ?? operations[1].at };
  scope.report(pathParameterSubject(variables[0]), edit);
  // `;id=5` is the one style that writes a path parameter's name.
  if (old && next && [old, next].every(writesItsName)) {
    const effect = { narrows: true, widens: true, reshapes: true };
    scope.report(
      pathParameterSubject(variables[0]),
      { ...edit, kind: 'parameter-renamed', details: { required: true, replacement: after }, effect },
      { parameters: [old, next] },
    );
  }
}

function writesItsName({ serialisation: { style, explode }, schema }: Parameter): boolean {
  return style === 'matrix' && !(explode && alternativesOf(schema).every(({ kinds }) => kinds === Kind.object));
}

/** `/{id}` to `/{id:[0-9]+}` narrows a parameter that took any text. One with limits of its own is judged by those. */
function comparePatterns(
  scope: Scope,
  operations: Both<Operation>,
  variables: Both<UrlVariable>,
  [old, next]: Both<Parameter | undefined>,
): void {
  const [before, after] = both(variables, ({ pattern }) => pattern);
  if (!after || before === after || (!before && !(old && isPlainText(old.schema)))) return;
  const schemas = eachVersion((index) => {
    const { pattern } = variables[index];
    return new Schema(
      pattern ? { kinds: Kind.string, pattern } : { kinds: Kind.string },
      operations[index].pathItems[0],
    );
  });
  scope.compareSchemas(schemas, 'parameter', {
    subject: pathParameterSubject(variables[1]),
    isPartial: true,
    parameters: old && next && [old, next],
  });
}

function compareWithServerVariable(
  scope: Scope,
  variables: Both<UrlVariable>,
  parameters: Both<Parameter | undefined>,
): void {
  const [old, next] = eachVersion((index) => {
    const { variable } = variables[index];
    const keywords: Keywords = { kinds: Kind.string, values: variable?.values };
    return variable ? variable.values && new Schema(keywords, variable.at.get('enum')) : parameters[index]?.schema;
  });
  // A variable has no type, so a parameter that becomes one or stops being one has not changed its type.
  if (old && next)
    scope.compareSchemas([old, next], 'parameter', {
      subject: pathParameterSubject(variables[1]),
      isPartial: true,
      parameters: asBoth(parameters),
    });
  else if (!old && parameters[1]) reportNewlyDescribed(scope, parameters[1]);
  else if (next)
    scope.compareSchemas([schemaOf({ kinds: Kind.string }), next], 'parameter', {
      subject: pathParameterSubject(variables[1]),
      isPartial: true,
    });
}

function asBoth([old, next]: Both<Parameter | undefined>): Both<Parameter> | undefined {
  const parameter = old ?? next;
  return parameter && [parameter, parameter];
}

/** The old version did not describe this variable, so its limits may or may not be new. */
function reportNewlyDescribed(scope: Scope, { name, schema, written }: Parameter): void {
  if (isPlainText(schema)) return;
  const edit = notCompared(['path parameter', name], 'the old version does not say what it takes');
  scope.report(pathParameterSubject({ name }), { ...edit, new: written });
}

/** `csv` may leave the enum of `/export/{kind}` without harm if `/export/csv` now exists. */
function withValuesServedElsewhere(
  { context }: Scope,
  operation: Operation,
  old: Parameter,
  next: Parameter,
): Parameter {
  const [before, after] = context.sameSchema(old.schema, next.schema)
    ? []
    : [listedValues(old.schema), listedValues(next.schema)];
  const lost = after && before?.filter((value) => !after.includes(value));
  if (!lost?.length) return next;
  const spelt = spelledOut(operation, context.next.operations).filter(({ name }) => name === old.name);
  const values = lost.filter((value) => spelt.some(({ text }) => text === String(value)));
  return values.length
    ? { ...next, schema: new Schema({ anyOf: [next.schema, schemaOf({ values })] }, next.schema.at) }
    : next;
}
