import { areWrittenAlike, asText } from '../../model/serialise.js';
import type { Serialisation } from '../../model/types.js';
import { alternativesOf, kindsIn } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import type { Schema } from '../../schema/schema.js';
import { type Both, both } from '../../support/both.js';
import { storedStyle } from '../change-id.js';
import type { Edit } from '../edit.js';

const RESERVED = /[:/?#[\]@!$&'()*+,;=%]/;

/** An edit if `style`, `explode`, `content` or `allowReserved` changed so that some value has other bytes. */
export function compareSerialisation(ways: Both<Serialisation>, schemas: Both<Schema>): Edit[] {
  const [old, next] = ways;
  const edits: Edit[] = [];
  if (old.allowReserved !== next.allowReserved && mayHoldReserved(schemas[old.allowReserved ? 0 : 1]))
    edits.push(flagEdit('allowReserved', next.allowReserved));
  if (storedStyle(old) === storedStyle(next)) return edits;
  const differsInside = old.inner && next.inner && old.inner !== next.inner;
  if (differsInside || !areWrittenAlike(ways, kindsIn(schemas[0]) & kindsIn(schemas[1]))) {
    const [before, after] = both(ways, storedStyle);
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
    ({ kinds, values }) =>
      kinds & ~(Kind.number | Kind.boolean) && (values?.some((value) => RESERVED.test(asText(value))) ?? true),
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
