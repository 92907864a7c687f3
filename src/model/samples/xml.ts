import { variantOf } from '../../schema/examples/improve.js';
import { ANY, type Schema } from '../../schema/schema.js';
import type { Solver } from '../../schema/solve/solver.js';
import { isObject, type Json } from '../../support/json.js';
import { asText } from '../serialise.js';

interface XmlNode {
  name: string;
  kind: 'element' | 'attribute' | 'text' | 'none';
  /** The attribute that declares its namespace. */
  declaration: string;
  value: Json;
  children: XmlNode[];
}

/** A value as the XML that its schema's `xml` objects describe. */
export function toXml(solver: Solver, schema: Schema, value: Json): string {
  const { at } = schema.core;
  const isComponent = /^(schemas|definitions)$/.test(at?.parent?.key ?? '');
  const root = xmlNodeOf(solver, schema, isComponent && at ? at.key : 'root', value);
  return xmlLines({ ...root, kind: 'element' }).join('\n');
}

function xmlNodeOf(solver: Solver, schema: Schema, defaultName: string, value: Json): XmlNode {
  const alternative = variantOf(solver, schema, value);
  const xml = alternative?.written('xml');
  const [local = defaultName, prefix, namespace] = ['name', 'prefix', 'namespace'].map((key) => xml?.text(key));
  const isBareList = Array.isArray(value) && !xml?.flag('wrapped');
  const written = xml?.text('nodeType') ?? (xml?.flag('attribute') ? 'attribute' : isBareList ? 'none' : 'element');
  const kind = written === 'cdata' ? 'text' : (['attribute', 'text', 'none'] as const).find((one) => one === written);
  const children = Array.isArray(value)
    ? value.map((item, index) => xmlNodeOf(solver, alternative?.item(index) ?? ANY, kind ? defaultName : local, item))
    : Object.entries(isObject(value) ? value : {}).map(([key, item]) =>
        xmlNodeOf(solver, alternative?.field(key) ?? ANY, key, item),
      );
  return {
    name: prefix ? `${prefix}:${local}` : local,
    kind: kind ?? 'element',
    declaration: namespace ? ` xmlns${prefix ? `:${prefix}` : ''}="${escapeXml(namespace)}"` : '',
    value,
    children,
  };
}

function xmlLines({ name, kind, declaration, value, children }: XmlNode): string[] {
  const text = typeof value === 'object' ? '' : escapeXml(asText(value));
  const content = children.filter((child) => child.kind !== 'attribute').flatMap(xmlLines);
  if (kind !== 'element') return typeof value === 'object' ? content : [text];
  const attributes = children
    .filter((child) => child.kind === 'attribute')
    .map(
      (child) =>
        `${child.name.includes(':') ? child.declaration : ''} ${child.name}="${escapeXml(asText(child.value))}"`,
    );
  const start = `<${name}${declaration}${attributes.join('')}>`;
  // Indenting would change a text node.
  if (content.length === 0 || children.some((child) => child.kind === 'text'))
    return [`${start}${text}${content.join('')}</${name}>`];
  return [start, ...content.map((line) => `  ${line}`), `</${name}>`];
}

function escapeXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
}
