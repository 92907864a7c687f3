import { withoutCommands } from './escape.js';

/** YAML that means the same once `withoutCommands` has been over it. */
export async function formatYaml(data: unknown): Promise<string> {
  const text = (await import('js-yaml')).dump(data, { noRefs: true, lineWidth: -1 });
  if (withoutCommands(text) === text) return text;
  // Escapes are read only between double quotes, and js-yaml cannot be made to put keys in them.
  return (await import('yaml')).stringify(data, {
    aliasDuplicateObjects: false,
    defaultKeyType: 'QUOTE_DOUBLE',
    defaultStringType: 'QUOTE_DOUBLE',
    doubleQuotedAsJSON: true,
    lineWidth: 0,
  });
}
