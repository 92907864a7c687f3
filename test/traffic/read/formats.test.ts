import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compareWithTraffic, summariseUsage } from '../../../src/index.js';
import { summaryOf } from '../../helpers/recordings.js';

// The logs here and in fixtures/recordings are model-written, in the shapes that the vendors document.

const [old, next] = ['v1', 'v2'].map((name) => readFileSync(`fixtures/${name}.yaml`, 'utf8'));
const cases = JSON.parse(readFileSync('fixtures/recordings/index.json', 'utf8'));

it.each(cases)('gives the verdicts of $file, also from its summary', async ({ file, verdicts, calls, ...pair }) => {
  const [before, after] = [pair.old, pair.new].map((spec) =>
    typeof spec === 'string' ? readFileSync(spec, 'utf8') : spec,
  );
  const recording = `fixtures/recordings/${file}`;
  // A summary holds no values, so it cannot show that one is beyond a limit.
  const fromSummary = { ...verdicts, ...('constraint-changed' in verdicts && { 'constraint-changed': 'exposed' }) };
  for (const [source, expected] of [
    [recording, verdicts],
    [await summaryOf(before, recording), fromSummary],
  ]) {
    const { changes, traffic } = await compareWithTraffic(before, after, { traffic: [source] });
    const verdictOf = (rule) => changes.find((change) => change.rule === rule && change.usage).usage.verdict;
    expect(Object.fromEntries(Object.keys(verdicts).map((rule) => [rule, verdictOf(rule)]))).toEqual(expected);
    if (calls) expect(traffic).toEqual({ calls, matched: calls });
  }
});

const CALLS = [
  { method: 'GET', path: '/v1/users', route: '/users', query: '', status: 200 },
  { method: 'GET', path: '/v1/users', route: '/users', query: 'limit=500', status: 200 },
  { method: 'DELETE', path: '/v1/users/7', route: '/users/{id}', query: '', status: 204 },
  { method: 'GET', path: '/v1/users', route: '/users', query: 'limit=300', status: 401 },
  { method: 'DELETE', path: '/v1/users/8', route: '/users/{id}', query: '', status: 403 },
].map((call) => ({ ...call, target: call.path + (call.query && `?${call.query}`) }));
const [ISO, CLF, HOST, AGENT] = [
  '2030-01-05T10:00:00.000Z',
  '05/Jan/2030:10:00:00 +0000',
  'api.example.com',
  'ios/4.2',
];
const text = (line, head = '') => head + CALLS.map((call) => `${line(call)}\n`).join('');
const records = (record) => text((call) => JSON.stringify(record(call)));
const indented = (value) => JSON.stringify(value, null, 2);
const combined = (c) => `192.0.2.9 - - [${CLF}] "${c.method} ${c.target} HTTP/1.1" ${c.status} 12 "-" "${AGENT}"`;
const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
const azure = (c) => ({
  time: ISO,
  properties: {
    httpMethod: c.method,
    requestUri: `https://${HOST}:443${c.target}`,
    httpStatusCode: `${c.status}`,
    userAgent: AGENT,
  },
});
const attributes = (values) =>
  Object.entries(values).map(([key, value]) => ({
    key,
    value: typeof value === 'number' ? { intValue: value } : { stringValue: value },
  }));
const span = (c) => ({
  kind: 'SPAN_KIND_SERVER',
  startTimeUnixNano: '1893837600000000000',
  status: { code: 2 },
  attributes: attributes({
    'http.method': c.method,
    'http.target': c.target,
    'http.status_code': c.status,
    'http.user_agent': AGENT,
  }),
});
const spans = (list) => ({ resourceSpans: [{ scopeSpans: [{ spans: list }] }] });

