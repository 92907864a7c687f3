import { isObject, type Json, type JsonObject } from '../../support/json.js';
import { lettersOf } from '../../support/names.js';
import { type Address, addressOf } from '../call.js';
import type { TrafficOptions } from '../options.js';
import { ENVELOPES, FIELD_NAMES, type LogPart, namesOfHeader, RESPONSE_STATUS } from './field-names.js';
import { dayOf, headersOf, httpMethodOf, isShallow } from './values.js';

const DEEPEST_FIELD = 5;
const MOST_FIELDS_KEPT = 5000;
/** Numbers under these names are no statuses. */
const MEASURE = /byte|size|len|time|duration|latency|elapsed|took|ms$|port|id$|line|count/;

export interface Target extends Address {
  /** Where the target came as a request line. */
  method?: string;
}

/** Each returns nothing for a value that cannot be the part, so that the next field is tried. */
const READERS = {
  method: httpMethodOf,
  target: targetOf,
  query: loggedQueryOf,
  status: loggedStatusOf,
  client: filledText,
  host: (value: Json) => filledText(value)?.toLowerCase(),
  time: dayOf,
  count: countOf,
  userAgent: filledText,
  headers: (value: Json) => (typeof value === 'object' ? headersOf(value) : undefined),
  contentType: filledText,
  contentLength: filledText,
  clientHeader: filledText,
  body: (value: Json) => (value && typeof value === 'object' && isShallow(value) ? value : filledText(value)),
  requestId: filledText,
  process: filledText,
  machine: filledText,
  wrappedLine: filledText,
} satisfies Record<LogPart, (value: Json) => unknown>;

/** One entry of a log, in any syntax. */
export type LogRecord = { [Part in LogPart]?: ReturnType<(typeof READERS)[Part]> } & {
  /** The line format, or the name of the target's field. Records of one layout keep queries, or drop them, alike. */
  layout: string;
  isResponseStatus?: boolean;
  /** A field that is not known holds a number such as 401. */
  mayHaveFailed?: boolean;
};

/** A field or column, and what the table says of its name. */
export interface Field {
  /** As written, with the objects around it. */
  path: string;
  /** Without case, punctuation and envelopes. */
  name: string;
  part?: LogPart;
  /** The lowest wins, where a record has several fields for one part. */
  rank: number;
  isResponseStatus: boolean;
  mayBeStatus: boolean;
  inner: Map<string, Field>;
}

const PLAIN_ENVELOPES = new Set(ENVELOPES.map(lettersOf));
const PLAIN_RESPONSE_STATUS = new Set(RESPONSE_STATUS.map(lettersOf));

/** Turns named values into records, by the table of field names and the user's `--traffic-field`. */
export class Fields {
  /** The parts that the user named, and that no record has had so far. */
  readonly missing: Set<string>;
  private readonly known = new Map<string, Pick<Field, 'part' | 'rank'>>();
  private readonly given = new Map<string, LogPart>();
  private readonly top = new Map<string, Field>();
  private kept = 0;

  constructor({ trafficField = {}, clientHeader }: Pick<TrafficOptions, 'trafficField' | 'clientHeader'>) {
    const table = { ...FIELD_NAMES, clientHeader: clientHeader ? namesOfHeader(clientHeader) : [] };
    for (const [part, names] of Object.entries(table) as [LogPart, string[]][])
      for (const [rank, name] of names.map(lettersOf).entries())
        if (!this.known.has(name)) this.known.set(name, { part, rank });
    for (const [part, name] of Object.entries(trafficField)) if (name) this.given.set(lettersOf(name), part as LogPart);
    this.missing = new Set(this.given.values());
  }

  named(key: string, holder?: Field): Field {
    const siblings = holder?.inner ?? this.top;
    let field = siblings.get(key);
    if (!field) {
      field = this.lookUp(holder ? `${holder.path}.${key}` : key);
      if (this.kept++ < MOST_FIELDS_KEPT) siblings.set(key, field);
    }
    return field;
  }

  ofRow(columns: readonly Field[], cells: readonly string[]): LogRecord {
    const draft = new Draft();
    for (let index = 0; index < columns.length; index++)
      draft.offer(columns[index] as Field, cells[index]?.trim() ?? null);
    return draft.record;
  }

  ofObject(object: JsonObject): LogRecord {
    const draft = new Draft();
    this.offerAll(object, undefined, 1, draft);
    return draft.record;
  }

  private offerAll(object: JsonObject, holder: Field | undefined, depth: number, draft: Draft): void {
    for (const key in object) {
      const [field, value] = [this.named(key, holder), object[key] as Json];
      // The names in a query, headers or a body are the client's, and must not be taken for the log's.
      const isWhole = field.part === 'query' || field.part === 'headers' || field.part === 'body';
      if (isWhole) draft.offer(field, value);
      else if (!isObject(value)) draft.offer(field, Array.isArray(value) ? (value[0] ?? null) : value);
      else if (depth < DEEPEST_FIELD) this.offerAll(value, field, depth + 1, draft);
    }
  }

