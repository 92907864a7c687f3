import type { Parameter } from '../../model/types.js';
import { Kind } from '../../schema/kinds.js';
import { Schema } from '../../schema/schema.js';
import { type Both, both } from '../../support/both.js';
import type { Edit } from '../fact.js';
import type { Scope } from '../scope.js';

/** Pairs path parameters by position, since their names never reach the wire, and compares what the templates say of them. */
export function pathPairs(scope: Scope, lists: Both<Parameter[]>): Both<Parameter>[] {
  const { operations } = scope;
  if (!operations) return [];
  const names = both(operations, (operation) => operation.template.names);
  const isRealigned = names[0].length !== names[1].length;
  return names[0].flatMap((name, position) => {
    const newName = isRealigned ? name : names[1][position];
    const [old, next] = both([0, 1] as const, (index) =>
      lists[index].find((one) => one.in === 'path' && one.name === (index ? newName : name)),
    );
    if (name !== newName) {
      const edit: Edit = {
        kind: 'path-parameter-renamed',
        before: name,
        after: newName,
        old: old?.at,
        new: next?.at ?? operations[1].at,
      };
      scope.report({ kind: 'parameter', in: 'path', name }, edit);
    }
    const patterns = both(operations, ({ template }) => template.patterns[position]);
    if (!isRealigned && patterns.every(Boolean) && patterns[0] !== patterns[1]) {
      const schemas = both(
        [0, 1] as const,
        (index) => new Schema({ kinds: Kind.string, pattern: patterns[index] }, operations[index].pathItems[0]),
      );
      scope.compareSchemas(schemas, 'parameter', {
        subject: { kind: 'parameter', in: 'path', name: newName },
        isPartial: true,
        parameters: old && next && [old, next],
      });
    }
    return old && next ? [[old, next] as const] : [];
  });
}
