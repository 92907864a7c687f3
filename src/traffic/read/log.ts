import { isObject, type Json, type JsonObject } from '../../support/json.js';
import { RECORD_LISTS } from './field-names.js';
import type { Field, Fields, LogRecord } from './fields.js';
import { recordInLine } from './line-formats.js';
import type { LogCalls } from './log-calls.js';
import { asObject, dayIn, parseQuietly } from './values.js';

/** A key and its value in logfmt (`path="/users"`), or in API Gateway's XML (`<status>200</status>`). */
const NAMED_VALUE = /(?<![^\s])([\w.@:-]+)=(?:"([^"\\]*(?:\\.[^"\\]*)*)"|(\S*))|<(\w+)>([^<]*)<\//g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: morgan and uvicorn colour their lines
const COLOUR = /\x1b\[[\d;]*m/g;
const LIST_PATHS = RECORD_LISTS.map((path) => path.split('.'));
const SERVER_SPAN = /^(0|2|SPAN_KIND_(SERVER|UNSPECIFIED))$/;
const MOST_WRAPPINGS = 4;

/** Finds the records in the lines, JSON values and rows of one log. Each method says whether it could read its input. */
export class LogReader {
  /** The fields of a record that was no call, for the message when none is. */
  sample?: { names: string[]; record: LogRecord };
  /** From the last `#Fields:` line of a W3C log. */
  private columns?: Field[];

  constructor(
    readonly fields: Fields,
    private readonly calls: LogCalls,
    /** Takes a part of a line or a list that could not be read. */
    private readonly skip: (text: string) => void,
  ) {}

  /** `outer` is the record that wraps the line. */
  line(written: string, outer?: LogRecord, depth = 0): boolean {
    if (written[0] === '{') return this.json(parseQuietly(written) ?? parseLeniently(written), outer, depth);
    if (written[0] === '#' && this.directive(written)) return true;
    const line = written.includes('\x1b') ? written.replace(COLOUR, '') : written;
    if (this.columns) {
      const cells = line.trim().split(line.includes('\t') ? '\t' : / +/);
      if (cells.length === this.columns.length && this.add(this.fields.ofRow(this.columns, cells), outer, depth))
        return true;
    }
    const record = recordInLine(line, this.skip);
    if (record) return this.add(record, outer, depth);
    // Container runtimes and syslog put a prefix before the record.
    const start = line.search(/\{\s*"/);
    const value = start < 0 ? undefined : (parseQuietly(line.slice(start)) ?? parseLeniently(line.slice(start)));
    if (value !== undefined && this.json(value, outer ?? { layout: '', time: dayIn(line.slice(0, start)) }, depth))
      return true;
    return this.namedValues(line, outer, depth);
  }

  json(value: Json | undefined, outer?: LogRecord, depth = 0): boolean {
    if (typeof value === 'string') return depth < MOST_WRAPPINGS && this.line(value, outer, depth + 1);
    const object = Array.isArray(value) ? objectOfPairs(value) : value;
    if (!isObject(object)) return false;
    // A span of another kind is a call that the service made, or work inside it.
    const isSpan = 'startTimeUnixNano' in object || 'spanId' in object;
    if (isSpan && object.kind !== undefined && !SERVER_SPAN.test(String(object.kind))) return true;
    const isOtlp = Array.isArray(object.attributes) || asObject(object.body).stringValue !== undefined;
    const record = this.fields.ofObject(isOtlp ? withPlainAttributes(object) : object);
    if (this.add(record, outer, depth)) return true;
    const items = LIST_PATHS.flatMap((path) => itemsAt(object, path));
    if (items.length === 0 || depth >= MOST_WRAPPINGS) return this.keepSample(record, () => shownNamesOf(object));
    for (const item of items) if (!this.json(item, undefined, depth + 1)) this.skip(JSON.stringify(item));
    return true;
  }

  row(columns: readonly Field[], cells: readonly string[]): boolean {
    const record = this.fields.ofRow(columns, cells);
    // A row with too many cells has shifted, and one with too few may have been cut inside its target.
    const isWhole = cells.length < columns.length ? record.status : !cells.slice(columns.length).some(Boolean);
    if (!isWhole || Number.isNaN(record.count)) return false;
    if (record.count === 0 || this.add(record, undefined, 0)) return true;
    return this.keepSample(record, () => columns.map(({ path }) => path));
  }

  private add(record: LogRecord, outer: LogRecord | undefined, depth: number): boolean {
    if (outer) {
      record.time ??= outer.time;
      record.count ??= outer.count;
      record.client ??= outer.client;
    }
    const { wrappedLine, target, method } = record;
    const isCall = target && (method ?? target.method);
    if (!isCall && wrappedLine && depth < MOST_WRAPPINGS && this.line(wrappedLine.trim(), record, depth + 1))
      return true;
    return this.calls.add(record);
  }

  private directive(line: string): boolean {
    const [, name, rest = ''] = /^#(Fields|Version|Software|Date|Start-Date|End-Date|Remark):(.*)/i.exec(line) ?? [];
    if (name?.toLowerCase() === 'fields') this.columns = rest.match(/\S+/g)?.map((column) => this.fields.named(column));
    return name !== undefined;
  }

  private namedValues(line: string, outer: LogRecord | undefined, depth: number): boolean {
    const [columns, cells]: [Field[], string[]] = [[], []];
    let start: number | undefined;
    for (const { 1: key, 2: quoted, 3: bare, 4: tag, 5: content, index } of line.matchAll(NAMED_VALUE)) {
      // An opening quote without its closing one: the line was cut.
      if (bare?.startsWith('"')) return false;
      start ??= index;
      columns.push(this.fields.named((key ?? tag) as string));
      cells.push(quoted?.replace(/\\(["\\])/g, '$1') ?? bare ?? (content as string).replaceAll('&amp;', '&'));
    }
    if (columns.length < 2) return false;
    const record = this.fields.ofRow(columns, cells);
    record.time ??= dayIn(line.slice(0, start));
    return this.add(record, outer, depth) || this.keepSample(record, () => columns.map(({ path }) => path));
  }

  /** Keeps the record that came nearest to being a call. */
  private keepSample(record: LogRecord, names: () => string[]): false {
    const nearness = ({ method, target, status }: LogRecord): number => [method, target, status].filter(Boolean).length;
    if (!this.sample || nearness(record) > nearness(this.sample.record)) this.sample = { names: names(), record };
    return false;
  }
}

/** Without `escape=json`, nginx writes quotes and other bytes as `\xHH`, which JSON does not have. */
function parseLeniently(text: string): Json | undefined {
  const inJson = (bytes: string): string =>
    JSON.stringify(Buffer.from(bytes.replaceAll('\\x', ''), 'hex').toString()).slice(1, -1);
  return text.includes('\\x') ? parseQuietly(text.replace(/(?:\\x[\da-f]{2})+/gi, inJson)) : undefined;
}

function itemsAt(value: Json | undefined, [step, ...rest]: string[]): Json[] {
  if (step === undefined || value === undefined) return value === undefined ? [] : [value];
  if (step !== '*') return itemsAt(asObject(value)[step], rest);
  return Array.isArray(value) ? value.flatMap((item) => itemsAt(item, rest)) : [];
}

/** OTLP lists `{key, value}` pairs, and CloudWatch Insights `{field, value}` pairs. */
function objectOfPairs(pairs: Json[]): JsonObject {
  return Object.fromEntries(pairs.map(asObject).map(({ key, field, value }) => [key ?? field, untyped(value)]));
}

function withPlainAttributes(span: JsonObject): JsonObject {
  return { ...span, attributes: objectOfPairs([span.attributes ?? []].flat()), body: untyped(span.body), status: null };
}

/** OTLP wraps a value in its type: `{"intValue": "200"}`. Of a list the first item is taken. */
function untyped(value: Json | undefined): Json {
  if (!isObject(value)) return value ?? null;
  const { values } = asObject(value.arrayValue);
  const inner = Object.values(Array.isArray(values) ? asObject(values[0]) : value)[0] ?? null;
  return typeof inner === 'object' ? null : inner;
}

/** Two levels of names, without those that a client chose. */
function shownNamesOf(object: JsonObject): string[] {
  return Object.entries(object).flatMap(([key, value]) =>
    isObject(value) && !/body|query|param|header|cookie|args/i.test(key)
      ? Object.keys(value).map((inner) => `${key}.${inner}`)
      : [key],
  );
}