  private lookUp(path: string): Field {
    const steps = path.split('.').map(lettersOf);
    const start = steps.findIndex((step, index) => !PLAIN_ENVELOPES.has(step) || index === steps.length - 1);
    const name = steps.slice(start).join('');
    const given = steps.map((_, index) => this.given.get(steps.slice(index).join(''))).find(Boolean);
    if (given) this.missing.delete(given);
    // Azure's log tables add the type to a name: `httpMethod_s`, `httpStatus_d`.
    const known = this.known.get(name) ?? (/_[sd]$/.test(path) ? this.known.get(name.slice(0, -1)) : undefined);
    return {
      path,
      name,
      part: given ?? known?.part,
      // Of several fields that end in the given name, the outermost is meant.
      rank: given ? steps.length - 100 : (known?.rank ?? 0),
      isResponseStatus: given === 'status' || PLAIN_RESPONSE_STATUS.has(name),
      mayBeStatus: !MEASURE.test(name),
      inner: new Map(),
    };
  }
}

/** A record as its fields come in. */
class Draft {
  readonly record: LogRecord = { layout: '' };
  private readonly ranks = new Map<LogPart, number>();

  offer(field: Field, value: Json): void {
    const { part, rank } = field;
    if (!part) {
      if (field.mayBeStatus && typeof value !== 'object' && /^[3-5]\d\d(?![\w.])/.test(String(value)))
        this.record.mayHaveFailed = true;
      return;
    }
    if (rank >= (this.ranks.get(part) ?? Number.POSITIVE_INFINITY)) return;
    // CloudFront encodes a URL once more: `%20` is logged as `%2520`.
    const isEncodedTwice = typeof value === 'string' && field.name.startsWith('csuri');
    const read = READERS[part](isEncodedTwice ? value.replace(/%25(?=[\da-f]{2})/gi, '%') : value);
    if (read === undefined) return;
    (this.record as Record<LogPart, unknown>)[part] = read;
    // A status of `-` gives way to any field that has a real one.
    if (part !== 'status' || read !== 0) this.ranks.set(part, rank);
    if (part === 'target') this.record.layout = field.name;
    if (part === 'status') this.record.isResponseStatus = field.isResponseStatus;
  }
}

/** Logs write `-` for a value that is not there. */
export function filledText(value: Json | undefined): string | undefined {
  const text = typeof value === 'number' ? String(value) : value;
  return typeof text === 'string' && text && text !== '-' ? text : undefined;
}

/** A path, a URL, a request line, or API Gateway's route key: `GET /users/{id}`, `ANY /users`, `$default`. */
export function targetOf(value: Json): Target | undefined {
  if (typeof value !== 'string') return undefined;
  const address = addressOf(value === '$default' ? '/{proxy+}' : value);
  if (address) return address;
  const [, method, target = ''] = /^([A-Z]+) (\S+)/.exec(value) ?? [];
  const requested = addressOf(target);
  return requested && { ...requested, method: method === 'ANY' ? undefined : method };
}

/** 0 if no answer came. */
export function loggedStatusOf(value: Json): number | undefined {
  if (typeof value === 'number' && value >= 100 && value < 600) return value;
  const text = typeof value === 'object' ? '' : String(value);
  return /^[1-5]\d\d(?:$|[ ,]|\.0$)/.test(text) ? Number(text.slice(0, 3)) : /^(-1?|0+)$/.test(text) ? 0 : undefined;
}

/** `NaN` for what is no number of calls. */
function countOf(value: Json): number | undefined {
  const text = filledText(value);
  if (text === undefined) return undefined;
  // A count is whole, so the marks in `1,234` and `1.234` can only group thousands.
  const count = Number(/^\d{1,3}([,.'’\s]\d{3})+$/.test(text) ? text.replace(/\D/g, '') : text);
  return Number.isInteger(count) && count >= 0 && count < 1e15 ? count : Number.NaN;
}

/** `null` where the field holds something else in the query's place, so that what was sent is not known. */
function loggedQueryOf(value: Json): string | null | undefined {
  if (!isShallow(value)) return null;
  if (isObject(value)) return new URLSearchParams(queryPairsOf('', value)).toString() || undefined;
  const text = filledText(value)?.replace(/^\?/, '');
  if (!text || text === '{}') return undefined;
  // Azure Application Gateway v1 logs its own routing here.
  return text.includes('=') && !text.includes('SERVER-ROUTED=') ? text : null;
}

/** A query that the logger parsed, as the pairs that were sent: `{a: {b: 1}}` is `a[b]=1`. */
function queryPairsOf(name: string, value: Json): [string, string][] {
  if (Array.isArray(value))
    return value.map((item) => [name, typeof item === 'object' ? JSON.stringify(item) : String(item)]);
  if (!isObject(value)) return [[name, String(value ?? '')]];
  return Object.entries(value).flatMap(([key, inner]) => queryPairsOf(name ? `${name}[${key}]` : key, inner));
}
