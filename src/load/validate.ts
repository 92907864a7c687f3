import { uniqueBy } from '../support/collections.js';
import { InputError, messageOf, type Notice } from '../support/errors.js';
import { canonical, isObject, type Json, type JsonObject, setMember, toPointer } from '../support/json.js';
import type { Cursor } from './cursor.js';
import { MAX_DEPTH, TOO_DEEP } from './limits.js';
import type { Spec } from './spec.js';

/** The validator has no schema for this version, so nothing can be said either way. */
export class UnknownVersionError extends InputError {}

/** What is wrong with a description by the OpenAPI schema. The validator gets a parsed copy, and reads nothing itself. */
export async function validateSpec({ root, notices }: Spec): Promise<Notice[]> {
  const key = root.get('swagger').exists ? 'swagger' : 'openapi';
  const version = root.text(key);
  if (version === undefined) return [{ message: 'the "openapi" key is missing', location: root.location }];
  if (!/^(2\.0|3\.[01](\.\d+)?(-.*)?)$/.test(version)) {
    const reason = `OpenAPI ${version} cannot be validated: the validator knows only 2.0, 3.0 and 3.1. Comparing does not need it`;
    throw new UnknownVersionError(reason, root.get(key).location);
  }
  const { document, broken } = bundle(root, notices);
  if (broken.length) return broken;
  const { validate } = await import('@readme/openapi-parser');
  const options = { resolve: { external: false, file: false }, validate: { errors: { codeFrames: false } } };
  const result = await validate(document as unknown as Parameters<typeof validate>[0], options).catch(
    (error: unknown) => {
      throw new InputError(`the validator could not check it: ${messageOf(error)}`, { file: root.source.name });
    },
  );
  if (result.valid) return [];
  const faults = result.errors.map(({ message }) => ({ message, location: placeOf(root, message).location }));
  const unlisted = result.additionalErrors
    ? [{ message: `${result.additionalErrors} more errors are not listed` }]
    : [];
  return [...uniqueBy(faults, ({ message }) => message), ...unlisted];
}

/** One document with every reference a plain pointer into it. What other files hold is copied to where it is first used. */
function bundle(root: Cursor, notices: readonly Notice[]): { document: Json; broken: Notice[] } {
  const copied = new Map<unknown, string[]>();
  const broken: Notice[] = [];
  const copy = (at: Cursor, path: string[]): Json => {
    const { value } = at;
    if (path.length > MAX_DEPTH) throw new InputError(TOO_DEEP, at.location);
    if (Array.isArray(value)) return at.items().map((item) => copy(item, [...path, item.key]));
    if (!isObject(value)) return typeof value === 'bigint' ? Number(value) : (value ?? null);
    if (at.target && at.text('$ref') !== undefined) {
      const target = at.resolve();
      const home = target.source === root.source ? target.segments : copied.get(target.value);
      if (home) return { $ref: `#${encodeURI(toPointer(home)).replaceAll('#', '%23')}` };
      copied.set(target.value, path);
      return copy(target, path);
    }
    if (at.text('$ref') !== undefined)
      broken.push(...notices.filter(({ location }) => canonical(location) === canonical(at.location)));
    const object: JsonObject = {};
    // A `$ref` that is left is example data, and an `$id` would move the base of the pointers written above.
    const members = at
      .members()
      .filter(({ key, value }) => typeof value !== 'string' || (key !== '$ref' && key !== '$id'));
    for (const member of members) setMember(object, member.key, copy(member, [...path, member.key]));
    return object;
  };
  return { document: copy(root, []), broken };
}

/** The validator names places only inside its messages: as a JSON Pointer, as a path with no escapes, or by operationId. */
function placeOf(root: Cursor, message: string): Cursor {
  let rest = /(?:^|[`\s])(\/[a-z][\s\S]*)/.exec(message)?.[1] ?? '';
  let at = root;
  for (;;) {
    const holder = at.resolve();
    const options = [...holder.members(), ...holder.items()].flatMap((child) =>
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