const WITH_CLIENTS = {
  'Classic Load Balancer': text(
    (c) =>
      `${ISO} lb 192.0.2.9:4000 10.0.0.1:80 0.00007 0.001 0.00005 ${c.status} ${c.status} 0 29 "${c.method} http://${HOST}:80${c.target} HTTP/1.1" "${AGENT}" - -`,
  ),
  'ALB that answers itself': text(
    (c) =>
      `h2 ${ISO} app/lb/0a1 192.0.2.9:4000 - -1 -1 -1 ${c.status} - 34 366 "${c.method} https://${HOST}:443${c.target} HTTP/2.0" "${AGENT} (x)" - - - "Root=1" "-" "-" 0`,
  ),
  Istio: text(
    (c) =>
      `[${ISO}] "${c.method} ${c.target} HTTP/1.1" ${c.status} - via_upstream - "-" 0 135 4 - "-" "${AGENT} Darwin/1" "r0" "${HOST}" "10.0.0.1:80" inbound|80|| - 10.0.0.1:80 192.0.2.9:0 - default`,
  ),
  'Istio as JSON': records((c) => ({
    start_time: ISO,
    method: c.method,
    path: c.target,
    response_code: c.status,
    user_agent: AGENT,
    authority: HOST,
  })),
  IIS: text(
    (c) =>
      `2030-01-05 10:00:00 10.0.0.1 ${c.method} ${c.path} ${c.query || '-'} 443 ${AGENT}+(iPhone)+Darwin/1 ${c.status} 0\r`,
    '#Software: Microsoft Internet Information Services 10.0\r\n#Fields: date time s-ip cs-method cs-uri-stem cs-uri-query s-port cs(User-Agent) sc-status sc-substatus\r\n',
  ),
  'CloudFront as JSON': records((c) => ({
    ...{
      date: '2030-01-05',
      time: '10:00:00',
      'cs-method': c.method,
      'cs(Host)': 'd1.cloudfront.net',
      'x-host-header': HOST,
    },
    ...{ 'cs-uri-stem': c.path, 'cs-uri-query': c.query.replace('5', '%2535') || '-', 'sc-status': `${c.status}` },
    'cs(User-Agent)': `${AGENT}%20Darwin/1`,
  })),
  'Azure Front Door': records(azure),
  'Azure records': indented({ records: CALLS.map(azure) }),
  'Azure records on one line': JSON.stringify({ records: CALLS.map(azure) }),
  'Azure tables as CSV': text(
    (c) => `${ISO},${c.method},${c.path},${c.query},${c.status},${AGENT}`,
    'TimeGenerated [UTC],httpMethod_s,requestUri_s,requestQuery_s,httpStatus_d,userAgent_s\n',
  ),
  'CloudWatch to S3': text((c) => `${ISO} ${combined(c)}`),
  'CloudWatch subscriptions': CALLS.map((c) =>
    JSON.stringify({ logGroup: 'g', logEvents: [{ id: '1', message: combined(c) }] }),
  ).join(''),
  'CloudWatch query results': indented({
    results: CALLS.map((c) => [
      { field: '@timestamp', value: ISO },
      { field: '@message', value: combined(c) },
    ]),
    status: 'Complete',
  }),
  'CloudWatch as CSV': text((c) => `1893837600000,${quoted(`${combined(c)}\n`)}`, 'timestamp,message\n'),
  Splunk: text(
    (c) => `"${ISO}",${c.method},"${c.path}","${c.query}",${c.status},"${AGENT}",web-1`,
    '"_time",method,"uri_path","uri_query",status,useragent,host\n',
  ),
  'Splunk as JSON': records((c) => ({ preview: false, result: { _raw: combined(c), _time: ISO } })),
  Datadog: indented({
    data: CALLS.map((c) => ({
      attributes: {
        ...{ status: 'info', timestamp: ISO },
        attributes: {
          http: {
            ...{ method: c.method, status_code: c.status, useragent: AGENT },
            url_details: { path: c.path, queryString: Object.fromEntries(new URLSearchParams(c.query)) },
          },
        },
      },
    })),
  }),
  'CSV under a title, with semicolons': text(
    (c) => ` ${c.status} ; ${c.method} ; ${c.target} ; ${AGENT} ; ${ISO}\r\n;;;;\r`,
    'sep=;\r\nCalls in January\r\n\r\nStatus Code;HTTP Method;URL;User Agent;Time\r\n',
  ),
  'tab-separated values': text(
    (c) => [c.method, c.target, c.status, AGENT, ISO].join('\t'),
    'method\turl\tstatus\tagent\ttime\n',
  ),
  logfmt: text(
    (c) =>
      `ts=${ISO} msg="a \\"call\\"" method=${c.method} uri=${c.target} status=${c.status} user_agent="${AGENT} (x)"`,
  ),
  'OTLP with the older names': indented(spans([...CALLS.map(span), { ...span(CALLS[2]), kind: 'SPAN_KIND_CLIENT' }])),
  'OTLP, a line a batch': records((c) => spans([span(c)])),
  'OTLP logs': records((c) => ({
    resourceLogs: [{ scopeLogs: [{ logRecords: [{ body: { stringValue: combined(c) } }] }] }],
  })),
  Traefik: records((c) => ({
    ...{ RequestMethod: c.method, RequestPath: c.target, DownstreamStatus: c.status, RequestCount: 122 },
    ...{ StartUTC: ISO, 'request_User-Agent': AGENT },
  })),
  Kong: records((c) => ({
    request: { method: c.method, uri: c.target, querystring: {}, headers: { 'user-agent': AGENT } },
    ...{ response: { status: c.status }, route: { paths: ['/v1'] }, started_at: 1893837600000 },
  })),
  Cloudflare: records((c) => ({
    ...{
      ClientRequestMethod: c.method,
      ClientRequestURI: c.target,
      ClientRequestHost: HOST,
      ClientRequestUserAgent: AGENT,
    },
    ...{ EdgeResponseStatus: c.status, EdgeStartTimestamp: ISO },
  })),
};

