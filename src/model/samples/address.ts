import { compact } from '../../support/collections.js';
import { isObject, type Json } from '../../support/json.js';
import { isForm } from '../../support/media-type.js';
import { serialisationOfField } from '../encodings.js';
import type { Operation } from '../operation.js';
import { isKeyAmong, usesAuthorization } from '../security.js';
import { type NameValue, percentEncode, toPairs, toSegment } from '../serialise.js';
import type { Credential, Parameter } from '../types.js';
import type { Sample } from './sample.js';

export type ParameterValues = [Parameter, Json][];

/** A request's method, URL and headers. */
export function requestHead(
  operation: Operation,
  all: ParameterValues,
  credentials: Credential[],
  baseUrl: string,
): Sample {
  const sent = all.filter(([parameter]) => !isKeyAmong(parameter, credentials));
  const secrets = (place: string): NameValue[] =>
    lastOfEachName(
      credentials.flatMap(({ sample }): NameValue[] => (sample?.in === place ? [[sample.name, sample.value]] : [])),
    );
  // A path's key may hold a part of the query, to tell operations on one path apart.
  const [path, written] = filledPath(operation, sent).split('?');
  const query = [...encodedIn('query', sent), ...secrets('query').map(encodePair)];
  const isRepeated = (pair: string): boolean => query.some((other) => other.split('=')[0] === pair.split('=')[0]);
  const pairs = [...(written?.split('&') ?? []).filter((pair) => pair && !isRepeated(pair)), ...query];
  const cookies = [...encodedIn('cookie', sent), ...secrets('cookie').map(encodePair)];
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
    url: `${baseUrl}${path}${pairs.length ? `?${pairs.join('&')}` : ''}`,
    headers: lastOfEachName(headers),
    parameters: all.map(([parameter, value]) => ({ in: parameter.in, name: parameter.name, value })),
    certificate: secrets('tls')[0]?.[1],
  });
}

/** Two OAuth2 schemes, or a scheme and a parameter, may both describe one header. */
function lastOfEachName(pairs: NameValue[]): NameValue[] {
  return [...new Map(pairs.map((pair) => [pair[0].toLowerCase(), pair])).values()];
}

function filledPath({ template: { names, literals } }: Operation, sent: ParameterValues): string {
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
function encodePair([name, value]: NameValue): string {
  return `${percentEncode(name).replaceAll('%5B', '[').replaceAll('%5D', ']')}=${percentEncode(value)}`;
}

function encodedIn(place: 'query' | 'cookie', sent: ParameterValues): string[] {
  return sent.flatMap(([{ in: own, name, serialisation, media }, value]) => {
    if (own === 'querystring' && place === 'query') {
      if (!isObject(value) || !isForm(media?.type ?? '')) return [toSegment(name, value, serialisation, percentEncode)];
      return Object.entries(value).flatMap(([key, item]) =>
        toPairs(key, item, serialisationOfField(media?.encodings.get(key), isObject(item))).map(encodePair),
      );
    }
    const pairs = own === place ? toPairs(name, value, serialisation) : [];
    return pairs.map((pair) => (serialisation.style === 'cookie' ? pair.join('=') : encodePair(pair)));
  });
}
