import { alternativesOf } from '../../schema/alternatives.js';
import { type Schema, schemaOf } from '../../schema/schema.js';
import { claimOf } from '../../schema/solve/formula.js';
import type { Solver } from '../../schema/solve/solver.js';
import type { Both } from '../../support/both.js';
import { compact } from '../../support/collections.js';
import { isExact, isObject, type Json } from '../../support/json.js';
import { isForm, isJson } from '../media-type.js';
import { parameterKey } from '../messages.js';
import type { Operation } from '../operation.js';
import { isKeyAmong } from '../security.js';
import { asText, type Pair, percentEncode, toPairs, toSegment } from '../serialise.js';
import type { Credential, Media, Parameter } from '../types.js';
import type { Sample } from './sample.js';

/** What a sample request must show. Everything else in it is the least that is required. */
export interface Focus {
  parameters?: Both<Parameter | undefined>;
  mediaTypes?: Both<string | undefined>;
  credentials?: Both<Credential[]>;
  /** The values of that parameter, or else of the body. */
  values?: Both<Json>;
}

const DEFAULT_ORIGIN = 'https://api.example.com';
const FORM_STYLE = { style: 'form', explode: true, allowReserved: false };

/** `chosen` carries the old request's values over to the new one. */
export function sampleRequest(
  solver: Solver,
  operation: Operation,
  version: 0 | 1,
  focus: Focus,
  chosen: Map<string, Json>,
): Sample | undefined {
  const { parameters, body } = operation.messages;
  const choose = (key: string, schema: Schema, name: string | undefined, given?: Json): Json | undefined => {
    const like = given === undefined ? chosen.get(key) : given;
    const answer = solver.ask([claimOf(schema)], { name, like });
    if (answer.is !== 'found' || !isExact(answer.value)) return undefined;
    chosen.set(key, answer.value);
    return answer.value;
  };
  const focused = focus.parameters?.[version];
  const sent: [Parameter, Json][] = [];
  for (const parameter of parameters) {
    const position = operation.template.names.indexOf(parameter.name);
    const key =
      parameter === focused ? 'focus' : parameter.in === 'path' ? `path ${position}` : parameterKey(parameter);
    if (!parameter.required && parameter !== focused && !chosen.has(key)) continue;
    const given =
      parameter !== focused
        ? undefined
        : focus.values
          ? focus.values[version]
          : version
            ? undefined
            : withParts(solver, parameter.schema, parameter.name);
    const value = choose(key, parameter.schema, parameter.name, given);
    if (value === undefined) return undefined;
    sent.push([parameter, value]);
  }
  const sample = addressed(operation, sent, focus.credentials?.[version] ?? operation.security.options[0] ?? []);
  const wanted = focus.mediaTypes?.[version];
  if (!body || (!wanted && body.required === false && !chosen.has('body'))) return sample;
  const isShown = ({ type }: Media): boolean => isJson(type) || isForm(type);
  const media = body.content.find(({ type }) => type === wanted) ?? body.content.find(isShown) ?? body.content[0];
  if (!media) return sample;
  const showsEncoding = wanted && !focus.values && version === 0;
  const given = showsEncoding
    ? withParts(solver, media.schema)
    : focus.parameters
      ? undefined
      : focus.values?.[version];
  const value = choose('body', media.schema, undefined, given);
  if (value === undefined || (!isShown(media) && typeof value === 'object')) return undefined;
  const mediaType = media.type.includes('*') && isJson(media.type) ? 'application/json' : media.type;
  return compact({ ...sample, mediaType, body: value, form: isForm(media.type) ? formOf(media, value) : undefined });
}

/** A list or an object needs two parts to show how they are joined. */
function withParts(solver: Solver, schema: Schema, name?: string): Json | undefined {
  const [alternative] = alternativesOf(schema);
  const fields = alternative?.fieldNames.slice(0, 2) ?? [];
  const sized = schemaOf(fields.length ? { required: fields } : { minItems: 2, uniqueItems: true });
  const answer = solver.ask([claimOf(schema), claimOf(sized)], { name });
  return answer.is === 'found' ? answer.value : undefined;
}

function addressed(operation: Operation, sent: [Parameter, Json][], credentials: Credential[]): Sample {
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
  const [server] = operation.servers;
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

function formOf(media: Media, body: Json): Sample['form'] {
  const alternatives = alternativesOf(media.schema);
  const isFile = (schema: Schema): boolean =>
    alternativesOf(schema).some((alternative) =>
      [alternative, ...alternativesOf(alternative.item(0))].some((one) => one.all('format').includes('binary')),
    );
  return Object.entries(isObject(body) ? body : {}).flatMap(([name, value]) => {
    const isPart = media.type.startsWith('multipart/');
    if (isPart && alternatives.some((alternative) => isFile(alternative.field(name))))
      return [{ name, value: 'FILE', file: true }];
    const pairs: Pair[] =
      isPart && isObject(value)
        ? [[name, asText(value)]]
        : toPairs(name, value, media.encodings.get(name)?.serialisation ?? FORM_STYLE);
    return pairs.map(([key, text]) => ({ name: key, value: text }));
  });
}
