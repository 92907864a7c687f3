import { compact, remember } from '../load/collections.js';
import type { Cursor } from '../load/cursor.js';
import { isObject } from '../load/json.js';
import { type KeywordContext, readKeywords } from './keywords.js';
import { ANY, type Keywords, mapValues, NEVER, Schema } from './schema.js';

/** `request` is what the client sends and `response` what it receives. */
export type Side = 'request' | 'response';

const HIDING_FLAG = { request: 'readOnly', response: 'writeOnly' } as const;
const NO_NAMES: readonly string[] = [];

/** Reads a description's schemas as one side sees them: requests without `readOnly` fields, responses without `writeOnly`. */
export class SchemaReader {
  private readonly nodes = new Map<unknown, Schema>();
  private readonly ends = new Map<unknown, Cursor>();
  private readonly trimmed = new Map<string, Schema>();
  private readonly reading: string;
  private readonly context: KeywordContext;

  constructor(
    legacy: boolean,
    private readonly side: Side | undefined,
    notice: KeywordContext['notice'],
  ) {
    this.reading = `${legacy} ${side}`;
    this.context = { legacy, notice, read: (at) => this.read(at) };
  }

  read(written: Cursor): Schema {
    const at = this.skipBareReferences(written);
    if (!isObject(at.value)) return at.value === false ? NEVER : ANY;
    const define = (): Keywords => this.hide(readKeywords(at, this.context), this.hiddenNames(at));
    return remember(this.nodes, at.value, () => new Schema(define, at, this.reading));
  }

  private skipBareReferences(start: Cursor): Cursor {
    const chain: unknown[] = [];
    let at = start;
    while (at.target && Object.keys(at.value as object).length === 1) {
      chain.push(at.value);
      at = this.ends.get(at.value) ?? at.target;
    }
    for (const link of chain.slice(1)) this.ends.set(link, at);
    return at;
  }

  /** One `allOf` member may mark a field `readOnly` while another requires it, so the names are gathered over them all. */
  private hiddenNames(at: Cursor): readonly string[] {
    if (!this.side || !['properties', 'required', 'allOf'].some((key) => at.raw(key))) return NO_NAMES;
    const flag = HIDING_FLAG[this.side];
    const fields = writtenConjuncts(at).flatMap((part) => part.entries('properties'));
    return fields.filter((field) => writtenConjuncts(field).some((part) => part.flag(flag))).map((field) => field.key);
  }

  private hide(keywords: Keywords, names: readonly string[]): Keywords {
    if (names.length === 0) return keywords;
    const trim = (schema: Schema): Schema => {
      const reading = `${schema.reading} ${JSON.stringify(names)}`;
      const make = (): Schema => new Schema(() => this.hide(schema.keywords, names), schema.at, reading);
      const isDone = !schema.at || schema.reading?.includes(JSON.stringify(names));
      return isDone ? schema : remember(this.trimmed, `${schema.id} ${reading}`, make);
    };
    const { properties, required, dependentSchemas } = keywords;
    return compact({
      ...keywords,
      properties: properties && new Map([...properties].filter(([name]) => !names.includes(name))),
      required: required?.filter((name) => !names.includes(name)),
      allOf: keywords.allOf?.map(trim),
      anyOf: keywords.anyOf?.map(trim),
      oneOf: keywords.oneOf?.map(trim),
      then: keywords.then && trim(keywords.then),
      else: keywords.else && trim(keywords.else),
      dependentSchemas: dependentSchemas && mapValues(dependentSchemas, trim),
    });
  }
}

/** Keeps reading linear on an inheritance chain of absurd length. */
const MAX_WRITTEN_CONJUNCTS = 100;

function writtenConjuncts(start: Cursor): Cursor[] {
  const found = [start];
  for (const at of found) {
    if (found.length > MAX_WRITTEN_CONJUNCTS) break;
    const members = at.find('allOf')?.items() ?? [];
    for (const member of at.target ? [at.target, ...members] : members) {
      if (!found.some((known) => known.value === member.value)) found.push(member);
    }
  }
  return found;
}
