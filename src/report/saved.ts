import { InputError } from '../load/error.js';
import { isObject } from '../load/json.js';
import type { Diff } from '../rules/diff.js';

/** Checks that a value, perhaps read back from JSON, is a diff that this version can read. */
export function requireDiff(value: unknown, file?: string): Diff {
  if (!isObject(value) || !Array.isArray(value.changes) || !isObject(value.old) || !isObject(value.new)) {
    throw new InputError('not a diff saved with "specdelta diff --format json"', { file });
  }
  if (value.formatVersion !== 1) {
    throw new InputError(`the diff has format version ${value.formatVersion}, and this specdelta reads version 1`, {
      file,
    });
  }
  return { endpoints: {}, sunsets: [], ...value } as unknown as Diff;
}
