import { compact } from '../../support/collections.js';
import { isObject, type Json } from '../../support/json.js';
import { serialisationOfField } from '../encodings.js';
import { isForm } from '../media-type.js';
import type { Operation } from '../operation.js';
import { isKeyAmong, usesAuthorization } from '../security.js';
import { type NameValue, percentEncode, toPairs, toSegment } from '../serialise.js';
import type { Credential, Parameter, Server } from '../types.js';
import type { Sample } from './sample.js';

const DEFAULT_ORIGIN = 'https://api.example.com';

type Sent = [Parameter, Json][];

/** A request's method, URL and headers. */
export function addressed(
  operation: Operation,
  all: Sent,
  credentials: Credential[],
  server: Server | undefined,
): Sample {
  const sent = all.filter(([parameter]) => !isKeyAmong(parameter, credentials));
  const secrets = (place: string): NameValue[] =>
    credentials.flatMap(({ sample }): NameValue[] => (sample?.in === place ? [[sample.name, sample.value]] : []));
  const origin = (server?.origin || DEFAULT_ORIGIN).replace(/^(\/\/|(?=[^/]*$))/, 'https://');
  // A path's key may hold a part of the query, to tell operations on one path apart.
  const [path, written] = pathOf(operation, sent).split('?');
  const query = [...encodedIn('query', sent), ...secrets('query').map(encoded)];
  const isRepeated = (pair: string): boolean => query.some((other) => other.split('=')[0] === pair.split('=')[0]);
  const pairs = [...(written?.split('&') ?? []).filter((pair) => pair && !isRepeated(pair)), ...query];
  const cookies = [...encodedIn('cookie', sent), ...secrets('cookie').map(encoded)];
  const isAuthorized = !operation.messages.authorization || credentials.some(usesAuthorization);
  const headers: NameValue[] = [
    ...sent.flatMap(([{ in: place, name, serialisation }, value]): NameValue[] =>
      place === 'header' ? [[name, toSegment(name, value, serialisation, String)]] : [],
    ),
    ...secrets('header'),
  ];
  if (!isAuthorized) headers.push(['Authorization', 'YOUR_CREDENTIALS']);
  if (cookies.length) headers.push(['Cookie', cookies.join('; ')]);
  return compact({
    method: operation.method,
    url: `${origin}${server?.base ?? ''}${path}${pairs.length ? `?${pairs.join('&')}` : ''}`,
    headers,
    parameters: all.map(([parameter, value]) => ({ in: parameter.in, name: parameter.name, value })),
    certificate: secrets('tls')[0]?.[1],
  });
}

function pathOf({ template: { names, literals } }: Operation, sent: Sent): string {
  const segments = names.map((name) => {
    const [parameter, value = null] = sent.find(([one]) => one.in === 'path' && one.name === name) ?? [];
    return parameter
      ? toSegment(name, value, parameter.serialisation, percentEncode)
      : percentEncode(name.toUpperCase());
  });
  return literals
    .map((literal, index) => literal.replaceAll(' ', '%20') + (segments[index] ?? ''))
    .join('')
    .replace(/#.*/, '');
}

/** Brackets in a name read better as they are, and servers take them so. */
function encoded([name, value]: NameValue): string {
  return `${percentEncode(name).replaceAll('%5B', '[').replaceAll('%5D', ']')}=${percentEncode(value)}`;
}

function encodedIn(place: 'query' | 'cookie', sent: Sent): string[] {
  return sent.flatMap(([{ in: own, name, serialisation, media }, value]) => {
    if (own === 'querystring' && place === 'query') {
      if (!isObject(value) || !isForm(media?.type ?? '')) return [toSegment(name, value, serialisation, percentEncode)];
      return Object.entries(value).flatMap(([key, item]) =>
        toPairs(key, item, serialisationOfField(media?.encodings.get(key), isObject(item))).map(encoded),
      );
    }
    const pairs = own === place ? toPairs(name, value, serialisation) : [];
    return pairs.map((pair) => (serialisation.style === 'cookie' ? pair.join('=') : encoded(pair)));
  });
}
