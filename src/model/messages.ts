import type { Cursor } from '../load/cursor.js';
import type { Part } from '../load/gaps.js';
import type { Side } from '../schema/read/reader.js';
import { byText, uniqueBy } from '../support/collections.js';
import { deepEqual, isObject } from '../support/json.js';
import { charsetOf, normaliseMediaType } from '../support/media-type.js';
import { readEncodings } from './encodings.js';
import { matchMisnamedParameters, type Template } from './paths.js';
import { FORM_STYLE, readSerialisation } from './serialise.js';
import { swaggerBody, swaggerContent, swaggerDownload, swaggerSerialisation } from './swagger.js';
import type { Body, Dialect, Media, Messages, Parameter, PassedOver, Response } from './types.js';

/** OpenAPI 3 says to ignore these as parameters: media types and security schemes describe them. */
export function isReservedHeader({ in: place, name }: Parameter): boolean {
  return place === 'header' && /^(accept|content-type|authorization)$/i.test(name);
}

export function isAuthorization({ in: place, name }: Pick<Parameter, 'in' | 'name'>): boolean {
  return place === 'header' && name.toLowerCase() === 'authorization';
}

/** Where an operation is written, and how to read it. */
interface WrittenOperation {
  at: Cursor;
  template: Template;
  requestSide: Side;
  responseSide: Side;
  dialect: Dialect;
  parameterLists: Cursor[];
  holderOf(key: string): Cursor;
}

/** An operation's parameters, with those of its path item, sorted by their use. */
interface ParameterLists extends Pick<Messages, 'parameters' | 'unreadable' | 'authorization'> {
  all: Parameter[];
  /** Swagger's body and form fields. */
  payload: Parameter[];
}

/** What an operation exchanges. Most edits leave its parameters alone, so those are read only when asked for. */
export class OperationMessages implements Messages {
  readonly body?: Body;
  readonly responses: Response[];
  private read?: ParameterLists;

  constructor(private readonly operation: WrittenOperation) {
    const { at, requestSide, responseSide, dialect } = operation;
    const requestBody = operation.holderOf('requestBody').find('requestBody');
    if (requestBody?.value) this.body = readBody(requestBody, requestSide, dialect);
    else if (listsPayload(operation)) this.body = swaggerBody(this.listed.payload, at, requestSide, dialect);
    this.responses = operation
      .holderOf('responses')
      .entries('responses')
      .filter(({ key }) => !key.startsWith('x-'))
      .map((response) => readResponse(response, at, responseSide, dialect));
  }

  get parameters(): Parameter[] {
    return this.listed.parameters;
  }

  get unreadable(): Cursor[] {
    return this.listed.unreadable;
  }

  get authorization(): Parameter | undefined {
    return this.listed.authorization;
  }

  get repeated(): PassedOver[] {
    return repeated(this.listed.all);
  }

  get misshapen(): PassedOver[] {
    return misshapen(this.operation);
  }

  private get listed(): ParameterLists {
    this.read ??= readLists(this.operation);
    return this.read;
  }
}

const PAYLOAD_PLACE = /^(body|formdata)$/i;

function listsPayload({ parameterLists }: WrittenOperation): boolean {
  return parameterLists.some((list) => list.items().some((one) => PAYLOAD_PLACE.test(one.resolve().text('in') ?? '')));
}

function readLists(operation: WrittenOperation): ParameterLists {
  const { requestSide, dialect } = operation;
  const written = operation.parameterLists.flatMap((list) => list.items());
  const all = written.filter((one) => !one.brokenReference).map((one) => readParameter(one, requestSide, dialect));
  const listed = withTemplateNames(uniqueBy(all, overrideKey), operation);
  const isPayload = (parameter: Parameter): boolean => PAYLOAD_PLACE.test(parameter.in);
  const isReserved = (parameter: Parameter): boolean => !dialect.isSwagger && isReservedHeader(parameter);
  for (const one of listed.filter((parameter) => isReserved(parameter) && parameter.required)) {
    if (!isAuthorization(one))
      dialect.notice(`The header parameter "${one.name}" is ignored, as OpenAPI demands`, one.at);
  }
  return {
    all,
    payload: listed.filter(isPayload),
    parameters: listed.filter((parameter) => !isPayload(parameter) && !isReserved(parameter)),
    unreadable: written.filter((parameter) => parameter.brokenReference),
    authorization: listed.find((parameter) => parameter.required && isAuthorization(parameter)),
  };
}

function overrideKey(parameter: Parameter): string {
  return parameter.in === 'body' ? 'body' : parameterKey(parameter);
}

/** A path parameter goes by the name of the variable that it stands for, even where its author misspelt that. */
function withTemplateNames(parameters: Parameter[], { template, dialect }: WrittenOperation): Parameter[] {
  const declared = parameters.filter((one) => one.in === 'path').map(({ name }) => name);
  const bound = matchMisnamedParameters(template.names, declared);
  return parameters.map((parameter) => {
    const name = parameter.in === 'path' ? bound.get(parameter.name) : undefined;
    if (name === undefined) return parameter;
    dialect.notice(`The path parameter "${parameter.name}" is read as the path's {${name}}`, parameter.at);
    return { ...parameter, name };
  });
}

