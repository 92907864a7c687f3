import { parameterKey } from '../../model/messages.js';
import type { Operation } from '../../model/operation.js';
import { isKeyAmong } from '../../model/security.js';
import type { Credential, Parameter, Security } from '../../model/types.js';
import { type Both, both } from '../../support/both.js';
import { uniqueBy } from '../../support/collections.js';

/** Each version's requirement, with the API keys that it demands as parameters. */
export function securityWithKeys(operations: Both<Operation>): Both<Security> {
  const keys = uniqueBy(
    operations.flatMap(({ security }) => security.options.flat()).filter(({ key }) => key),
    ({ identity }) => identity,
  );
  return both(operations, (operation) => {
    const isMissing = (option: Credential[], key: Credential): boolean =>
      !option.some(({ identity }) => identity === key.identity) &&
      operation.messages.parameters.some((parameter) => isKeyAmong(parameter, [key]));
    const { at, options } = operation.security;
    const keysBeside = (option: Credential[]): Credential[] =>
      keys.filter((key) => isMissing(option, key)).map((key) => ({ ...key, scopes: [] }));
    return { at, options: options.map((option) => [...option, ...keysBeside(option)]) };
  });
}

/** Each version's parameters, without those that the other version has only as an API key. */
export function parametersBesideKeys([old, next]: Both<Operation>): Both<Parameter[]> {
  const kept = (own: Operation, other: Operation): Parameter[] => {
    const credentials = other.security.options.flat();
    return own.messages.parameters.filter(
      (parameter) =>
        !isKeyAmong(parameter, credentials) ||
        other.messages.parameters.some((twin) => parameterKey(twin) === parameterKey(parameter)),
    );
  };
  return [kept(old, next), kept(next, old)];
}
