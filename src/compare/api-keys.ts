import { uniqueBy } from '../load/collections.js';
import { parameterKey } from '../model/messages.js';
import type { Operation } from '../model/operation.js';
import type { Credential, Parameter, Security } from '../model/types.js';
import { type Both, both } from './schemas/pair.js';

/** An API key is the same bytes whether a security scheme describes it or a required parameter does. */
export function isKeyFor(parameter: Parameter, { key }: Credential): boolean {
  return parameter.required && key !== undefined && parameterKey(key) === parameterKey(parameter);
}

/** Each version's requirement, with the API keys that it demands as parameters. */
export function securityWithKeys(operations: Both<Operation>): Both<Security> {
  const keys = uniqueBy(
    operations.flatMap(({ security }) => security.options.flat()).filter(({ key }) => key),
    ({ identity }) => identity,
  );
  return both(operations, (operation) => {
    const isMissing = (option: Credential[], key: Credential): boolean =>
      !option.some(({ identity }) => identity === key.identity) &&
      operation.messages.parameters.some((parameter) => isKeyFor(parameter, key));
    const { at, options } = operation.security;
    const keysBeside = (option: Credential[]): Credential[] =>
      keys.filter((key) => isMissing(option, key)).map((key) => ({ ...key, scopes: [] }));
    return { at, options: options.map((option) => [...option, ...keysBeside(option)]) };
  });
}

/** Each version's parameters, without those that the other version has only as an API key. */
export function parametersBesideKeys(operations: Both<Operation>): Both<Parameter[]> {
  return both([0, 1] as const, (index) => {
    const { security, messages } = operations[index ? 0 : 1];
    const credentials = security.options.flat();
    return operations[index].messages.parameters.filter(
      (parameter) =>
        !credentials.some((credential) => isKeyFor(parameter, credential)) ||
        messages.parameters.some((other) => parameterKey(other) === parameterKey(parameter)),
    );
  });
}
