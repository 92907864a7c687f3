import type { TrafficField } from '../options.js';

/** The parts of a call that a log record can hold. */
export type LogPart =
  | TrafficField
  | 'userAgent'
  | 'headers'
  | 'contentType'
  | 'contentLength'
  | 'clientHeader'
  | 'body'
  | 'requestId'
  | 'process'
  | 'machine'
  | 'wrappedLine';

const names = (...rows: string[]): string[] => rows.flatMap((row) => row.split(' '));

/** The names under which loggers keep one request header. */
export function namesOfHeader(header: string): string[] {
  const holders = 'req.headers request.headers http.request.header http.request.headers headers http request cs';
  return [...names(holders).map((holder) => `${holder}.${header}`), header];
}

/** Status fields whose name says that they are of the response, and not of a job or a call to another service. */
export const RESPONSE_STATUS = names(
  'elb_status_code elb_response_code', // AWS load balancers
  'sc-status', // W3C, CloudFront
  'DownstreamStatus EdgeResponseStatus', // Traefik, Cloudflare
  'http.response.status_code http.status_code', // OpenTelemetry, Elastic, Datadog
  'httpStatus httpRequest.status', // Azure, Google Cloud
  'res.statusCode res.status', // pino, Fastify
  'response_code response.status response.status_code', // Envoy, Azure API Management, Kong
);

/**
 * The field names for each part, the most telling first. Case and punctuation do not count, and a nested name includes
 * the objects around it: `http.method`, `{"http": {"method": …}}` and `httpMethod` are one name.
 */
export const FIELD_NAMES: Record<LogPart, string[]> = {
  method: names(
    'http.request.method http.method', // OpenTelemetry, Elastic, Datadog, API Gateway, Azure
    'httpRequest.requestMethod httpRequest.httpMethod', // Google Cloud, AWS WAF
    'cs-method request_verb ClientRequestMethod', // W3C, Athena, Cloudflare
    'request_method req.method method verb',
  ),
  target: names(
    'originalRequestUriWithArgs', // Azure Application Gateway
    'x-envoy-origin-path x-envoy-original-path', // Envoy Gateway
    'request request_line http_request', // nginx, Logstash, HAProxy
    'request_uri original_url req.originalUrl', // nginx, Caddy, Kong, Azure Front Door, Express
    'http.target url.original url.full http.url', // OpenTelemetry, Elastic, Datadog
    'httpRequest.requestUrl httpRequest.url ClientRequestURI', // Google Cloud, Cloudflare
    'request_url req.url url cs-uri',
    // These mostly lack the query.
    'cs-uri-stem uri uri_path', // W3C, nginx, Splunk
    'url.path http.path http.url_details.path ClientRequestPath httpRequest.uri',
    'request_path req.path path',
    // These are routes, such as `/users/{id}`.
    'resourcePath routeKey http.route route', // API Gateway, OpenTelemetry
  ),
  query: names(
    'cs-uri-query requestQuery uri_query', // W3C, Azure Application Gateway, Splunk
    'url.query http.query.string http.url_details.queryString', // OpenTelemetry, Elastic, Datadog
    'request.querystring req.query httpRequest.args', // Kong, pino, AWS WAF
    'query_string query_params args qs query',
  ),
  status: [
    ...RESPONSE_STATUS,
    ...names('status_code status response resultCode code', 'upstream_status target_status_code backend_status_code'),
  ],
  client: [],
  host: names(
    'x-host-header host_header originalHost', // CloudFront, Athena, Azure Application Gateway
    'cs-host :authority ClientRequestHost', // W3C, Envoy, Cloudflare
    'http.host http.url_details.host url.domain server.address net.host.name', // nginx, Datadog, OpenTelemetry
    'req.headers.host request.host req.host req.hostname domainName vhost host', // Caddy, Fastify, API Gateway
  ),
  time: names(
    'time timestamp time_iso8601 time_local ts date datetime @t',
    'start_time started_at StartUTC requestTime requestTimeEpoch', // Envoy, Kong, Traefik, API Gateway
    'startTimeUnixNano timeUnixNano EdgeStartTimestamp TimeGenerated TimeGenerated[UTC] day',
  ),
  // Not `RequestCount`: Traefik numbers its requests in it.
  count: names('count cnt calls requests doc_count'),
  userAgent: [
    ...namesOfHeader('user-agent'),
    ...names('user_agent.original httpRequest.userAgent ClientRequestUserAgent agent ua'),
  ],
  headers: names('req.headers request.headers httpRequest.headers headers'),
  contentType: namesOfHeader('content-type'),
  // A bare `content_length` is as often the response's.
  contentLength: namesOfHeader('content-length').slice(0, -1),
  clientHeader: [],
  body: names('request.body req.body http.request.body.content'),
  // Together these tell which records are of one request.
  requestId: names('reqId request_id'),
  process: names('pid'),
  machine: names('hostname'),
  // Docker, CloudWatch, Google Cloud, Splunk and Loki wrap the line that the server wrote.
  wrappedLine: names('message msg log textPayload _raw line content body properties'),
};

/** Objects that hold a record's fields, and are left out of their names: `properties.httpMethod` is `httpMethod`. */
export const ENVELOPES = names(
  'properties', // Azure, Serilog
  'attributes content', // Datadog, OpenTelemetry
  '_source fields result', // Elasticsearch, Splunk
  'message log', // CloudWatch, Fluent Bit
  'meta', // winston
);

/** Where an export keeps its records. `*` is each item of a list. */
export const RECORD_LISTS = names(
  'events.* logEvents.* results.*', // CloudWatch: filter-log-events, subscriptions, Insights
  'records.* data.* hits.hits.*', // Azure, Datadog, Elasticsearch
  'resourceSpans.*.scopeSpans.*.spans.* resourceSpans.*.instrumentationLibrarySpans.*.spans.*', // OTLP
  'resourceLogs.*.scopeLogs.*.logRecords.*',
);
