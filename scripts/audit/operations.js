import { isObject } from './place.js';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
/** OpenAPI 3 ignores headers of these names. */
const RESERVED_HEADER = /^(accept|content-type|authorization)$/i;
const CARRIERS = [
  [/json|^\*\/\*/i, 'body'],
  [/x-www-form-urlencoded|multipart\/form-data/i, 'form'],
  [/xml/i, 'xml'],
];

export const carrierOf = (mediaType) => CARRIERS.find(([pattern]) => pattern.test(mediaType))?.[1];
export const operationsIn = (item) => METHODS.map((method) => item.get(method)).filter(({ value }) => isObject(value));
export const identityOf = ({ in: where, name }) => `${where} ${where === 'header' ? String(name).toLowerCase() : name}`;

/** The policy lets these go with a warning or less, so a break in them proves nothing. */
export function isExempt({ value }) {
  return Boolean(value?.deprecated) || ['draft', 'alpha'].includes(value?.['x-stability-level']);
}

/** The operations under `paths` or `webhooks`, each with the parameters that apply to it. */
export function operationsOf(root, section = 'paths') {
  const items = root.children(section).filter(({ key }) => !key.startsWith('x-'));
  return items.flatMap((item) =>
    operationsIn(item)
      .filter((at) => !isExempt(at))
      .map((at) => ({ at, item, parameters: parametersOf(item, at) })),
  );
}

function parametersOf(item, operation) {
  const written = [...item.children('parameters'), ...operation.children('parameters')].map((at) => at.resolve());
  const byIdentity = new Map(written.filter(({ value }) => isObject(value)).map((at) => [identityOf(at.value), at]));
  return [...byIdentity.values()].filter(
    (at) => !isExempt(at) && !(at.value.in === 'header' && RESERVED_HEADER.test(at.value.name)),
  );
}

export function responsesOf({ at }) {
  return at
    .children('responses')
    .filter(({ key }) => !key.startsWith('x-'))
    .map((response) => response.resolve());
}

export function headersOf(operation) {
  return responsesOf(operation)
    .flatMap((response) => response.children('headers').filter(({ key }) => !RESERVED_HEADER.test(key)))
    .filter((header) => isObject(header.resolve().value) && !isExempt(header.resolve()));
}

/** Every value that travels: its schema, what carries it, and whether the client sends it. */
export function messagesOf(root) {
  const of = (section, isCaller) =>
    operationsOf(root, section).flatMap((operation) => [
      ...requestParts(operation).map((part) => ({ ...part, isSent: isCaller })),
      ...responseParts(operation).map((part) => ({ ...part, isSent: !isCaller })),
    ]);
  return [...of('paths', true), ...of('webhooks', false)].filter(({ at, carrier }) => carrier && isObject(at.value));
}

function requestParts({ at, parameters }) {
  const carriers = { body: 'body', formData: 'form', header: 'header' };
  return [
    ...parameters.map((one) => ({ at: schemaIn(one), carrier: carriers[one.value.in] ?? 'parameter' })),
    ...contentOf(at.get('requestBody').resolve()),
  ];
}

function responseParts(operation) {
  return [
    ...responsesOf(operation).flatMap((one) => [...contentOf(one), { at: one.get('schema'), carrier: 'body' }]),
    ...headersOf(operation).map((header) => ({ at: schemaIn(header.resolve()), carrier: 'header' })),
  ];
}

/** In Swagger 2.0, a parameter or header is its own schema. */
export function schemaIn(parameter) {
  return parameter.document.swagger && !parameter.value.schema ? parameter : parameter.get('schema');
}

function contentOf(message) {
  return message.children('content').map((media) => ({ at: media.get('schema'), carrier: carrierOf(media.key) }));
}