function misshapen({ at, parameterLists }: WrittenOperation): PassedOver[] {
  const isFilled = ({ value }: Cursor): boolean => typeof value === 'object' && Object.keys(value ?? {}).length > 0;
  const lists = parameterLists.filter((list) => isObject(list.value) && !list.brokenReference);
  const [responses, body] = [at.get('responses'), at.get('requestBody').resolve()];
  const found: PassedOver[] = lists.map((list) => ({ at: list, part: ['parameters'], why: 'they are not a list' }));
  if (Array.isArray(responses.value)) found.push({ at: responses, part: ['responses'], why: 'they are not a map' });
  if (body.find('schema') && body.entries('content').length === 0)
    found.push({ at: body.get('schema'), part: ['body'], why: 'its schema is not under "content"' });
  return found.filter((one) => isFilled(one.at));
}

/** An operation may override its path's parameter, but one list may not name a parameter twice. */
function repeated(parameters: Parameter[]): PassedOver[] {
  return parameters.flatMap((parameter): PassedOver[] => {
    const { written, name, at } = parameter;
    const first = parameters.find(
      (one) => one.name === name && one.in === parameter.in && one.written.parent === written.parent,
    );
    const part: Part = ['parameter', name];
    if (first !== parameter && !deepEqual(first?.at.value, at.value))
      return [{ at, part, why: 'it is listed twice, and only the first counts' }];
    const [, ...others] = at.entries('content');
    return others.map((media) => ({ at: media, part, why: 'only its first media type counts' }));
  });
}

/** What makes two parameters the same one. */
export function parameterKey(parameter: Pick<Parameter, 'in' | 'name'>): string {
  if (parameter.in === 'querystring') return parameter.in;
  return `${parameter.in} ${parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name}`;
}

export function readParameter(written: Cursor, side: Side, dialect: Dialect, header?: string): Parameter {
  const at = written.resolve();
  const place = header === undefined ? (at.text('in')?.toLowerCase() ?? 'query') : 'header';
  const [media] = at.entries('content').map((one) => readMedia(one, side, dialect));
  const isSwaggerStyle = !media && !at.get('schema').exists && (dialect.isSwagger || at.get('type').exists);
  const styled = (): Parameter['serialisation'] =>
    isSwaggerStyle ? swaggerSerialisation(at, place) : readSerialisation(at, place, dialect);
  return {
    written,
    at,
    name: header ?? at.text('name') ?? '',
    in: place,
    required: place === 'path' || at.flag('required'),
    allowEmptyValue: place === 'query' || place === 'formdata' ? at.flag('allowEmptyValue') : undefined,
    serialisation: media ? { ...FORM_STYLE, mediaType: media.type } : styled(),
    // A Swagger parameter or header carries its schema keywords itself.
    schema: media?.schema ?? dialect.schema(isSwaggerStyle ? at : at.get('schema'), side),
    media,
  };
}

export function readBody(written: Cursor, side: Side, dialect: Dialect): Body {
  const at = written.resolve();
  return { written, at, required: at.flag('required'), content: readContent(at, side, dialect) };
}

type ResponseParts = Pick<Response, 'content' | 'impliedContent' | 'headers' | 'links'>;

/** Most responses are unchanged, so all but the status is read only when asked for. */
class LazyResponse implements Response {
  readonly at: Cursor;
  readonly status: string;
  private read?: ResponseParts;

  constructor(
    readonly written: Cursor,
    private readonly operation: Cursor,
    private readonly side: Side,
    private readonly dialect: Dialect,
  ) {
    this.at = written.resolve();
    this.status = written.key.replace(/^(\d)xx$/i, '$1XX');
  }

  get content(): Media[] {
    return this.parts.content;
  }

  get impliedContent(): Media[] | undefined {
    return this.parts.impliedContent;
  }

  get headers(): Parameter[] {
    return this.parts.headers;
  }

  get links(): Cursor[] {
    return this.parts.links;
  }

  private get parts(): ResponseParts {
    if (this.read) return this.read;
    const { written, at, operation, side, dialect } = this;
    const isSwaggerStyle = at.get('schema').exists && at.entries('content').length === 0;
    this.read = {
      content: isSwaggerStyle
        ? swaggerContent(at, 'produces', operation, side, dialect)
        : readContent(at, side, dialect),
      impliedContent: isSwaggerStyle ? undefined : swaggerDownload(written, operation, side, dialect),
      headers: readHeaders(at, side, dialect),
      links: at.entries('links'),
    };
    return this.read;
  }
}

export function readResponse(written: Cursor, operation: Cursor, side: Side, dialect: Dialect): Response {
  return new LazyResponse(written, operation, side, dialect);
}

function readHeaders(owner: Cursor, side: Side, dialect: Dialect): Parameter[] {
  const headers = owner.entries('headers').filter(({ key }) => key.toLowerCase() !== 'content-type');
  return headers.map((header) => readParameter(header, side, dialect, header.key));
}

/** `text/xml` and `text/XML; charset=utf-8` are one type. Such keys are sorted, so that their order in the file cannot matter. */
function readContent(owner: Cursor, side: Side, dialect: Dialect): Media[] {
  const written = owner.entries('content');
  const content = written.map((one) => readMedia(one, side, dialect));
  if (uniqueBy(content, ({ type }) => type).length === content.length) return content;
  return written.toSorted((a, b) => byText(a.key, b.key)).map((one) => readMedia(one, side, dialect));
}

function readMedia(written: Cursor, side: Side, dialect: Dialect): Media {
  const at = written.resolve();
  const type = normaliseMediaType(written.key);
  const itemSchema = at.find('itemSchema');
  return {
    at,
    type,
    charset: charsetOf(written.key),
    schema: dialect.schema(at.get('schema'), side),
    itemSchema: itemSchema && dialect.schema(itemSchema, side),
    encodings: readEncodings(at, type, dialect, (encoding) => readHeaders(encoding, side, dialect)),
  };
}
