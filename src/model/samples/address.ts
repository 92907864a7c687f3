import { compact } from '../../support/collections.js';
import { isObject, type Json } from '../../support/json.js';
import type { Operation } from '../operation.js';
import { isKeyAmong } from '../security.js';
import { type Pair, percentEncode, toPairs, toSegment } from '../serialise.js';
import type { Credential, Parameter, Server } from '../types.js';
import { FORM_STYLE } from './body.js';
import type { Sample } from './sample.js';

const DEFAULT_ORIGIN = 'https://api.example.com';

/** A request's method, URL and headers. */
export function addressed(
  operation: Operation,
  sent: [Parameter, Json][],
  credentials: Credential[],
  server: Server | undefined,
): Sample {
  const pairsIn = (place: string): Pair[] => [
    ...sent.flatMap(([parameter, value]): Pair[] => {
      const { name, serialisation } = parameter;
      if (parameter.in === 'querystring' && place === 'query')
        return toPairs(name, value, isObject(value) ? FORM_STYLE : serialisation);
      if (parameter.in !== place || isKeyAmong(parameter, credentials)) return [];
      return place === 'header'
        ? [[name, toSegment(name, value, serialisation, String)]]
        : toPairs(name, value, serialisation);
    }),
    ...credentials.flatMap(({ sample }): Pair[] => (sample?.in === place ? [[sample.name, sample.value]] : [])),
  ];
  const { names, literals } = operation.template;
  const segments = names.map((name) => {
    const [parameter, value = null] = sent.find(([one]) => one.in === 'path' && one.name === name) ?? [];
    return parameter
      ? toSegment(name, value, parameter.serialisation, percentEncode)
      : percentEncode(name.toUpperCase());
  });
  const origin = (server?.origin || DEFAULT_ORIGIN).replace(/^(\/\/|(?=[^/]*$))/, 'https://');
  const path = literals
    .map((literal, index) => literal + (segments[index] ?? ''))
    .join('')
    .replace(/#.*/, '');
  const query = pairsIn('query')
    .map((pair) => pair.map(percentEncode).join('='))
    .join('&');
  const cookies = pairsIn('cookie')
    .map((pair) => pair.map(percentEncode).join('='))
    .join('; ');
  return compact({
    method: operation.method,
    url: `${origin}${server?.base ?? ''}${path}${query && (path.includes('?') ? '&' : '?')}${query}`,
    headers: cookies ? [...pairsIn('header'), ['Cookie', cookies]] : pairsIn('header'),
    parameters: sent.map(([parameter, value]) => ({ in: parameter.in, name: parameter.name, value })),
    certificate: pairsIn('tls')[0]?.[1],
  });
}
