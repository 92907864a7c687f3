import { carrierOf, headersOf, identityOf, isExempt, operationsOf, schemaIn } from '../operations.js';
import { isObject, Place, without } from '../place.js';
import { partsOf, typeOf } from '../schemas.js';
import { SECURITY } from './security.js';

/*
 * Each edit takes an operation, and lists a place and a way to make the edited document for each spot where the edit is
 * certain to break a client. These need no witness: the conditions under which they apply are the proof.
 */

const URLENCODED = 'application/x-www-form-urlencoded';
const isSuccess = ({ key }) => /^2\d\d$/.test(key);
const isRange = ({ key }) => key.includes('*');
const bodyOf = ({ at }) => at.get('requestBody').resolve();
const renamed = (parent, from, to) => parent.replacedBy({ ...without(parent.value, from), [to]: parent.value[from] });

/** A list that may hold two items, which its style must then keep apart. */
function isList(at) {
  const parts = partsOf(at).map(({ value }) => value);
  return parts.some((schema) => typeOf(schema) === 'array') && !parts.some(({ maxItems }) => maxItems < 2);
}

/** A key that a security scheme asks for may be sent already. */
function isCredential({ value, root }) {
  const schemes = [...root.children('components', 'securitySchemes'), ...root.children('securityDefinitions')];
  return schemes.some((scheme) => scheme.resolve().value?.name?.toLowerCase() === String(value.name).toLowerCase());
}

function parameterAdded(where) {
  return ({ at }) => {
    const schema = at.document.swagger ? { type: 'string' } : { schema: { type: 'string' } };
    const parameter = { name: 'planted', in: where, required: true, ...schema };
    if (where === 'cookie' && at.document.swagger) return [];
    return [[at, () => at.patchedBy({ parameters: [...(at.value.parameters ?? []), parameter] })]];
  };
}

/** An object's fields travel under their own names, so it is left alone. */
const isPlain = (at) => !partsOf(schemaIn(at)).some(({ value }) => typeOf(value) === 'object') && !isCredential(at);

/** An optional parameter that the operation lists itself, with none of the path item's to take its place. */
function parameterRemoved(where) {
  return ({ at, parameters, item }) => {
    const inherited = item.children('parameters').map((one) => identityOf(one.resolve().value ?? {}));
    return at.children('parameters').flatMap((listed) => {
      const one = parameters.find(({ value }) => value === listed.resolve().value);
      const isGone = one?.value.in === where && !one.value.required && !inherited.includes(identityOf(one.value));
      return isGone && isPlain(one) ? [[listed, () => listed.replacedBy(undefined)]] : [];
    });
  };
}

/** `change` gives the members to set, or nothing. */
function parameterEdited(where, change) {
  return ({ parameters }) =>
    parameters
      .filter((at) => at.value.in === where && isPlain(at) && change(at.value, at))
      .map((at) => [at, () => at.patchedBy(change(at.value, at))]);
}

const becameRequired = ({ required }) => !required && { required: true };
const requiredRenamed = ({ required, name }) => required && { name: `${name}V2` };
const optionalRenamed = ({ required, name }) => !required && { name: `${name}V2` };

function otherListStyle({ style = 'form', explode = style === 'form', collectionFormat }, at) {
  if (!isList(schemaIn(at))) return undefined;
  if (at.document.swagger) return { collectionFormat: collectionFormat === 'multi' ? 'csv' : 'multi' };
  return style === 'form' && { explode: !explode };
}

function mediaReplaced(message, carrier, replacement) {
  const media = message.children('content');
  const ofCarrier = media.filter(({ key }) => carrierOf(key) === carrier);
  if (media.some(isRange) || ofCarrier.length !== 1 || media.some(({ key }) => key === replacement)) return [];
  return [[ofCarrier[0], () => renamed(message.get('content'), ofCarrier[0].key, replacement)]];
}

const requiredHeaders = (operation) => headersOf(operation).filter((header) => header.resolve().value.required);

