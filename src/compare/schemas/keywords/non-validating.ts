import { type Both, both } from '../../../support/both.js';
import { isDefined, split } from '../../../support/collections.js';
import { canonical, deepEqual, isObject, type Json } from '../../../support/json.js';
import { compareAnnotations, compareKey, compareLifecycle, effective, type Layers } from '../../annotations.js';
import type { Edit } from '../../fact.js';
import type { Visit } from '../graph/pair.js';

/** The keywords of a schema that validate nothing. */
export function compareNonValidating({ context, report }: Visit, layers: Both<Layers>, isRetyped = false): void {
  // A Swagger parameter is its own schema, and its notes are compared as the parameter's.
  const described = both(layers, (all) =>
    all.filter((at) => at.text('in') === undefined || at.text('in') === 'formData'),
  );
  const edits = [
    ...compareAnnotations(context, ...described),
    ...compareLifecycle(context, ...described),
    ...compareKey('default-changed', 'default', ...layers).filter((edit) => !isRetyped && isRealDefaultChange(edit)),
    ...compareXml(layers),
    ...compareExtensibleValues(layers),
  ];
  for (const edit of edits) report(edit);
}

/** `default: null` says nothing, and quoting a default to suit its type keeps its meaning. */
function isRealDefaultChange({ before = null, after = null }: Edit): boolean {
  return typeof before === 'object' || typeof after === 'object'
    ? !deepEqual(before, after)
    : String(before) !== String(after);
}

function compareXml(layers: Both<Layers>): Edit[] {
  const [old, next] = both(layers, (all) => effective(all, 'xml'));
  if (!old && !next) return [];
  // The name that an element has without `xml.name`: its field's, or its schema's.
  const [before, after] = both(layers, (all) => xmlOf(effective(all, 'xml')?.value, all[0]?.key));
  return deepEqual(before, after) ? [] : [{ kind: 'xml-changed', before, after, old, new: next, near: layers[1][0] }];
}

function xmlOf(written: Json | undefined, defaultName: string | undefined): Json {
  const { name = defaultName, namespace, prefix, attribute, wrapped, nodeType } = isObject(written) ? written : {};
  const node = nodeType ?? (attribute === true ? 'attribute' : undefined);
  const isWrapped = wrapped === true || undefined;
  const entries = Object.entries({
    name,
    namespace,
    prefix,
    nodeType: node === 'element' ? undefined : node,
    wrapped: isWrapped,
  });
  return Object.fromEntries(entries.filter((entry): entry is [string, Json] => isDefined(entry[1])));
}

function compareExtensibleValues(layers: Both<Layers>): Edit[] {
  const [old, next] = both(layers, (all) => effective(all, 'x-extensible-enum'));
  if (!Array.isArray(old?.value) || !Array.isArray(next?.value)) return [];
  const valuesOf = (list: Json[]): Json[] => list.map((item) => (isObject(item) ? (item.value ?? item) : item));
  const [before, after] = [valuesOf(old.value), valuesOf(next.value)];
  const { added, removed } = split(before, after, canonical);
  if (added.length + removed.length === 0) return [];
  const effect = { narrows: removed.length > 0, widens: added.length > 0 };
  return [
    {
      kind: enumKind(added, removed),
      before,
      after,
      details: { added, removed, extensible: true },
      effect,
      old,
      new: next,
    },
  ];
}

export function enumKind(added: Json[], removed: Json[]): Edit['kind'] {
  if (added.length && removed.length) return 'enum-changed';
  return added.length ? 'enum-value-added' : 'enum-value-removed';
}
