import {
  defaultContentTypes,
  defaultFieldTypes,
  OTHER_ITEMS,
  serialisationOfField,
  statedTypes,
} from '../../model/encodings.js';
import type { Encoding, Media, Parameter } from '../../model/types.js';
import { alternativesOf, kindsIn } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import { ANY, anyOf, type Schema, schemaOf } from '../../schema/schema.js';
import { type Both, both, eachVersion } from '../../support/both.js';
import { unique } from '../../support/collections.js';
import { covers, isMultipart, OCTET_STREAM } from '../../support/media-type.js';
import { storedList } from '../change-id.js';
import type { Edit } from '../edit.js';
import type { Scope } from '../scope.js';
import { compareEmptyValues, compareSerialisation } from './serialisation.js';

/** A form or a multipart body, or a part that is one itself. */
type Form = Pick<Media, 'at' | 'type' | 'schema' | 'itemSchema' | 'encodings'>;

/** One field or part in one version. */
interface EncodedField {
  schema: Schema;
  encoding?: Encoding;
  defaultTypes: string[];
}

/** Compares how each field or part is written, and returns each part's headers. `outer` names the part that holds them. */
export function compareEncodings(scope: Scope, forms: Both<Form>, outer = ''): Both<Parameter[]>[] {
  const headers: Both<Parameter[]>[] = [];
  for (const key of unique(forms.flatMap(({ encodings }) => [...encodings.keys()]))) {
    const isPositional = /^\[\d*\]$/.test(key);
    const [old, next] = both(forms, (form) =>
      isPositional ? partAtPosition(form, key, forms) : formFieldNamed(form, key),
    );
    // The schema comparison reports a field that only one version has.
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

function formFieldNamed({ schema, encodings }: Form, name: string): EncodedField | undefined {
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
function partAtPosition({ schema, itemSchema, encodings }: Form, key: string, forms: Both<Form>): EncodedField {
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

/** OpenAPI 3.0 ignores `style` on a part and 3.1 obeys it. Its author meant it in both, so keeping it is no change. */
function compareField(fields: Both<EncodedField>, hasParts: boolean): Edit[] {
  const edits = compareFieldWriting(fields, hasParts);
  const isMixed =
    fields.some(({ encoding }) => encoding?.ignoredStyle) && fields.some(({ encoding }) => encoding?.isStyled);
  if (!isMixed || edits.length === 0) return edits;
  const obeying = both(fields, (field): EncodedField => {
    const { encoding } = field;
    return encoding?.ignoredStyle
      ? { ...field, encoding: { ...encoding, serialisation: encoding.ignoredStyle, isStyled: true } }
      : field;
  });
  return compareFieldWriting(obeying, hasParts).length ? edits : [];
}

function compareFieldWriting(fields: Both<EncodedField>, hasParts: boolean): Edit[] {
  const kinds = both(fields, ({ schema }) => kindsIn(schema));
  const isStyled = fields.some(({ encoding }) => encoding?.isStyled);
  const hasObjects = kinds.every((all) => all & Kind.object) && !fields.some(({ schema }) => schema.isAny);
  const edits = compareEmptyValues(both(fields, ({ encoding }) => encoding?.allowEmptyValue));
  if (isStyled) edits.push(...compareStyles(fields, hasObjects));
  // In a URL-encoded form no content type is sent, and a number is the same text under each.
  const isPlain = !hasParts && kinds.every((all) => (all & ~(Kind.number | Kind.boolean)) === 0);
  return (isStyled && hasObjects) || isPlain ? edits : [...edits, ...compareContentTypes(fields)];
}

function compareStyles(fields: Both<EncodedField>, hasObjects: boolean): Edit[] {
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
  // Stored ids hash the styles as written, so those stay in `before` and `after`. An object without a style is JSON.
  return asObject.map((edit) => {
    const styles = edit.details?.keyword === 'style' && asWritten.find(({ details }) => details?.keyword === 'style');
    return styles ? { ...styles, shown: { before: [String(edit.before)], after: [String(edit.after)] } } : edit;
  });
}

function compareContentTypes(fields: Both<EncodedField>): Edit[] {
  const stated = both(fields, ({ encoding }) => (encoding?.isStyled ? undefined : statedTypes(encoding)));
  if (!stated[0] && !stated[1]) return [];
  const [before, after] = eachVersion((index) => stated[index] ?? fields[index].defaultTypes);
  const takes = (range: string, type: string): boolean => range === OCTET_STREAM || covers(range, type);
  const exceeds = (own: string[], other: string[]): boolean =>
    own.some((type) => !other.some((range) => takes(range, type)));
  const effect = { narrows: exceeds(before, after), widens: exceeds(after, before) };
  if (!effect.narrows && !effect.widens) return [];
  return [
    {
      kind: 'serialization-changed',
      before: storedList(before),
      after: storedList(after),
      details: { keyword: 'contentType' },
      effect,
    },
  ];
}
