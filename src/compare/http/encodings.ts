import {
  defaultContentTypes,
  defaultFieldTypes,
  OTHER_ITEMS,
  serialisationOfField,
  statedTypes,
} from '../../model/encodings.js';
import type { Encoding, Media, Parameter } from '../../model/types.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import { ANY, anyOf, type Schema, schemaOf } from '../../schema/schema.js';
import { type Both, both } from '../../support/both.js';
import { unique } from '../../support/collections.js';
import { covers, isMultipart, OCTET_STREAM } from '../../support/media-type.js';
import type { Edit } from '../edit.js';
import { kindsOf } from '../schemas/naming/describe-schema.js';
import type { Scope } from '../scope.js';
import { compareEmptyValues, compareSerialisation } from './serialisation.js';

/** A form or a multipart body, or a part that is one itself. */
type Form = Pick<Media, 'at' | 'type' | 'schema' | 'itemSchema' | 'encodings'>;

/** One field or part in one version. */
interface Field {
  schema: Schema;
  encoding?: Encoding;
  defaultTypes: string[];
}

/** Compares how each field or part is written, and returns each part's headers. `outer` names the part that holds them. */
export function compareEncodings(scope: Scope, forms: Both<Form>, outer = ''): Both<Parameter[]>[] {
  const headers: Both<Parameter[]>[] = [];
  for (const key of unique(forms.flatMap(({ encodings }) => [...encodings.keys()]))) {
    const isPositional = /^\[\d*\]$/.test(key);
    const [old, next] = both(forms, (form) => (isPositional ? partAt(form, key, forms) : fieldOf(form, key)));
    // A field that only one version has is told as that.
    if (!old || !next) continue;
    const name = outer && !isPositional ? `${outer}.${key}` : outer + key;
    const place = { old: old.encoding?.at, new: next.encoding?.at, near: forms[1].at };
    const edits = compareField(
      [old, next],
      forms.every(({ type }) => isMultipart(type)),
    );
    scope.report(
      { kind: 'field', name, field: name },
      edits.map((edit) => ({ ...edit, ...place })),
    );
    headers.push(both([old, next], ({ encoding }) => encoding?.headers ?? []));
    const inner = both([old, next], ({ schema, encoding }): Form => {
      return {
        at: encoding?.at ?? forms[1].at,
        type: statedTypes(encoding)?.[0] ?? '',
        schema,
        encodings: encoding?.encodings ?? new Map(),
      };
    });
    if (inner[0].type === inner[1].type) headers.push(...compareEncodings(scope, inner, name));
  }
  return headers;
}

function fieldOf({ schema, encodings }: Form, name: string): Field | undefined {
  // Each item of a list is a part of its own, so a list's fields are those of its items.
  const objects = alternativesOf(schema).flatMap((one) =>
    one.kinds === Kind.array ? alternativesOf(one.item(0)) : one,
  );
  const declaring = objects.filter((object) => object.declares(name));
  const holders = declaring.length
    ? declaring
    : objects.filter(
        (one) => !one.fieldNames.length || one.all('additionalProperties').some((rest) => !rest.isNever && !rest.isAny),
      );
  if (holders.length === 0) return undefined;
  const field = anyOf(holders.map((holder) => holder.field(name)));
  return { schema: field, encoding: encodings.get(name), defaultTypes: defaultFieldTypes(field) };
}

/** The part at one position, or all those past the positions that either version names. */
function partAt({ schema, itemSchema, encodings }: Form, key: string, forms: Both<Form>): Field {
  const lists = alternativesOf(schema).filter(({ kinds }) => kinds & Kind.array);
  const isNamed = (position: number): boolean => forms.some((form) => form.encodings.has(`[${position}]`));
  const listed = Math.max(0, ...lists.flatMap((list) => list.all('prefixItems').map(({ length }) => length)));
  const others = [...Array(listed).keys()].filter((position) => !isNamed(position));
  const positions = key === OTHER_ITEMS ? [...others, listed] : [Number(key.slice(1, -1))];
  const items = lists.flatMap((list) => positions.map((position) => list.item(position))).filter((item) => !item.isAny);
  const part = items.length ? anyOf(items) : (itemSchema ?? ANY);
  return {
    schema: part,
    encoding: encodings.get(key) ?? encodings.get(OTHER_ITEMS),
    defaultTypes: defaultContentTypes(part),
  };
}

