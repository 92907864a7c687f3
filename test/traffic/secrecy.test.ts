import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import {
  applyGate,
  ChangelogGenerator,
  compareWithTraffic,
  MigrationGenerator,
  summariseUsage,
} from '../../src/index.js';
import { FORMATTERS } from '../../src/report/formats.js';
import { usageJson, usageReport } from '../../src/report/usage-report.js';
import { Folder } from '../helpers/cli.js';
import { api, INTEGER, json, object, STRING } from '../helpers/specs.js';

const S = 'hunter2';
const NUMBER = 918273645;
const ADDRESS = '198.51.100.77';
const LEAK = new RegExp(`${S}|${NUMBER}|${ADDRESS}|${btoa(S).slice(0, 8)}`, 'i');

const version = (maxLength) => {
  const text = { ...STRING, maxLength, deprecated: true };
  const schema = {
    ...object({ text, kind: { enum: ['a'] }, count: { ...INTEGER, maximum: maxLength } }),
    additionalProperties: text,
  };
  const parameters = ['path', 'query', 'header', 'cookie'].map((place) => ({ name: 'id', in: place, schema: text }));
  const requestBody = {
    content: Object.fromEntries(
      ['application/json', 'application/x-www-form-urlencoded', 'multipart/form-data'].map((type) => [
        type,
        { schema },
      ]),
    ),
  };
  const post = { parameters, requestBody, responses: { 200: { headers: { id: { schema: text } }, ...json(schema) } } };
  return api({ servers: [{ url: 'https://api.example.com' }], paths: { '/users/{id}': { post } } });
};
const [old, next] = [version(20), version(3)];

const body = { text: S, kind: S, count: NUMBER, [S]: { [S]: [S] } };
const headers = {
  id: S,
  [S]: S,
  Authorization: `Bearer ${S}`,
  Cookie: `id=${S}; ${S}=${S}`,
  'X-Forwarded-For': ADDRESS,
  'User-Agent': `app/1 (${S}) ${S}/2`,
};
const targets = [`/users/${S}?id=${S}&${S}=${S}`, `/users/${NUMBER}`, `/${S}`, `/users/${S}/${S}`];
const calls = [...targets.map((target) => ['POST', target]), ['HUNTER', targets[0]], [S, targets[0]]];
const listed = Object.entries(headers).map(([name, value]) => ({ name, value }));

const payloads = [
  { mimeType: 'application/json', text: JSON.stringify(body) },
  { mimeType: 'application/json', text: `{${S}` },
  { mimeType: 'application/json', text: btoa(JSON.stringify(body)), encoding: 'base64' },
  { mimeType: `text/${S}`, text: S },
  { mimeType: 'application/x-www-form-urlencoded', text: `text=${S}&${S}=${S}` },
  { mimeType: 'multipart/form-data', params: [{ name: S, value: S, fileName: S }] },
];
const entries = calls.flatMap(([method, target]) =>
  [`https://${S}:${S}@api.example.com`, `https://${S}.example.org`, `http://${ADDRESS}`].flatMap((origin) =>
    payloads.map((postData) => ({
      ...{ startedDateTime: S, serverIPAddress: ADDRESS, comment: S, pageref: S },
      request: {
        method,
        url: `${origin}${target}#${S}`,
        headers: listed,
        cookies: listed,
        queryString: listed,
        postData,
      },
      response: { status: 200, statusText: S, headers: listed, content: postData, redirectURL: S },
    })),
  ),
);
const interactions = calls.map(([method, path]) => ({
  ...{ description: S, providerStates: [{ name: S, params: body }] },
  request: { method, path, query: { id: [S], [S]: [S] }, headers, body, matchingRules: { body: { [S]: S } } },
  response: { status: 200, headers, body },
}));
const agents = [headers['User-Agent'], ADDRESS, `${S}@example.com`, `https://${S}.example.com`];

const RECORDINGS = {
  har: JSON.stringify({ log: { creator: { name: S }, pages: [{ title: S }], entries: [...entries, { request: S }] } }),
  pact: JSON.stringify(
    {
      consumer: { name: 'app' },
      provider: { name: S },
      interactions: [...interactions, { request: S }],
      metadata: body,
    },
    null,
    2,
  ),
  log: calls
    .flatMap(([method, target]) =>
      agents.map(
        (agent) =>
          `${ADDRESS} ${S} ${S} [05/Jan/2030:10:00:00 +0000] "${method} ${target} HTTP/1.1" 200 ${NUMBER} "${S}" "${agent}" "${ADDRESS}"\n${S}\n`,
      ),
    )
    .join(''),
  jsonLines: calls
    .map(
      ([method, url]) =>
        `${JSON.stringify({ method, url, headers, request_body: body, ip: ADDRESS, time: S, status: NUMBER, [S]: S })}\n{"${S}\n`,
    )
    .join(''),
};

async function everyOutput(recording) {
  const traffic = [Buffer.from(recording)];
  const summary = await summariseUsage(old, { traffic });
  const outputs = [usageReport(summary), usageJson(summary)];
  for (const source of [traffic, [summary]]) {
    const diff = await compareWithTraffic(old, next, { traffic: source });
    const report = {
      outcomes: [applyGate(diff, { failOn: 'error' })],
      isGate: true,
      colour: false,
      repositoryPath: String,
    };
    for (const format of Object.values(FORMATTERS)) outputs.push(await format(report));
    outputs.push(new ChangelogGenerator().generate(diff), new MigrationGenerator().generate(diff));
  }
  return outputs.join('\n');
}

it.each(Object.entries(RECORDINGS))('shows nothing of what a %s holds', async (_, recording) => {
  expect(recording).toMatch(LEAK);
  const output = await everyOutput(recording);
  expect(output).toMatch(/Breaks: \d+ recorded calls?, (all )?from/);
  expect(output).not.toMatch(LEAK);
});

it.each(Object.entries(RECORDINGS))('shows nothing of a damaged %s', async (_, recording) => {
  const cuts = [...recording.matchAll(new RegExp(S, 'g'))].slice(0, 8).map(({ index }) => index + S.length);
  const damaged = cuts.flatMap((cut) => [
    recording.slice(0, cut),
    recording.slice(0, cut - S.length - 1) + recording.slice(cut - S.length),
  ]);
  const errors = [];
  for (const content of [...damaged.map((text) => Buffer.from(text)), gzipSync(recording).subarray(0, 99)]) {
    const result = await summariseUsage(old, { traffic: [content] }).then(JSON.stringify, (error) => {
      errors.push(error.name);
      return `${error.stack} ${error.cause}`;
    });
    expect(result).not.toMatch(LEAK);
  }
  expect([...new Set(errors)]).toEqual(['InputError']);
});

it('shows nothing on either stream of the command line', () => {
  const folder = new Folder().write({ old, next, ...RECORDINGS });
  const traffic = Object.keys(RECORDINGS).flatMap((name) => ['--traffic', name]);
  for (const command of [
    ['check', 'old', 'next', '--format', 'html'],
    ['usage', 'old'],
  ]) {
    const { stdout, stderr } = folder.run([...command, ...traffic], { env: { SPECDELTA_DEBUG: '1' } });
    expect(stderr).toContain('could not be read');
    expect(stdout).toContain('app/1');
    expect(stdout + stderr).not.toMatch(LEAK);
  }
});
