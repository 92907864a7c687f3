import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { dump } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { loadSpec } from '../../../../src/index.js';
import { Folder, V1 } from '../../../helpers/cli.js';
import { serve } from '../../../helpers/loopback.js';
import { compare, request, withOperation } from '../../../helpers/specs.js';

const SPEC = dump(withOperation({ responses: { 204: { description: 'Done' } } }));
const basic = (pair) => `Basic ${Buffer.from(pair).toString('base64')}`;
const seen = ({ requests }, name) => requests.map(({ headers }) => headers[name]);

/** Serves a spec, or a redirect or a reference to what the query names. */
const site = () =>
  serve(({ url }, reply) => {
    const query = new URL(url, 'http://127.0.0.1').searchParams;
    if (query.has('to')) reply.writeHead(302, { location: query.get('to') }).end();
    else reply.end(query.has('ref') ? dump(request({ $ref: query.get('ref') })) : SPEC);
  });

describe.each([
  ['gzip', gzipSync],
  ['br', brotliCompressSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
])('a download in %s (%#)', (encoding, pack) => {
  const load = async (bytes) => {
    const { origin } = await serve((_, reply) => reply.writeHead(200, { 'content-encoding': encoding }).end(bytes));
    return loadSpec(origin);
  };
  const packed = pack(SPEC + Array.from({ length: 500 }, (_, index) => `x-${index}: ${index ** 3}\n`).join(''));

  it('is unpacked', async () => {
    expect(compare(await load(packed), SPEC, { ignoreExtensions: true }).changes).toEqual([]);
  });

  it.each([1, packed.length >> 1])('is refused if it lacks its last %i bytes', async (missing) => {
    await expect(load(packed.subarray(0, -missing))).rejects.toThrow(`the ${encoding} data is cut short`);
  });
});

it('refuses a download whose connection breaks', async () => {
  const { origin } = await serve((_, reply) => reply.write(SPEC, () => reply.destroy()));
  await expect(loadSpec(origin)).rejects.toThrow('the answer was cut short');
});

describe('credentials in a URL', () => {
  it.each([
    ['user:secret', 'user:secret'],
    [':token', ':token'],
    ['token', 'token:'],
    ['user:100%', 'user:100%'],
    ['user:50%off%40', 'user:50%off@'],
    ['usér:p@ss', 'usér:p@ss'],
  ])('%s are sent as %s', async (written, meant) => {
    const home = await site();
    expect((await loadSpec(`http://${written}@${home.host}/spec`)).source).toBe(`${home.origin}/spec`);
    expect(seen(home, 'authorization')).toEqual([basic(meant)]);
  });

  it('stay out of the error for a URL that is not valid', async () => {
    const { host } = await site();
    const { code, stderr } = await new Folder().start(['validate', `http://user:top/secret@${host}/spec?key=secret`]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(`http://${host}/spec: not a valid URL`)]);
    expect(stderr).not.toContain('secret');
  });
});

describe('secrets', () => {
  const load = (home, query) =>
    loadSpec(`http://user:secret@${home.host}/first?${new URLSearchParams(query)}`, {
      headers: { 'X-Key': 'key' },
      allowRemoteRefs: true,
    });
  const secretsAt = (server) => server.requests.map(({ headers }) => [headers.authorization, headers['x-key']]);
  const [BOTH, NONE] = [
    [basic('user:secret'), 'key'],
    [undefined, undefined],
  ];

  it.each(['to', 'ref'])('go with a redirect or reference (%s) only within their origin', async (way) => {
    const [home, other] = [await site(), await site()];
    for (const target of ['/next', `${home.origin}/next`, `${other.origin}/next`]) await load(home, { [way]: target });
    expect([secretsAt(home), secretsAt(other)]).toEqual([Array(5).fill(BOTH), [NONE]]);
  });

  it('do not come back with a redirect from elsewhere', async () => {
    const [home, other] = [await site(), await site()];
    await load(home, { to: `${other.origin}/?to=${home.origin}/chosen-by-other` });
    expect(secretsAt(home)).toEqual([BOTH, NONE]);
  });

  it('are not sent to a URL that only a local file names', async () => {
    const other = await site();
    const folder = new Folder().write({ 'a.yaml': request({ $ref: `${other.origin}/a` }) });
    await loadSpec(folder.at('a.yaml'), { headers: { 'X-Key': 'key' }, allowRemoteRefs: true });
    expect(secretsAt(other)).toEqual([NONE]);
  });
});

