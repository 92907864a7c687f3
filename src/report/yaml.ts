import { unicodeEscape, withoutCommands } from './escape.js';

/** JSON leaves these as they are, and YAML refuses them or, in version 1.1, takes them for line breaks. */
const NOT_IN_YAML = /[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g;

/** YAML that means the same once `withoutCommands` has been over it. */
export async function formatYaml(data: unknown): Promise<string> {
  const text = (await import('js-yaml')).dump(data, { noRefs: true, lineWidth: -1 });
  if (withoutCommands(text) === text) return text;
  // Escapes are read only between double quotes, and js-yaml cannot be made to put keys in them.
  const quoted = (await import('yaml')).stringify(data, {
    aliasDuplicateObjects: false,
    defaultKeyType: 'QUOTE_DOUBLE',
    defaultStringType: 'QUOTE_DOUBLE',
    doubleQuotedAsJSON: true,
    lineWidth: 0,
  });
  return quoted.replace(NOT_IN_YAML, unicodeEscape);
}
