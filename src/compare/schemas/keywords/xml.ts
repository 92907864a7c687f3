import type { Cursor } from '../../../load/cursor.js';
import { isLibrary } from '../../../model/api.js';
import { alternativesOf, kindsIn } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import type { Schema } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import { compact } from '../../../support/collections.js';
import { deepEqual, type Json } from '../../../support/json.js';
import { type Layers, outermostValue } from '../../annotations.js';
import type { Edit } from '../../edit.js';
import type { EdgeDraft, Pair } from '../graph/pair.js';
import type { Visit } from '../graph/visit.js';
import { componentNamed } from '../naming/component-paths.js';
import { layersOf } from '../naming/describe-schema.js';

type Names = Both<string | undefined>;

/** A root element is named after its component. If one version is inline, the name is taken to stay. */
export function rootElements(schemas: Both<Schema>): Names {
  const [before, after] = both(schemas, (schema) => {
    const name = componentNamed(schema.at) ?? componentNamed(schema.core.at);
    return kindsIn(schema) === Kind.object ? name : undefined;
  });
  return [before ?? after, after ?? before];
}

/** A field's element is named after the field, and an item's after its list. */
export function elementsAfter({ step, elements }: EdgeDraft, parent: Pair): Names | undefined {
  if (elements) return elements;
  if (step.to === 'self') return parent.elements;
  const last = step.to === 'moved' ? step.paths[1].at(-1) : step;
  if (step.to !== 'item') return last?.to === 'field' ? [last.name, last.name] : undefined;
  // A wrapper that is renamed is told once, and not again for its items.
  const xml = outermostValue(layersOf(parent.schemas[0]), 'xml');
  const name = (isWrapper(xml) ? xml?.text('name') : undefined) ?? parent.elements?.[0];
  if (name !== undefined) return [name, name];
  return rootElements(both(parent.schemas, (schema) => alternativesOf(schema)[0]?.item(step.index) ?? schema));
}

function isWrapper(xml: Cursor | undefined): boolean {
  return xml !== undefined && (xml.flag('wrapped') || xml.text('nodeType') === 'element');
}

/** The name of a field's element or attribute. */
export function elementOf(name: string, field: Schema): string {
  return outermostValue(layersOf(field), 'xml')?.text('name') ?? name;
}

/** `xml` counts in an XML body, and in a library of components, which any body may use. */
export function compareXml({ context, pair }: Visit, layers: Both<Layers>): Edit[] {
  if (pair.carrier !== 'xml' && !isLibrary(context.apis)) return [];
  const [old, next] = both(layers, (all) => outermostValue(all, 'xml'));
  const names = pair.elements ?? both(layers, ([outermost]) => outermost?.key);
  if (!old && !next && (!pair.elements || names[0] === names[1])) return [];
  // A value that became a list, or stopped being one, is told as that.
  const isList = pair.schemas.every((schema) => kindsIn(schema) === Kind.array);
  const [before, after] = [xmlFormOf(old, names[0], isList), xmlFormOf(next, names[1], isList)];
  return deepEqual(before, after) ? [] : [{ kind: 'xml-changed', before, after, old, new: next, near: layers[1][0] }];
}

/** What the XML Object does to the bytes, in one form for all OpenAPI versions. */
function xmlFormOf(xml: Cursor | undefined, element: string | undefined, isList: boolean): Json {
  // A list has no element of its own unless it is wrapped.
  if (isList && !isWrapper(xml)) return compact({ name: element }) as Json;
  const nodeType = xml?.text('nodeType') ?? (xml?.flag('attribute') ? 'attribute' : 'element');
  const isNamed = nodeType === 'element' || nodeType === 'attribute';
  return compact({
    name: isNamed ? (xml?.text('name') ?? element) : undefined,
    namespace: xml?.text('namespace'),
    prefix: xml?.text('prefix'),
    nodeType: nodeType === 'element' ? undefined : nodeType,
    wrapped: isList || undefined,
  }) as Json;
}
