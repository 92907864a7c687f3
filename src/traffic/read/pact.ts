import { isObject, type Json, type JsonObject } from '../../support/json.js';
import type { Call, Message } from '../call.js';
import { asObject, asString, fromBase64, headersOf, httpMethodOf, statusOf } from './values.js';

/** Version 4 gives each interaction a type, and those about messages are no HTTP calls. */
export function isHttp({ type }: JsonObject): boolean {
  return typeof type !== 'string' || !/messages$/i.test(type);
}

/** Reads an interaction of a pact of version 2, 3 or 4. */
export function readInteraction(interaction: JsonObject, consumer = ''): Call | undefined {
  const [request, response] = [asObject(interaction.request), asObject(interaction.response)];
  const [method, target] = [httpMethodOf(request.method), asString(request.path)];
  if (!method || target === undefined) return undefined;
  const [path = '', inlineQuery = ''] = target.split(/\?(.*)/s);
  const isWrapped = interaction.type !== undefined;
  // Consumers leave credentials out of a pact, and providers add them as they verify it.
  const sent = pactMessageOf(request, 'all-but-credentials', isWrapped);
  // A pact can name a media type and leave the body open.
  const mayHaveBody = sent.headers.has('content-type') && request.body === undefined && !/^(GET|HEAD)$/.test(method);
  return {
    method,
    path: path.startsWith('/') ? path : `/${path}`,
    query: pactQueryOf(request.query) || inlineQuery,
    status: statusOf(response.status) ?? 200,
    count: 1,
    consumer,
    request: sent.body === null && mayHaveBody ? { ...sent, body: undefined } : sent,
    response: pactMessageOf(response, 'all', isWrapped),
    examples: partsWithRules(asObject(request.matchingRules)),
  };
}

function pactQueryOf(query: Json | undefined): string {
  if (!isObject(query)) return asString(query) ?? '';
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, typeof value === 'object' ? '' : String(value)]),
  );
  return new URLSearchParams(pairs).toString();
}

function pactMessageOf({ headers: written, body }: JsonObject, lists: Message['lists'], isWrapped: boolean): Message {
  const headers = headersOf(written);
  const { content, contentType, encoded } =
    isWrapped && isObject(body) && 'content' in body ? body : ({ content: body } as JsonObject);
  if (content === undefined || content === null || content === '') return { headers, lists, body: null };
  if (typeof contentType === 'string' && !headers.has('content-type')) headers.set('content-type', contentType);
  if (typeof content !== 'string') return { headers, lists, body: JSON.stringify(content) };
  const isBase64 = encoded === true || asString(encoded)?.toLowerCase() === 'base64';
  return { headers, lists, body: isBase64 ? fromBase64(content) : content };
}

/** Version 2 keys its rules by paths such as `$.body.id`; later ones group them by part. */
function partsWithRules(rules: JsonObject): Set<string> {
  const keys = Object.keys(rules).filter((key) => Object.keys(asObject(rules[key])).length > 0);
  return new Set(keys.flatMap((key) => /^(?:\$\.)?(body|query|header|path)/.exec(key)?.[1] ?? []));
}
