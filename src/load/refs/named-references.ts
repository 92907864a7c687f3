import { groupBy } from '../../support/collections.js';
import type { Cursor } from '../cursor.js';

/** A reference that is written as a name or a URI, without `$ref`. */
export interface NamedReference {
  /** What `Cursor.asReference` gives for it. */
  at: Cursor;
  /** The component that it names outright. A name wins over a URI that is spelled the same. */
  component?: Cursor;
  /** Whether to try it as a URI. */
  mayBeUri: boolean;
  /** The component that it means if the URI leads nowhere: bundlers leave mappings to the files that they have merged. */
  fallback?: Cursor;
  /** What it names, if no `$ref` leads there too. The comparison would miss that part without it. */
  onlyPathTo?: 'subtype' | 'security scheme';
}

const FILE_EXTENSION = /\.(ya?ml|json)$/i;

/** The named references in a discriminator or in a list of security requirements. */
export function namedReferencesIn(referrer: Cursor, root: Cursor): NamedReference[] {
  return referrer.key === 'security' ? schemesIn(referrer, root) : subtypesIn(referrer, root);
}

function subtypesIn(discriminator: Cursor, root: Cursor): NamedReference[] {
  const hasVariants = discriminator.parent?.raw('oneOf') ?? discriminator.parent?.raw('anyOf');
  const documents = [root, discriminator.ancestry().at(-1) ?? root];
  const sections = documents.flatMap((top) => [top.get('components').resolve().get('schemas'), top.get('definitions')]);
  const component = (name: string): Cursor | undefined =>
    sections.map((section) => section.resolve().find(name)).find(Boolean);
  const fallback = discriminator.get('defaultMapping');
  return [...discriminator.entries('mapping'), fallback].flatMap((entry) => {
    const { value } = entry;
    if (typeof value !== 'string') return [];

    return {
      at: entry.asReference(),
      component: component(value),
      mayBeUri: /[/#:]/.test(value) || FILE_EXTENSION.test(value),
      fallback: component(schemaNamedBy(entry)),
      onlyPathTo: hasVariants && entry !== fallback ? undefined : 'subtype',
    };
  });
}

function schemesIn(requirements: Cursor, root: Cursor): NamedReference[] {
  const declared = root.get('components').resolve().get('securitySchemes').resolve();
  const allowsUris = /^3\.[2-9]/.test(root.text('openapi') ?? '');
  return requirements
    .items()
    .flatMap((requirement) => requirement.members())
    .filter(({ key, value }) => typeof value !== 'string' && declared.raw(key) === undefined)
    .filter(({ key }) => allowsUris || key.includes('#/'))
    .map((member) => ({ at: member.asReference(), mayBeUri: true, onlyPathTo: 'security scheme' }));
}

/** The schemas that extend a discriminator's owner in the same referenced file. There may be no `$ref` to them. */
export function subtypesBeside({ key, parent: base }: Cursor, root: Cursor): Cursor[] {
  const section = base?.parent;
  if (key !== 'discriminator' || !section || base.source === root.source || base.raw('oneOf') || base.raw('anyOf'))
    return [];
  const extensions = section.members().flatMap((subtype) =>
    subtype
      .get('allOf')
      .items()
      .map((member) => ({ subtype, parent: member.text('$ref')?.split('/').at(-1) })),
  );
  const byParent = groupBy(extensions, ({ parent }) => parent);
  const family = new Map([[base.key, base]]);
  for (const name of family.keys())
    for (const { subtype } of byParent.get(name) ?? []) family.set(subtype.key, subtype);
  return [...family.values()].slice(1);
}

/** The last segment of a reference, without a file's extension. */
export function schemaNamedBy(target: Cursor): string {
  const text = String(target.value);
  return text.slice(Math.max(text.lastIndexOf('/'), text.lastIndexOf('#')) + 1).replace(FILE_EXTENSION, '');
}
