import { uniqueBy } from '../support/collections.js';
import { InputError, messageOf, type Notice } from '../support/errors.js';
import { canonical, isObject, type Json, toPointer } from '../support/json.js';
import type { Cursor } from './cursor.js';
import type { Spec } from './spec.js';
import { BundledDocument } from './validation/bundle.js';
import { checkSchemas } from './validation/schemas.js';

/** The validator has no schema for this version, so nothing can be said either way. */
export class UnknownVersionError extends InputError {}

/** What is wrong with a description by the OpenAPI schema. What could not be checked is added to `unchecked`. */
export async function validateSpec({ root, notices }: Spec, unchecked: Notice[] = []): Promise<Notice[]> {
  const key = root.get('swagger').exists ? 'swagger' : 'openapi';
  const version = root.text(key);
  if (version === undefined) return [{ message: 'the "openapi" key is missing', location: root.location }];
  if (!/^(2\.0|3\.[01](\.\d+)?(-.*)?)$/.test(version)) {
    const reason = `OpenAPI ${version} cannot be validated: the validator knows only 2.0, 3.0 and 3.1. Comparing does not need it`;
    throw new UnknownVersionError(reason, root.get(key).location);
  }
  const usesJsonSchema = version.startsWith('3.1');
  const bundle = new BundledDocument(root, usesJsonSchema);
  const unlinked = new Set(bundle.unlinked.map(({ location }) => canonical(location)));
  const broken = notices.filter(({ location }) => unlinked.has(canonical(location)));
  if (broken.length) return broken;
  const faults = await checkDocument(bundle.document, root, usesJsonSchema);
  if (!usesJsonSchema) return faults;
  const ofSchemas = await checkSchemas(bundle.schemas, root);
  unchecked.push(...ofSchemas.unchecked);
  return uniqueBy([...faults, ...bundle.references.flatMap(checkReference), ...ofSchemas.faults], canonical);
}

function checkReference(reference: Cursor): Notice[] {
  return [reference.get('summary'), reference.get('description')]
    .filter(({ exists, value }) => exists && typeof value !== 'string')
    .map(({ location }) => ({ message: `${location.pointer} must be string`, location }));
}

/** The validator gets a parsed copy, and reads nothing itself. */
async function checkDocument(document: Json, root: Cursor, usesJsonSchema: boolean): Promise<Notice[]> {
  const { validate } = await import('@readme/openapi-parser');
  // The validator asks two things that 3.1 does not: `items` for each array, and something in `paths` or `components`.
  const rules = { openapi: { 'array-without-items': usesJsonSchema ? 'warning' : 'error' } } as const;
  const options = { resolve: { external: false, file: false }, validate: { errors: { codeFrames: false }, rules } };
  const padded = usesJsonSchema ? withComponents(document) : document;
  const result = await validate(padded as unknown as Parameters<typeof validate>[0], options).catch(
    (error: unknown) => {
      throw new InputError(`the validator could not check it: ${messageOf(error)}`, { file: root.source.name });
    },
  );
  if (result.valid) return [];
  const faults = result.errors.map(({ message }) => ({ message, location: cursorNamedIn(root, message).location }));
  const unlisted = result.additionalErrors
    ? [{ message: `${result.additionalErrors} more errors are not listed` }]
    : [];
  return [...uniqueBy(faults, ({ message }) => message), ...unlisted];
}

function withComponents(document: Json): Json {
  if (!isObject(document) || !(document.paths ?? document.webhooks ?? document.components)) return document;
  const { components = {} } = document;
  return isObject(components) ? { ...document, components: { schemas: {}, ...components } } : document;
}

/** The validator names places only inside its messages: as a JSON Pointer, as a path with no escapes, or by operationId. */
function cursorNamedIn(root: Cursor, message: string): Cursor {
  let rest = /(?:^|[`\s])(\/[a-z][\s\S]*)/.exec(message)?.[1] ?? '';
  let at = root;
  for (;;) {
    const children = at.chain().flatMap((holder) => [...holder.members(), ...holder.items()]);
    const options = children.flatMap((child) =>
      [toPointer([child.key]), `/${child.key}`, child.key].map((text) => ({ child, text })),
    );
    const [next] = options
      .filter(
        ({ text }) => text.startsWith('/') && rest.startsWith(text) && /^($|[/`\s.])/.test(rest.slice(text.length)),
      )
      .sort((a, b) => b.text.length - a.text.length);
    if (!next) break;
    [at, rest] = [next.child, rest.slice(next.text.length)];
  }
  const operationId = /operationId `([^`]*)`/.exec(message)?.[1];
  const ids = root.entries('paths').flatMap((item) =>
    item
      .resolve()
      .members()
      .map((operation) => operation.get('operationId')),
  );
  return (
    (operationId && ids.findLast(({ value }) => value === operationId)) ||
    at.resolve().find(/\((.*)\)$/.exec(message)?.[1] ?? '') ||
    at
  );
}
