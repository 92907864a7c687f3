import type { Json, JsonObject } from '../../support/json.js';
import { addressOf, type Call, type FormField, type Message, type RecordedBody } from '../call.js';
import { asObject, asString, dayOf, fromBase64, headersOf, httpMethodOf, parseQuietly, statusOf } from './values.js';

/** Chrome's and Edge's developer tools leave out `Authorization` and `Cookie` unless told otherwise. */
export function dropsCredentials(creator: Json | undefined): boolean {
  return asObject(creator).name === 'WebInspector';
}

export function readHarEntry(entry: JsonObject, mayLackCredentials: boolean): Call | undefined {
  const [request, response] = [asObject(entry.request), asObject(entry.response)];
  const [method, url] = [httpMethodOf(request.method), asString(request.url) ?? ''];
  // A page's `data:` and `blob:` URLs are calls to no host.
  const address = /^(data|blob|about):/.test(url) ? { scheme: 'data', path: '/' } : addressOf(url);
  if (!method || !address) return undefined;
  const status = statusOf(response.status) ?? 0;
  const [content, postData] = [asObject(response.content), asObject(request.postData)];
  const headers = headersWith(request.headers, postData);
  // The browser adds cookies and more as it sends a request, so one that was never sent has only some of its headers.
  const isListed = status > 0 && Array.isArray(request.headers) && request.headers.length > 0;
  const cookies = namesAndValues(request.cookies).map((pair) => pair.join('='));
  if (cookies.length && !headers.has('cookie')) headers.set('cookie', cookies.join('; '));
  const lists: Message['lists'] = !isListed ? 'some' : mayLackCredentials ? 'all-but-credentials' : 'all';
  return {
    method,
    ...address,
    query: address.query || new URLSearchParams(namesAndValues(request.queryString)).toString(),
    status,
    count: 1,
    day: dayOf(entry.startedDateTime),
    userAgent: headers.get('user-agent'),
    request: {
      headers,
      lists,
      body: contentOf(postData) ?? postedFields(postData) ?? noBody(method, request, headers),
    },
    response: { headers: headersWith(response.headers, content), lists: 'some', body: contentOf(content) },
  };
}

function headersWith(written: Json | undefined, { mimeType }: JsonObject): Map<string, string> {
  const headers = headersOf(written);
  if (typeof mimeType === 'string' && mimeType.includes('/') && !headers.has('content-type'))
    headers.set('content-type', mimeType);
  return headers;
}

function namesAndValues(list: Json | undefined): [string, string][] {
  const entries = Array.isArray(list) ? list.map(asObject) : [];
  return entries.map(({ name, value }) => [asString(name) ?? '', asString(value) ?? '']);
}

function contentOf({ text, encoding, _encoding }: JsonObject): RecordedBody | undefined {
  if (typeof text !== 'string' || !text) return undefined;
  if ((encoding ?? _encoding) === 'base64') return fromBase64(text);
  // The standard gives a request no `encoding`, so some tools encode one without saying so.
  return /^(ey|W3)[\w+/]+=*$/.test(text) && parseQuietly(fromBase64(text)) ? fromBase64(text) : text;
}

function postedFields({ params, mimeType }: JsonObject): RecordedBody | undefined {
  if (!Array.isArray(params) || params.length === 0) return undefined;
  const fields = params
    .map(asObject)
    .map(
      ({ name, value, fileName }): FormField => [
        asString(name) ?? '',
        asString(value) ?? '',
        Boolean(fileName) || value === undefined,
      ],
    );
  if (asString(mimeType)?.startsWith('multipart/')) return fields;
  // Chrome leaves these percent-encoded, and other tools decode them.
  const isEncoded = fields.flat().some((text) => /%[\dA-F]{2}/.test(String(text)));
  return isEncoded
    ? [...new URLSearchParams(fields.map(([name, value]) => `${name}=${value.replaceAll('&', '%26')}`).join('&'))]
    : fields;
}

/** `null` if the entry shows that no body was sent, and not just that none was kept. */
function noBody(method: string, { bodySize }: JsonObject, headers: Map<string, string>): null | undefined {
  const length = headers.get('content-length');
  if (length !== undefined) return Number(length) === 0 ? null : undefined;
  if (Number(bodySize) > 0 || headers.has('transfer-encoding')) return undefined;
  if (method === 'GET' || method === 'HEAD') return null;
  return bodySize === 0 && !headers.has('content-type') ? null : undefined;
}
