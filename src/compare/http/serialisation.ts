import { isJson } from '../../model/media-type.js';
import { asText } from '../../model/serialise.js';
import type { Serialisation } from '../../model/types.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { Kind, type Kinds } from '../../schema/kinds.js';
import type { Schema } from '../../schema/schema.js';
import { type Both, both } from '../../support/both.js';
import type { Edit } from '../fact.js';
import { kindsOf } from '../schemas/naming/describe-schema.js';

/** Numbers and booleans are the same text in JSON as anywhere else. */
const BARE = Kind.number | Kind.boolean;
const RESERVED = /[:/?#[\]@!$&'()*+,;=%]/;

/** An edit if `style`, `explode`, `content` or `allowReserved` changed so that some value has other bytes. */
export function compareSerialisation(ways: Both<Serialisation>, schemas: Both<Schema>): Edit[] {
  const [old, next] = ways;
  const edits: Edit[] = [];
  if (old.allowReserved !== next.allowReserved && mayHoldReserved(schemas[old.allowReserved ? 0 : 1]))
    edits.push(flagEdit('allowReserved', next.allowReserved));
  if (describe(old) === describe(next)) return edits;
  const kinds = kindsOf(alternativesOf(schemas[0])) & kindsOf(alternativesOf(schemas[1]));
  const differsInside = old.inner && next.inner && old.inner !== next.inner;
  if (
    differsInside ||
    [Kind.string, BARE, Kind.array, Kind.object].some(
      (kind) => kinds & kind && bytesOf(old, kind) !== bytesOf(next, kind),
    )
  ) {
    const [before, after] = both(ways, describe);
    edits.push({
      kind: 'serialization-changed',
      before,
      after,
      details: { keyword: 'style' },
      effect: { narrows: true, widens: true, reshapes: true },
    });
  }
  return edits;
}

export function compareEmptyValues([was, is]: Both<boolean | undefined>): Edit[] {
  return was === undefined || is === undefined || was === is ? [] : [flagEdit('allowEmptyValue', is)];
}

function mayHoldReserved(schema: Schema): boolean {
  return alternativesOf(schema).some(
    ({ kinds, values }) => kinds & ~BARE && (values?.some((value) => RESERVED.test(asText(value))) ?? true),
  );
}

function flagEdit(keyword: string, isOn: boolean): Edit {
  return {
    kind: 'serialization-changed',
    before: !isOn,
    after: isOn,
    details: { keyword },
    effect: { narrows: !isOn, widens: isOn },
  };
}

function describe({ style, explode, mediaType, inner }: Serialisation): string {
  return mediaType ?? `${style}${explode ? ', exploded' : ''}${inner ? ` of ${inner}` : ''}`;
}

/** A name for the bytes that a kind of value takes, equal where two styles coincide. */
function bytesOf({ style, explode, mediaType }: Serialisation, kind: Kinds): string {
  const isScalar = kind === BARE || kind === Kind.string;
  if (mediaType) return bytesUnder(mediaType, kind);
  if (isScalar) return style === 'label' || style === 'matrix' ? style : 'plain';
  if (style === 'deepObject') return style;
  if (style === 'simple' && (kind === Kind.array || !explode)) return 'commas';
  if (!explode && (style === 'form' || style === 'cookie')) return 'commas';
  return `${explode && style.endsWith('Delimited') ? 'form' : style} ${explode}`;
}

/** A parameter's media type is not sent, so only the text that it makes counts. */
function bytesUnder(mediaType: string, kind: Kinds): string {
  if (/xml($|;)/.test(mediaType)) return 'xml';
  if (kind === BARE) return 'plain';
  if (kind === Kind.string) return isJson(mediaType) ? 'json' : 'plain';
  return isJson(mediaType) || mediaType.startsWith('text/plain') ? 'json' : mediaType;
}
