import { schemesOf } from '../breaks/security.js';
import { identityOf, operationsIn } from '../operations.js';
import { isObject } from '../place.js';
import { refill } from './walk.js';

const STYLES = { query: 'form', cookie: 'form', path: 'simple', header: 'simple' };

const allOperations = (root) => [...root.children('paths'), ...root.children('webhooks')].flatMap(operationsIn);

function pushParametersDown(root) {
  for (const item of root.children('paths')) {
    const shared = item.children('parameters');
    const operations = operationsIn(item);
    if (shared.length === 0 || operations.length === 0) continue;
    const identity = (at) => identityOf(at.resolve().value ?? {});
    for (const [index, operation] of operations.entries()) {
      const own = operation.children('parameters');
      const inherited = shared.filter((at) => !own.map(identity).includes(identity(at))).map(({ value }) => value);
      operation.value.parameters = [
        ...own.map(({ value }) => value),
        ...(index ? structuredClone(inherited) : inherited),
      ];
    }
    delete item.value.parameters;
  }
}

function respellParameters(root) {
  const owners = [...root.children('paths'), ...allOperations(root)];
  for (const { value } of owners.flatMap((owner) => owner.children('parameters').map((at) => at.resolve()))) {
    if (value?.in === 'header') value.name = String(value.name).toUpperCase();
    if (root.document.swagger || !value?.schema) continue;
    value.style ??= STYLES[value.in];
    value.explode ??= ['form', 'cookie'].includes(value.style);
    value.required ??= value.in === 'path';
  }
}

function respellSecurity(root) {
  const { document } = root;
  const schemes = schemesOf(root).value;
  if (!isObject(schemes)) return;
  const names = Object.keys(schemes);
  const rename = (object) => {
    const nameOf = (name) => (names.includes(name) ? `scheme${names.indexOf(name)}` : name);
    return Object.fromEntries(Object.entries(object).map(([name, value]) => [nameOf(name), value]));
  };
  const withCallbacks = (operation) => {
    const items = operation.children('callbacks').flatMap((callback) => callback.resolve().children());
    return [operation, ...items.flatMap(operationsIn)];
  };
  for (const { value } of root.children('paths').flatMap(operationsIn))
    if (document.security) value.security ??= document.security;
  for (const owner of new Set([
    document,
    ...allOperations(root)
      .flatMap(withCallbacks)
      .map(({ value }) => value),
  ]))
    if (owner.security) owner.security = owner.security.map(rename).reverse();
  refill(schemes, rename(schemes));
}

export const HTTP_REWRITES = {
  'parameters moved into operations': pushParametersDown,
  'parameter defaults written out': respellParameters,
  'security renamed and moved into operations': respellSecurity,
};
