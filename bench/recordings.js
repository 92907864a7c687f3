import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';

const METHODS = ['get', 'post', 'put', 'patch', 'delete'];
const AGENTS = [
  'octokit.js/4.0.2 Node.js/20.11.0 (linux; x64)',
  'GitHub-CLI/2.62.0',
  'python-requests/2.32.3',
  'curl/8.5.0',
];
const VERSIONS = 10;

/** Calls to every operation of a JSON description in turn. Ids differ from call to call, so no cache of paths helps. */
function callsTo(file) {
  const document = JSON.parse(readFileSync(file, 'utf8'));
  const resolve = (node) =>
    node.$ref
      ? node.$ref
          .split('/')
          .slice(1)
          .reduce((at, key) => at[key], document)
      : node;
  const operations = Object.entries(document.paths).flatMap(([path, item]) =>
    METHODS.filter((method) => item[method]).map((method) => ({
      method: method.toUpperCase(),
      path,
      query: (item[method].parameters ?? []).map(resolve).filter((one) => one.in === 'query' && one.schema),
    })),
  );
  return (number) => {
    // A prime stride, so that neighbouring calls go to unrelated operations.
    const { method, path, query } = operations[(number * 7919) % operations.length];
    const sent = query.filter((_, index) => (number + index) % 3 === 0);
    const pairs = sent.map(({ name, schema }) => `${name}=${resolve(schema).enum?.[0] ?? (number % 100) + 1}`);
    const target = path.replace(/\{[^}]*\}/g, number + 1) + (pairs.length ? `?${pairs.join('&')}` : '');
    const agent = AGENTS[number % AGENTS.length].replace('/', `/${Math.floor(number / AGENTS.length) % VERSIONS}.`);
    return { method, target, agent, status: number % 50 ? 200 : 404 };
  };
}

function write(file, count, textOf, [head, tail] = ['', '']) {
  const descriptor = openSync(file, 'w');
  let pending = head;
  for (let number = 0; number < count; number++) {
    pending += textOf(number);
    if (pending.length < 2 ** 20) continue;
    writeSync(descriptor, pending);
    pending = '';
  }
  writeSync(descriptor, pending + tail);
  closeSync(descriptor);
}

const TIME = '2030-01-05T10:00:00Z';
const asJson = ({ method, target, agent, status }) =>
  JSON.stringify({ time: TIME, method, url: target, status, user_agent: agent });

/** For each syntax: a call's line, and what comes before and after all lines. */
export const SYNTAXES = {
  Combined: {
    lineOf({ method, target, agent, status }, number) {
      const time = `05/Jan/2030:10:${10 + (number % 50)}:00 +0000`;
      return `203.0.113.${number % 250} - - [${time}] "${method} ${target} HTTP/1.1" ${status} ${number % 9000} "-" "${agent}"`;
    },
  },
  'AWS load balancer': {
    lineOf: ({ method, target, agent, status }) =>
      `https ${TIME} app/lb/0a1 203.0.113.7:4000 10.0.0.1:80 0.001 0.010 0.000 ${status} ${status} 90 300 "${method} https://localhost:443${target} HTTP/1.1" "${agent}" - -`,
  },
  'JSON lines': { lineOf: asJson },
  'JSON array': { lineOf: (call, number) => `${number ? ',' : ''}${asJson(call)}`, around: ['[\n', ']'] },
  CSV: {
    lineOf: ({ method, target, agent, status }) => `${TIME},${method},"${target}",${status},"${agent}"`,
    around: ['time,method,url,status,user_agent\n', ''],
  },
  W3C: {
    lineOf: ({ method, target, agent, status }) =>
      ['2030-01-05', method, ...`${target}?-`.split('?', 2), status, encodeURI(agent)].join('\t'),
    around: ['#Fields: date cs-method cs-uri-stem cs-uri-query sc-status cs(User-Agent)\n', ''],
  },
  logfmt: {
    lineOf: ({ method, target, agent, status }) =>
      `time=${TIME} method=${method} path="${target}" status=${status} user_agent="${agent}"`,
  },
  OTLP: {
    lineOf({ method, target, status }) {
      const values = { 'http.request.method': method, 'http.target': target, 'http.response.status_code': `${status}` };
      const attributes = Object.entries(values).map(([key, stringValue]) => ({ key, value: { stringValue } }));
      return JSON.stringify({ resourceSpans: [{ scopeSpans: [{ spans: [{ kind: 2, attributes }] }] }] });
    },
  },
};

export function writeLog(file, spec, lines, { lineOf, around } = SYNTAXES.Combined) {
  const callAt = callsTo(spec);
  write(file, lines, (number) => `${lineOf(callAt(number), number)}\n`, around);
}

export function writeHar(file, spec, bytes) {
  const callAt = callsTo(spec);
  const reply = JSON.stringify(
    Array.from({ length: 100 }, (_, id) => ({ id, name: `Item ${id}`, url: `https://example.com/${id}` })),
  );
  const entryAt = (number) => {
    const { method, target, agent, status } = callAt(number);
    const postData = method === 'GET' ? undefined : { mimeType: 'application/json', text: `{"name":"n${number}"}` };
    const request = {
      method,
      url: `http://localhost${target}`,
      headers: [{ name: 'User-Agent', value: agent }],
      postData,
    };
    const response = { status, headers: [], content: { mimeType: 'application/json', text: reply } };
    return `${number ? ',' : ''}${JSON.stringify({ startedDateTime: '2030-01-05T10:00:00Z', request, response })}`;
  };
  write(file, Math.ceil(bytes / entryAt(0).length), entryAt, ['{"log":{"version":"1.2","entries":[', ']}}']);
}
