import type { Diff } from '../../diff/diff.js';
import { upgraded } from '../../diff/upgrade.js';
import { InputError } from '../../support/errors.js';
import { isObject, type Json } from '../../support/json.js';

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
  const isChange = (change: Json): boolean =>
    isObject(change) &&
    typeof change.description === 'string' &&
    Array.isArray(change.endpoints) &&
    isObject(change.subject) &&
    isObject(change.location);
  const damaged = value.changes.findIndex((change) => !isChange(change));
  if (damaged >= 0) throw new InputError(`change ${damaged} of the diff lacks fields that specdelta writes`, { file });
  return upgraded(value as unknown as Diff);
}