describe('--header', () => {
  const guarded = (status = 401) =>
    serve(({ headers }, reply) =>
      headers.authorization === 'Bearer a:secret' && headers['x-team'] === 'a, b'
        ? reply.end(SPEC)
        : reply.writeHead(status).end(),
    );
  const FLAGS = ['Authorization: Bearer a:secret', 'X-Team:a', 'x-team: b'].flatMap((header) => ['--header', header]);

  it.each(['diff', 'check', 'changelog', 'migration', 'validate'])('opens a private URL for %s', async (command) => {
    const { origin } = await guarded();
    const specs = command === 'validate' ? [origin] : [origin, origin];
    const result = await new Folder().start([command, ...specs, ...FLAGS]);
    expect(result.code).toBe(0);
    expect(JSON.stringify(result)).not.toContain('secret');
  });

  it.each([401, 403])('is suggested by a %i', async (status) => {
    await expect(loadSpec((await guarded(status)).origin)).rejects.toThrow(new RegExp(`${status} .*add --header`));
  });

  it.each(['Bearer secret', 'my secret: a', 'se"cret: a', 'X-Key: top\nsecret', 'X-Key: '])(
    'refuses %j without printing it',
    async (header) => {
      const home = await site();
      const { code, stderr } = await new Folder().start(['diff', V1, home.origin, '--header', header]);
      expect([code, stderr, home.requests]).toEqual([2, expect.stringContaining('header'), []]);
      expect(stderr).not.toContain('cret');
    },
  );
});

it.each(['utf8', 'latin1'])('follows a Location written in %s', async (encoding) => {
  const home = await serve(({ url, socket }, reply) =>
    url === '/'
      ? socket.end(Buffer.from('HTTP/1.1 302 Found\r\nLocation: /café\r\nConnection: close\r\n\r\n', encoding))
      : reply.end(SPEC),
  );
  await loadSpec(home.origin);
  expect(home.requests.at(-1).url).toBe('/caf%C3%A9');
});

it.each([
  ['ISO-8859-1', [0xe9], 'é'],
  ['windows-1252', [0x80], '€'],
  ['"ISO-8859-15"', [0xa4], '€'],
  ['windows-1251', [0xc4, 0xe0], 'Да'],
  ["'koi8-r', text/yaml", [0xc1], 'а'],
  ['Shift_JIS', [0x93, 0xfa], '日'],
  ['ISO-8859-1', [0xc3, 0xa9], 'é'],
  ['no-such-charset', [0xc3, 0xa9], 'é'],
])('reads charset=%s with the bytes %j as %s', async (charset, bytes, title) => {
  const body = Buffer.concat([Buffer.from('openapi: 3.1.0\ninfo:\n  title: '), Buffer.from(bytes)]);
  const { origin } = await serve((_, reply) =>
    reply.writeHead(200, { 'content-type': `text/yaml; charset=${charset}` }).end(body),
  );
  const spec = await loadSpec(origin);
  expect(compare(spec, spec)).toMatchObject({ new: { title }, notices: [] });
});

it('reads declared UTF-16 that has no byte-order mark', async () => {
  const body = Buffer.from('#日本\nopenapi: 3.1.0\ninfo: { title: 日本 }', 'utf16le');
  const { origin } = await serve((_, reply) =>
    reply.writeHead(200, { 'content-type': 'text/yaml; charset=UTF-16LE' }).end(body),
  );
  const spec = await loadSpec(origin);
  expect(compare(spec, spec).new.title).toBe('日本');
});
