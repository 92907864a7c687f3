import { isObject, type Json, type JsonObject } from '../../support/json.js';
import { addressOf, type Call, type Payload } from '../call.js';
import { dayOf, headersOf, methodOf, statusOf, textOf } from './values.js';

const names = (list: string): string[] => list.split(' ');

// Names are compared without case and punctuation, and with those of the objects around them: `http.request.method`,
// `{"httpRequest": {"method": …}}` and `http_request_method` are all `httprequestmethod`.
const METHOD = names(
  'method requestmethod httpmethod reqmethod httprequestmethod httprequestrequestmethod clientrequestmethod verb',
);
const REQUEST_LINE = names('request requestline');
/** These hold the query if there was one. */
const WHOLE_TARGET = names(
  'requesturi originalurl reqoriginalurl url requesturl requrl httpurl urlfull urloriginal httprequesturl httprequestrequesturl clientrequesturi httptarget',
);
/** These may have lost it, as nginx's `$uri` has. */
const PATH = names('uri path requestpath reqpath urlpath httppath httpurldetailspath clientrequestpath');
const QUERY = names('query querystring args qs urlquery requestquery requestquerystring reqquery queryparams');
const STATUS = names(
  'status statuscode responsestatus responsestatuscode responsecode resstatuscode resstatus httpstatus httpstatuscode httpresponsestatuscode httprequeststatus downstreamstatus edgeresponsestatus code',
);
const USER_AGENT = names(
  'useragent httpuseragent useragentoriginal requestuseragent httprequestuseragent clientrequestuseragent agent ua',
);
const HOST = names('httphost requesthost authority urldomain clientrequesthost vhost host');
const TIME = names('time timestamp timeiso8601 timelocal ts date datetime starttime startedat startutc requesttime');
const HEADERS = names('headers requestheaders reqheaders httprequestheaders');
const BODY = names('requestbody reqbody httprequestbodycontent');
const CONTENT_TYPE = names('contenttype httpcontenttype requestcontenttype');
/** Maps of the client's own names, which must not be taken for the log's. */
const OPAQUE = new Set([...QUERY, ...HEADERS, ...BODY, 'body']);
const DEEPEST = 3;
const MOST_CACHED = 5000;

type Fields = Map<string, Json>;

/** Reads log records that are JSON objects, under the field names that servers, gateways and loggers commonly use. */
export class JsonLog {
  /** Whether any record has shown a query, so that one without had none. */
  private keepsQueries = false;
  private readonly plainNames = new Map<string, string>();

  constructor(private readonly clientHeader?: string) {}

  read(record: JsonObject): Call | undefined {
    const fields: Fields = new Map();
    this.flatten(record, '', 1, fields);
    const [, verb, target] = /^([A-Z]+) (\S+)/.exec(first(fields, REQUEST_LINE, textOf) ?? '') ?? [];
    const method = verb ?? first(fields, METHOD, methodOf);
    const whole = addressOf(target ?? '') ?? first(fields, WHOLE_TARGET, addressIn);
    const address = whole ?? first(fields, PATH, addressIn);
    if (!method || !address) return undefined;
    const query = address.query || first(fields, QUERY, queryOf);
    this.keepsQueries ||= query !== undefined;
    const headers = this.headersIn(fields);
    return {
      method,
      path: address.path,
      query: query ?? (whole || this.keepsQueries ? '' : undefined),
      host: address.host ?? (headers.get('host') ?? first(fields, HOST, textOf))?.toLowerCase(),
      status: first(fields, STATUS, statusOf),
      day: first(fields, TIME, dayOf),
      userAgent: headers.get('user-agent') ?? first(fields, USER_AGENT, textOf),
      request: { headers, lists: 'some', body: first(fields, BODY, payloadOf) },
    };
  }

  private headersIn(fields: Fields): Map<string, string> {
    const headers = headersOf(first(fields, HEADERS, (value) => value));
    const add = (header: string, candidates: string[]): void => {
      const value = first(fields, candidates, textOf);
      if (value && value !== '-' && !headers.has(header)) headers.set(header, value);
    };
    add('content-type', CONTENT_TYPE);
    if (this.clientHeader) {
      const name = this.plain(this.clientHeader);
      add(this.clientHeader.toLowerCase(), [`http${name}`, name, `request${name}`]);
    }
    return headers;
  }

  private flatten(object: JsonObject, prefix: string, depth: number, fields: Fields): void {
    for (const key in object) {
      const [name, value] = [this.plain(prefix + key), object[key] as Json];
      if (isObject(value) && depth < DEEPEST && !OPAQUE.has(name)) this.flatten(value, name, depth + 1, fields);
      else fields.set(name, value);
    }
  }

  private plain(written: string): string {
    let name = this.plainNames.get(written);
    if (name === undefined) {
      name = written.toLowerCase().replace(/[^a-z\d]/g, '');
      if (this.plainNames.size < MOST_CACHED) this.plainNames.set(written, name);
    }
    return name;
  }
}

function first<T>(fields: Fields, candidates: string[], read: (value: Json) => T | undefined): T | undefined {
  for (const name of candidates) {
    const value = fields.get(name);
    const result = value === undefined ? undefined : read(value);
    if (result !== undefined) return result;
  }
  return undefined;
}

function addressIn(value: Json): ReturnType<typeof addressOf> {
  return addressOf(textOf(value) ?? '');
}

function queryOf(value: Json): string | undefined {
  if (typeof value === 'string') return value.replace(/^(\?|-$)/, '');
  const pairsOf = (name: string, item: Json): [string, string][] => {
    if (Array.isArray(item))
      return item.map((one) => [name, typeof one === 'object' ? JSON.stringify(one) : String(one)]);
    if (!isObject(item)) return [[name, String(item ?? '')]];
    return Object.entries(item).flatMap(([key, inner]) => pairsOf(name ? `${name}[${key}]` : key, inner));
  };
  return isObject(value) ? new URLSearchParams(pairsOf('', value)).toString() : undefined;
}

/** An empty field is no proof of an empty body: nginx logs only the bodies that it held in memory. */
function payloadOf(value: Json): Payload | undefined {
  if (typeof value === 'string') return value && value !== '-' ? value : undefined;
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : undefined;
}