/** Whether no other path could serve the same calls: one with as many segments, where the two differ only by templates. */
function standsAlone({ at, item }) {
  const segmentsOf = ({ key }) => key.replace(/\/?([?#].*)?$/, '').split('/');
  const own = segmentsOf(item);
  const mayMeet = (other) =>
    other.length === own.length && other.every((text, index) => text === own[index] || /[{:]/.test(text + own[index]));
  const rivals = item.root
    .children('paths')
    .filter((other) => other.key !== item.key && other.resolve().value?.[at.key]);
  return !rivals.some((other) => mayMeet(segmentsOf(other)));
}

const EDITS = {
  endpoints: {
    'operation removed': (operation) =>
      standsAlone(operation) ? [[operation.at, () => operation.at.replacedBy(undefined)]] : [],
    'method changed': (operation) => {
      const { at, item } = operation;
      return standsAlone(operation) && !item.value.patch ? [[at, () => renamed(item, at.key, 'patch')]] : [];
    },
    'path changed': (operation) => {
      const { at, item } = operation;
      const moved = () => new Place(at.replacedBy(undefined)).get('paths', `/planted${item.key}`);
      const copy = { parameters: item.value.parameters ?? [], [at.key]: at.value };
      return standsAlone(operation) ? [[at, () => moved().replacedBy(copy)]] : [];
    },
    'success status changed': ({ at }) => {
      const responses = at.children('responses');
      const successes = responses.filter(isSuccess);
      if (successes.length !== 1 || responses.some(({ key }) => /^(2xx|default|203)$/i.test(key))) return [];
      return [[successes[0], () => renamed(at.get('responses'), successes[0].key, '203')]];
    },
  },
  parameters: {
    'required query parameter added': parameterAdded('query'),
    'required cookie added': parameterAdded('cookie'),
    'query parameter became required': parameterEdited('query', becameRequired),
    'required query parameter renamed': parameterEdited('query', requiredRenamed),
    'required query parameter became a cookie': parameterEdited(
      'query',
      ({ required }, at) => required && !at.document.swagger && { in: 'cookie' },
    ),
    'list written in another style': parameterEdited('query', otherListStyle),
    'path parameter became a matrix': parameterEdited(
      'path',
      ({ style, schema }) => schema && style !== 'matrix' && { style: 'matrix' },
    ),
  },
  headers: {
    'required header added': parameterAdded('header'),
    'header became required': parameterEdited('header', becameRequired),
    'required header renamed': parameterEdited('header', requiredRenamed),
    'required response header removed': (operation) =>
      requiredHeaders(operation).map((header) => [header, () => header.replacedBy(undefined)]),
    'response header became optional': (operation) =>
      requiredHeaders(operation).map((header) => [header, () => header.resolve().patchedBy({ required: false })]),
  },
  bodies: {
    'body became required': (operation) => {
      const body = bodyOf(operation);
      const isOptional = body.children('content').length > 0 && !body.value.required;
      return isOptional ? [[body, () => body.patchedBy({ required: true })]] : [];
    },
    'JSON request became CSV': (operation) => mediaReplaced(bodyOf(operation), 'body', 'text/csv'),
    'JSON response became CSV': ({ at }) =>
      at
        .children('responses')
        .filter(isSuccess)
        .flatMap((response) => mediaReplaced(response.resolve(), 'body', 'text/csv')),
  },
  removals: {
    'optional query parameter removed': parameterRemoved('query'),
    'optional header removed': parameterRemoved('header'),
    'optional query parameter renamed': parameterEdited('query', optionalRenamed),
    'optional header renamed': parameterEdited('header', optionalRenamed),
    'optional response header removed': (operation) =>
      headersOf(operation)
        .filter((header) => !header.resolve().value.required)
        .map((header) => [header, () => header.replacedBy(undefined)]),
    'request body removed': (operation) => {
      const written = operation.at.get('requestBody');
      return bodyOf(operation).children('content').length ? [[written, () => written.replacedBy(undefined)]] : [];
    },
  },
  forms: {
    'form became JSON': (operation) => mediaReplaced(bodyOf(operation), 'form', 'application/json'),
    'form became multipart': (operation) => mediaReplaced(bodyOf(operation), 'form', 'multipart/form-data'),
    'form field became required': parameterEdited('formData', becameRequired),
    'form list written in another style': (operation) => {
      const media = bodyOf(operation).get('content', URLENCODED);
      if (!isObject(media.value) || media.value.encoding) return [];
      const lists = partsOf(media.get('schema'))
        .flatMap((part) => part.children('properties'))
        .filter((field) => isList(field) && !isExempt(field) && !field.resolve().value.readOnly);
      const encoding = (field) => ({ [field.key]: { style: 'pipeDelimited', explode: false } });
      return lists.map((field) => [field, () => media.patchedBy({ encoding: encoding(field) })]);
    },
  },
  security: SECURITY,
};

/** The edits that apply to a spec's operations. */
export function httpBreaks(root) {
  const operations = operationsOf(root);
  return Object.entries(EDITS).flatMap(([area, edits]) =>
    Object.entries(edits).flatMap(([kind, spotsIn]) =>
      operations
        .flatMap((operation) => spotsIn(operation))
        .map(([at, edit]) => ({ area, kind, at, plant: () => ({ document: edit(), hasEffect: true }) })),
    ),
  );
}