const WITHOUT_CLIENTS = {
  'HAProxy with HTTP/2': text(
    (c) =>
      `192.0.2.9:4000 [05/Jan/2030:10:00:00.123] fe~ be/<NOSRV> 0/-1/-1/-1/+3 ${c.status} +300 - - LR-- 1/1/0/0/0 0/0 {a b|} {} "${c.method} https://${HOST}${c.target} HTTP/2.0"`,
  ),
  'Azure API Management': records((c) => ({
    time: ISO,
    properties: {
      method: c.method,
      url: `https://${HOST}${c.target}`,
      backendResponseCode: 200,
      responseCode: c.status,
    },
  })),
  Django: text((c) => `[05/Jan/2030 10:00:00] "${c.method} ${c.target} HTTP/1.1" ${c.status} 12`),
  Gin: text(
    (c) => `[GIN] 2030/01/05 - 10:00:00 | ${c.status} |  1.2ms |  192.0.2.9 | ${c.method.padEnd(7)} "${c.target}"`,
  ),
  'uvicorn in Docker': records((c) => ({
    log: `INFO:     192.0.2.9:4000 - "${c.method} ${c.target} HTTP/1.1" ${c.status} OK\n`,
    time: ISO,
  })),
};

/** API Gateway's stock formats name the route, and keep no query. */
const ROUTES = {
  'HTTP API as JSON': records((c) => ({
    requestTime: CLF,
    httpMethod: c.method,
    routeKey: `ANY ${c.route}`,
    status: `${c.status}`,
  })),
  'HTTP API as CSV': text((c) => `192.0.2.9,${CLF},${c.method},${c.method} ${c.route},HTTP/1.1,${c.status},12,Ab0=`),
  'REST API as CLF': text((c) => `192.0.2.9 - - [${CLF}]"${c.method} ${c.route} HTTP/1.1" ${c.status} 12 r0 Ab0=`),
  'REST API as XML': text(
    (c) =>
      `<request id="r0"> <requestTime>${CLF}</requestTime> <httpMethod>${c.method}</httpMethod> <resourcePath>${c.route}</resourcePath> <status>${c.status}</status> </request>`,
  ),
  'CSV in CloudWatch': indented({
    events: CALLS.map((c) => ({ message: `192.0.2.9,-,-,${CLF},${c.method},${c.route},HTTP/1.1,${c.status},12,r0` })),
  }),
};

describe.each([
  ['with clients', WITH_CLIENTS, AGENT, 'breaks'],
  ['without clients', WITHOUT_CLIENTS, '(unknown)', 'breaks'],
  ['of routes', ROUTES, '(unknown)', 'exposed'],
])('a log %s', (_, logs, client, onLimit) => {
  it.each(Object.entries(logs))('%s', async (_, content) => {
    const traffic = [Buffer.from(content)];
    expect(await summariseUsage(old, { traffic })).toMatchObject({
      ...{ calls: 5, matched: 5, notices: [], from: '2030-01-05' },
      clients: [{ name: client, calls: 5 }],
    });
    const { changes } = await compareWithTraffic(old, next, { traffic });
    const usageOf = (name) => changes.find(({ subject }) => subject.name === name).usage;
    expect(usageOf('DELETE /users/{id}')).toMatchObject({ verdict: 'breaks', calls: 1 });
    expect(usageOf('limit')).toMatchObject({ verdict: onLimit, calls: onLimit === 'breaks' ? 1 : 2 });
  });
});

