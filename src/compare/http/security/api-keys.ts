import { isAuthorization, parameterKey } from '../../../model/messages.js';
import type { Operation } from '../../../model/operation.js';
import { isKeyAmong, keyOf, usesAuthorization } from '../../../model/security.js';
import type { Credential, Parameter, Security } from '../../../model/types.js';
import { type Both, both, eachVersion } from '../../../support/both.js';
import { uniqueBy } from '../../../support/collections.js';

/** Each version's requirement, with the credentials that it demands as parameters where a version has a scheme for them. */
export function securityWithKeys(operations: Both<Operation>): Both<Security> {
  const securities = both(operations, ({ security }) => security);
  const credentials = securities.flatMap(({ options }) => options.flat());
  const keys = uniqueBy(
    credentials.filter(({ key }) => key),
    ({ identity }) => identity,
  );
  const hasAuthorization = credentials.some(usesAuthorization);
  if (keys.length === 0 && !hasAuthorization) return securities;
  return eachVersion((index) => {
    const { messages, dialect } = operations[index];
    const demanded = keys.filter((key) => messages.parameters.some((parameter) => isKeyAmong(parameter, [key])));
    // An `Authorization` header that the old version required too is no new demand.
    const isNews =
      index === 0 || !operations[0].messages.authorization || securities[1].options.flat().some(usesAuthorization);
    const header = hasAuthorization && isNews && messages.authorization ? [keyOf(messages.authorization, dialect)] : [];
    const besides = uniqueBy(
      [...demanded.map((key) => ({ ...key, defined: [], scopes: [] })), ...header],
      ({ identity }) => identity,
    );
    if (besides.length === 0) return securities[index];
    const isSent = (option: Credential[], key: Credential): boolean =>
      option.some((one) => one.identity === key.identity || (usesAuthorization(one) && usesAuthorization(key)));
    const options = securities[index].options.map((option) => [
      ...option,
      ...besides.filter((key) => !isSent(option, key)),
    ]);
    return { ...securities[index], options };
  });
}

/** Each version's parameters, without those that the other version has only as a security scheme. */
export function parametersBesideKeys([old, next]: Both<Operation>): Both<Parameter[]> {
  const kept = (own: Operation, other: Operation): Parameter[] => {
    const credentials = other.security.options.flat();
    const isCredential = (parameter: Parameter): boolean =>
      isKeyAmong(parameter, credentials) ||
      (parameter.required && isAuthorization(parameter) && credentials.some(usesAuthorization));
    return own.messages.parameters.filter(
      (parameter) =>
        !isCredential(parameter) ||
        other.messages.parameters.some((one) => parameterKey(one) === parameterKey(parameter)),
    );
  };
  return [kept(old, next), kept(next, old)];
}

/** An `Authorization` header that is newly demanded where neither version has a scheme that could stand for it. */
export function newBareAuthorization(operations: Both<Operation>): Parameter | undefined {
  const [before, after] = both(operations, ({ messages }) => messages.authorization);
  const hasScheme = (): boolean => operations.some(({ security }) => security.options.flat().some(usesAuthorization));
  return after && !before && !hasScheme() ? after : undefined;
}