/** A style that 3.0 ignores was meant all the same, so it may stay as it is when the version changes. */
function compareField(fields: Both<Field>, hasParts: boolean): Edit[] {
  const edits = compareWriting(fields, hasParts);
  const isMixed =
    fields.some(({ encoding }) => encoding?.ignoredStyle) && fields.some(({ encoding }) => encoding?.isStyled);
  if (!isMixed || edits.length === 0) return edits;
  const obeying = both(fields, (field): Field => {
    const { encoding } = field;
    return encoding?.ignoredStyle
      ? { ...field, encoding: { ...encoding, serialisation: encoding.ignoredStyle, isStyled: true } }
      : field;
  });
  return compareWriting(obeying, hasParts).length ? edits : [];
}

function compareWriting(fields: Both<Field>, hasParts: boolean): Edit[] {
  const kinds = both(fields, ({ schema }) => kindsOf(alternativesOf(schema)));
  const isStyled = fields.some(({ encoding }) => encoding?.isStyled);
  const hasObjects = kinds.every((all) => all & Kind.object) && !fields.some(({ schema }) => schema.isAny);
  const edits = compareEmptyValues(both(fields, ({ encoding }) => encoding?.allowEmptyValue));
  if (isStyled) edits.push(...compareStyles(fields, hasObjects));
  // In a URL-encoded form no content type is sent, and a number is the same text under each.
  const isPlain = !hasParts && kinds.every((all) => (all & ~(Kind.number | Kind.boolean)) === 0);
  return (isStyled && hasObjects) || isPlain ? edits : [...edits, ...compareContentTypes(fields)];
}

function compareStyles(fields: Both<Field>, hasObjects: boolean): Edit[] {
  const compareAs = (isObject: boolean, schemas: Both<Schema>): Edit[] =>
    compareSerialisation(
      both(fields, ({ encoding }) => serialisationOfField(encoding, isObject)),
      schemas,
    );
  const object = schemaOf({ kinds: Kind.object });
  const asWritten = compareAs(
    false,
    both(fields, ({ schema }) => schema),
  );
  const asObject = hasObjects ? compareAs(true, [object, object]) : [];
  if (asObject.length === 0) return asWritten;
  // `before` and `after` are the styles where those differ, as ids are made of them. Without a style, an object is JSON.
  return asObject.map((edit) => {
    const styles = edit.details?.keyword === 'style' && asWritten.find(({ details }) => details?.keyword === 'style');
    return styles ? { ...styles, shown: { before: [String(edit.before)], after: [String(edit.after)] } } : edit;
  });
}

function compareContentTypes(fields: Both<Field>): Edit[] {
  const stated = both(fields, ({ encoding }) => (encoding?.isStyled ? undefined : statedTypes(encoding)));
  if (!stated[0] && !stated[1]) return [];
  const [before, after] = both([0, 1] as const, (index) => stated[index] ?? fields[index].defaultTypes);
  const takes = (range: string, type: string): boolean => range === OCTET_STREAM || covers(range, type);
  const exceeds = (own: string[], other: string[]): boolean =>
    own.some((type) => !other.some((range) => takes(range, type)));
  const effect = { narrows: exceeds(before, after), widens: exceeds(after, before) };
  if (!effect.narrows && !effect.widens) return [];
  return [
    {
      kind: 'serialization-changed',
      before: before.join(', '),
      after: after.join(', '),
      details: { keyword: 'contentType' },
      effect,
    },
  ];
}
