import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { curlOf } from '../../../src/report/guide/curl.js';
import { Folder } from '../../helpers/cli.js';
import { commandsIn, guideOf } from '../../helpers/guide.js';
import { HOSTILE } from '../../helpers/hostile.js';
import { INTEGER, object, ref, STRING, withOperation } from '../../helpers/specs.js';

const BINARY = { type: 'string', format: 'binary' };
const AWKWARD = '@a "b";type=c & d=\'e\' $HOME';
let received: { method: string; url: string; headers: object; body: Buffer };
const server = createServer(async (request, response) => {
  received = { method: request.method, url: request.url, headers: request.headers, body: await buffer(request) };
  response.end();
});
const origin = () => `http://127.0.0.1:${server.address().port}`;

/** What the server gets when a shell runs the command, in a folder that has the file to upload. */
async function run(command) {
  const folder = new Folder().write({ FILE: 'bytes\r\n' });
  await promisify(execFile)('sh', ['-c', command], { cwd: folder.at('.'), env: { PATH: process.env.PATH } });
  const form = () =>
    new Response(received.body, { headers: { 'content-type': received.headers['content-type'] } }).formData();
  return { ...received, text: received.body.toString(), form };
}

/** Runs the guide's command for an operation that gains a required header. */
function send(operation, parts = {}) {
  const header = { name: 'X-New', in: 'header', required: true, schema: INTEGER };
  const spec = (more) =>
    withOperation(
      { ...operation, parameters: [...(operation.parameters ?? []), ...more] },
      { servers: [{ url: origin() }], ...parts },
    );
  return run(commandsIn(guideOf(spec([]), spec([header])))[0].after);
}

const body = (type, schema, more = {}) => ({
  requestBody: { required: true, content: { [type]: { schema, ...more } } },
});
const all = (properties) => object(properties, Object.keys(properties));

describe.skipIf(spawnSync('curl', ['--version']).error)('curl sends', () => {
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => void server.close());

  it('exactly the sample, whatever it holds', async () => {
    const sample = {
      method: 'PUT',
      url: `${origin()}/a?b[c]='`,
      headers: [['X-Name', '$HOME `id`']],
      mediaType: 'application/json',
    };
    const { method, url, headers, text } = await run(curlOf({ ...sample, body: { [HOSTILE]: "it's" } }));
    expect([method, url, headers['x-name'], JSON.parse(text)]).toEqual([
      'PUT',
      "/a?b[c]='",
      '$HOME `id`',
      { [HOSTILE]: "it's" },
    ]);
  });

  it('a form', async () => {
    const fields = {
      'a b': { const: AWKWARD },
      ids: { type: 'array', items: INTEGER },
      deep: all({ n: INTEGER }),
      doc: all({ n: INTEGER }),
    };
    const encoding = { deep: { style: 'deepObject', explode: true } };
    const { form } = await send(body('application/x-www-form-urlencoded', all(fields), { encoding }));
    expect(Object.fromEntries(await form())).toEqual({ 'a b': AWKWARD, ids: '42', 'deep[n]': '1', doc: '{"n":1}' });
  });

  it('files as files, beside text and JSON parts', async () => {
    const pages = { type: 'array', items: BINARY, minItems: 2 };
    const fields = {
      logo: { type: 'string', contentMediaType: 'image/png' },
      pages,
      text: { const: AWKWARD },
      doc: all({ s: { const: AWKWARD } }),
    };
    const sent = await send(
      body('multipart/form-data', all(fields), { encoding: { logo: { contentType: 'image/png' } } }),
    );
    const form = await sent.form();
    expect([
      form.get('logo').type,
      await form.get('logo').text(),
      form.getAll('pages').map(({ size }) => size),
    ]).toEqual(['image/png', 'bytes\r\n', [7, 7]]);
    expect([form.get('text'), JSON.parse(form.get('doc'))]).toEqual([AWKWARD, { s: AWKWARD }]);
    expect(sent.text).toMatch(/name="doc"\r\nContent-Type: application\/json/);
  });

  it.each([
    ['application/pdf', BINARY, 'application/pdf'],
    ['application/octet-stream', undefined, 'application/octet-stream'],
    ['image/*', BINARY, 'image/png'],
  ])('a file as a whole %s body', async (type, schema, sent) => {
    const { headers, text } = await send(body(type, schema));
    expect([headers['content-type'], text]).toEqual([sent, 'bytes\r\n']);
  });

  it('XML as the schema describes it', async () => {
    const tags = { type: 'array', items: { const: 'a<b', xml: { name: 'tag' } }, xml: { wrapped: true } };
    const Pet = all({ id: { ...INTEGER, xml: { attribute: true } }, tags, toy: { type: 'array', items: STRING } });
    const { text } = await send(body('application/xml', ref('Pet')), { components: { schemas: { Pet } } });
    expect(text.replace(/\n */g, '')).toBe('<Pet id="42"><tags><tag>a&lt;b</tag></tags><toy>example</toy></Pet>');
  });

  it('Basic credentials from -u', async () => {
    const securitySchemes = { login: { type: 'http', scheme: 'Basic' } };
    const { headers } = await send({ security: [{ login: [] }] }, { components: { securitySchemes } });
    expect(headers.authorization).toBe(`Basic ${btoa('YOUR_USERNAME:YOUR_PASSWORD')}`);
  });

  it('parameters in their styles', async () => {
    const parameters = [
      { name: 'filter', in: 'query', style: 'deepObject', schema: all({ q: { const: AWKWARD } }) },
      { name: 'ids', in: 'query', explode: false, schema: { type: 'array', items: INTEGER, minItems: 2 } },
      { name: 'theme', in: 'cookie', schema: { const: 'dark' } },
    ];
    const { url, headers } = await send({ parameters: parameters.map((one) => ({ ...one, required: true })) });
    expect([Object.fromEntries(new URL(url, origin()).searchParams), headers.cookie]).toEqual([
      { 'filter[q]': AWKWARD, ids: '42,42' },
      'theme=dark',
    ]);
  });
});
