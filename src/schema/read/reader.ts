import type { Cursor, Targets } from '../../load/cursor.js';
import { compact, remember, sole } from '../../support/collections.js';
import { isObject, isTrue, type Json, type JsonObject } from '../../support/json.js';
import { ANY, type Keywords, mapValues, NEVER, Schema } from '../schema.js';
import type { IdiomContext } from './idioms/idiom.js';
import { IDIOMS } from './idioms.js';
import { type KeywordContext, readKeywords } from './keywords.js';

/** `request` is what the client sends and `response` what it receives. */
export type Side = 'request' | 'response';

const HIDING_FLAG = { request: 'readOnly', response: 'writeOnly' } as const;
const RESPELLINGS = Object.values(IDIOMS).flatMap(({ respell }) => respell ?? []);
const REWRITES = Object.values(IDIOMS).flatMap(({ rewrite }) => rewrite ?? []);
const NO_NAMES: readonly string[] = [];

/** Reads a description's schemas as one side sees them: requests without `readOnly` fields, responses without `writeOnly`. */
export class SchemaReader {
  private readonly nodes = new Map<unknown, Schema>();
  private readonly ends = new Map<unknown, Cursor>();
  private readonly trimmed = new Map<string, Schema>();
  private readonly reading: string;
  private readonly context: IdiomContext;

  constructor(
    legacy: boolean,
    private readonly side: Side | undefined,
    notice: KeywordContext['notice'],
  ) {
    this.reading = `${legacy} ${side}`;
    this.context = { legacy, notice, isReceived: side === 'response', read: (at) => this.read(at) };
  }

  read(written: Cursor): Schema {
    const at = this.skipBareReferences(written);
    const { value } = at;
    if (!isObject(value)) return value === false ? NEVER : ANY;
    let node = this.nodes.get(value);
    if (!node) {
      node = new Schema(this.define, at, this.reading, this.interpret);
      this.nodes.set(value, node);
    }
    return node;
  }

  private readonly define = ({ at }: Schema): Keywords => {
    if (!at) return {};
    const keywords = readKeywords(at, this.context);
    for (const respell of RESPELLINGS) respell(keywords, at, this.context);
    return this.hide(keywords, this.hiddenNames(at));
  };

  private readonly interpret = ({ letter, at }: Schema): Keywords => {
    let keywords = letter;
    if (at) for (const rewrite of REWRITES) keywords = rewrite(keywords, at, this.context) ?? keywords;
    return keywords;
  };

  private skipBareReferences(start: Cursor): Cursor {
    const first = bareTarget(start);
    if (!first || !bareTarget(first)) return first ?? start;
    const chain: unknown[] = [];
    let at = first;
    for (let next = bareTarget(at); next; next = bareTarget(at)) {
      chain.push(at.value);
      at = this.ends.get(at.value) ?? next;
    }
    for (const link of chain) this.ends.set(link, at);
    return at;
  }

  /** One `allOf` member may mark a field `readOnly` while another requires it, so the names are gathered over them all. */
  private hiddenNames(at: Cursor): readonly string[] {
    if (!this.side || !(at.raw('properties') ?? at.raw('required') ?? at.raw('allOf'))) return NO_NAMES;
    const flag = HIDING_FLAG[this.side];
    const isFlagged = (part: JsonObject): boolean => isTrue(part[flag]);
    const names: string[] = [];
    someConjunct(at.value, at.targets, ({ properties }) => {
      const fields = isObject(properties) ? (at.targets.get(properties)?.value ?? properties) : undefined;
      if (isObject(fields))
        for (const name in fields) if (someConjunct(fields[name], at.targets, isFlagged)) names.push(name);
      return false;
    });
    return names;
  }

  private hide(keywords: Keywords, names: readonly string[]): Keywords {
    if (names.length === 0) return keywords;
    const trim = (schema: Schema): Schema => {
      const reading = `${schema.reading} ${JSON.stringify(names)}`;
      const make = (): Schema => new Schema(() => this.hide(schema.letter, names), schema.at, reading, this.interpret);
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

function bareTarget(at: Cursor): Cursor | undefined {
  const { target } = at;
  return target && at.keys().length === 1 ? target : undefined;
}

/** Keeps reading linear on an inheritance chain of absurd length. */
const MAX_WRITTEN_CONJUNCTS = 100;

/** Tests a written schema and those it includes. It runs for every field, so it works on the values and makes no cursors. */
function someConjunct(start: Json | undefined, targets: Targets, test: (part: JsonObject) => boolean): boolean {
  if (!isObject(start)) return false;
  if (!(start.$ref ?? start.allOf ?? start.anyOf ?? start.oneOf)) return test(start);
  const found = [start];
  for (const part of found) {
    if (test(part)) return true;
    for (const member of [
      targets.get(part)?.value,
      soleVariant(part),
      ...(Array.isArray(part.allOf) ? part.allOf : []),
    ]) {
      if (isObject(member) && found.length < MAX_WRITTEN_CONJUNCTS && !found.includes(member)) found.push(member);
    }
  }
  return false;
}

/** The one variant of a union that only adds null. */
function soleVariant({ anyOf, oneOf }: JsonObject): Json | undefined {
  const variants = anyOf ?? oneOf;
  if (!Array.isArray(variants) || variants.length > 2) return undefined;
  return sole(variants.filter((one) => isObject(one) && one.type !== 'null'));
}
