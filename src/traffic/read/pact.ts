import { isObject, type Json, type JsonObject } from '../../support/json.js';
import type { Call, Message } from '../call.js';
import { fromBase64, headersOf, methodOf, objectOf, statusOf, textOf } from './values.js';

/** Version 4 gives each interaction a type, and those about messages are no HTTP calls. */
export function isHttp({ type }: JsonObject): boolean {
  return typeof type !== 'string' || !/messages$/i.test(type);
}

/** Reads an interaction of a pact of version 2, 3 or 4. */
export function readInteraction(interaction: JsonObject, consumer = ''): Call | undefined {
  const [request, response] = [objectOf(interaction.request), objectOf(interaction.response)];
  const [method, target] = [methodOf(request.method), textOf(request.path)];
  if (!method || target === undefined) return undefined;
  const [path = '', inlineQuery = ''] = target.split(/\?(.*)/s);
  const isWrapped = interaction.type !== undefined;
  // Consumers leave credentials out of a pact, and providers add them as they verify it.
  const sent = messageOf(request, 'all-but-credentials', isWrapped);
  // A pact can name a media type and leave the body open.
  const mayHaveBody = sent.headers.has('content-type') && request.body === undefined && !/^(GET|HEAD)$/.test(method);
  return {
    method,
    path: path.startsWith('/') ? path : `/${path}`,
    query: queryOf(request.query) || inlineQuery,
    status: statusOf(response.status) ?? 200,
    count: 1,
    consumer,
    request: sent.body === null && mayHaveBody ? { ...sent, body: undefined } : sent,
    response: messageOf(response, 'all', isWrapped),
    examples: partsWithRules(objectOf(request.matchingRules)),
  };
}

function queryOf(query: Json | undefined): string {
  if (!isObject(query)) return textOf(query) ?? '';
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, typeof value === 'object' ? '' : String(value)]),
  );
  return new URLSearchParams(pairs).toString();
}

function messageOf({ headers: written, body }: JsonObject, lists: Message['lists'], isWrapped: boolean): Message {
  const headers = headersOf(written);
  const { content, contentType, encoded } =
    isWrapped && isObject(body) && 'content' in body ? body : ({ content: body } as JsonObject);
  if (content === undefined || content === null || content === '') return { headers, lists, body: null };
  if (typeof contentType === 'string' && !headers.has('content-type')) headers.set('content-type', contentType);
  if (typeof content !== 'string') return { headers, lists, body: JSON.stringify(content) };
  const isBase64 = encoded === true || textOf(encoded)?.toLowerCase() === 'base64';
  return { headers, lists, body: isBase64 ? fromBase64(content) : content };
}

/** Version 2 keys its rules by paths such as `$.body.id`; later ones group them by part. */
function partsWithRules(rules: JsonObject): Set<string> {
  const keys = Object.keys(rules).filter((key) => Object.keys(objectOf(rules[key])).length > 0);
  return new Set(keys.flatMap((key) => /^(?:\$\.)?(body|query|header|path)/.exec(key)?.[1] ?? []));
}