describe('what the user supplies', () => {
  const read = (content, options = {}) => summariseUsage(old, { traffic: [Buffer.from(content)], ...options });
  const trafficField = {
    method: 'op',
    target: 'call.where',
    query: 'with',
    status: 'outcome',
    time: 'at',
    count: 'n',
    host: 'to',
  };
  const own = (c) => ({
    op: c.method,
    'call.where': c.path,
    with: c.query,
    outcome: c.status,
    at: ISO,
    n: 3,
    to: HOST,
  });

  it.each([
    [
      'JSON',
      records((c) => ({ payload: { ...own(c), 'call.where': undefined, call: { where: c.path } }, path: '/app.log' })),
    ],
    ['CSV', text((c) => Object.values(own(c)).join('|'), `${Object.keys(own(CALLS[0])).join('|')}\n`)],
    [
      'logfmt',
      text((c) =>
        Object.entries(own(c))
          .map((pair) => pair.join('='))
          .join(' '),
      ),
    ],
  ])('names the fields of %s', async (_, content) => {
    const { changes, traffic } = await compareWithTraffic(old, next, {
      traffic: [Buffer.from(content)],
      trafficField,
    });
    expect(traffic).toEqual({ calls: 15, matched: 15 });
    expect(changes.find(({ subject }) => subject.name === 'limit').usage).toMatchObject({
      verdict: 'breaks',
      calls: 3,
    });
  });

  it('is refused if no record has the field', async () => {
    await expect(read(WITH_CLIENTS.logfmt, { trafficField: { count: 'hitz' } })).rejects.toThrow(
      'no record has the field "hitz"',
    );
  });

  it.each([[['edge.example.net']], [['*.example.net']], [['*']], [['https://Edge.example.net:8443']]])(
    'takes the hosts %j for the API',
    async (trafficHost) => {
      const content = '{"method":"GET","url":"https://edge.example.net/v1/users","status":200}';
      await expect(read(content)).rejects.toThrow('--traffic-host');
      expect(await read(content, { trafficHost })).toMatchObject({ matched: 1, otherHosts: 0 });
    },
  );

  it.each([
    ['"1,250"', 1251],
    ['1 250', 1251],
    ['2.5E+9', 2_500_000_001],
    ['250.0', 251],
    ['0', 1],
    ['', 2],
  ])('weighs a row by the count %s', async (count, matched) => {
    const summary = await read(`method,url,status,count\nGET,/v1/users,200,1\nGET,/v1/users,200,${count}\n`);
    expect(summary).toMatchObject({ matched, operations: [{ calls: matched }], unreadable: 0 });
  });

  it('reads the signs that Windows-1252 has and Latin-1 lacks', async () => {
    const { clients } = await read(
      Buffer.from('method,url,status,agent\nGET,/v1/users,200,Jo\x92s\x80app/1\n', 'latin1'),
    );
    expect(clients).toEqual([{ name: 'Jo’s€app/1', calls: 1 }]);
  });

  it('reads Windows-1252', async () => {
    const { clients } = await read(Buffer.from('method,url,status,agent\nGET,/v1/users,200,Zürich/1\n', 'latin1'));
    expect(clients).toEqual([{ name: 'Zürich/1', calls: 1 }]);
  });

  it.each([
    [
      '{"op":"GET","where":"/v1/users"}\n',
      /records with the fields op, where, .* --traffic-field method=NAME --traffic-field target=NAME/,
    ],
    ['op=GET path=/v1/users\n', /records with the fields op, path, .* with --traffic-field method=NAME$/],
    [
      'method,where,status\nGET,/v1/users,200\n',
      /CSV rows with the fields method, where, status, .* --traffic-field target=NAME$/,
    ],
    ['url,status\n/v1/users,200\n', /the fields url, status, .* --traffic-field method=NAME$/],
    ['method,url,status\nGET,"/v1/users,200\n', /not valid CSV: row 2 has a quote that is never closed/],
    ['---\nhttp_interactions:\n- request:\n    method: get\n', /a test cassette/],
    ['interactions:\n- request:\n    body: null\nversion: 1\n', /a test cassette/],
    [indented({ version: 1, interactions: [{ request: { method: 'GET', uri: '/v1/users' } }] }), /a test cassette/],
    [
      indented({ info: { schema: 'https://schema.getpostman.com/json/collection/v2.1.0/collection.json' }, item: [] }),
      /a Postman collection/,
    ],
    [Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0x24, 0x0a), /compressed with zstd/],
    [Buffer.concat([Buffer.from(text(combined)), Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0x24)]), /compressed with zstd/],
  ])('says why it refuses %j', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});
