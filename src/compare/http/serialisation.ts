import type { Serialisation } from '../../model/types.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { Kind, type Kinds } from '../../schema/kinds.js';
import type { Schema } from '../../schema/schema.js';
import { type Both, both } from '../../support/both.js';
import type { Edit } from '../fact.js';
import { kindsOf } from '../schemas/naming/describe-schema.js';

const SCALARS = Kind.string | Kind.number | Kind.boolean;

/** An edit if `style`, `explode`, `content` or `allowReserved` changed so that some value has other bytes. */
export function compareSerialisation(ways: Both<Serialisation>, schemas: Both<Schema>): Edit[] {
  const [old, next] = ways;
  const edits: Edit[] = [];
  if (old.allowReserved !== next.allowReserved) edits.push(flagEdit('allowReserved', next.allowReserved));
  if (describe(old) === describe(next)) return edits;
  const kinds = kindsOf(alternativesOf(schemas[0])) & kindsOf(alternativesOf(schemas[1]));
  const differsInside = old.inner && next.inner && old.inner !== next.inner;
  if (
    differsInside ||
    [SCALARS, Kind.array, Kind.object].some((kind) => kinds & kind && bytesOf(old, kind) !== bytesOf(next, kind))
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

export function flagEdit(keyword: string, isOn: boolean): Edit {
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
  const isPrefixed = style === 'label' || style === 'matrix';
  if (mediaType) return mediaType === 'text/plain' && kind === SCALARS ? 'plain' : mediaType;
  if (kind === SCALARS) return isPrefixed ? style : 'plain';
  if (style === 'deepObject' || (style === 'simple' && kind === Kind.array)) return style;
  const family = style === 'cookie' || (explode && style.endsWith('Delimited')) ? 'form' : style;
  return `${family} ${explode}`;
}
