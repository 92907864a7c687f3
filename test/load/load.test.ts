import { readFileSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { dump, load } from 'js-yaml';
import { beforeEach, describe, expect, it } from 'vitest';
import { loadSpec } from '../../src/index.js';
import { Folder, repository, V1, V2 } from '../helpers/cli.js';
import { serve } from '../helpers/loopback.js';
import { compare, INTEGER, json, object, request, STRING, verdicts, wire, withOperation } from '../helpers/specs.js';

const TEXT = readFileSync(V1, 'utf8').replace('Acme Accounts', 'Café “Acme”');
const loadText = (content, name = 'spec.yaml') => loadSpec(new Folder().write({ [name]: content }).at(name));
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a file as people save it', () => {
  it.each([
    ['with a byte-order mark', `\ufeff${TEXT}`],
    ['with CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['with CR', TEXT.replaceAll('\n', '\r')],
    ['as UTF-16', utf16(`\ufeff${TEXT}`)],
    ['as UTF-16 without a mark', utf16(TEXT)],
    ['as big-endian UTF-16', utf16(`\ufeff${TEXT}`).swap16()],
    ['as JSON under another name', `\ufeff${JSON.stringify(load(TEXT), null, '\t')}`],
    ['in flow style', dump(load(TEXT), { flowLevel: 0 })],
    ['between document marks', `---\n${TEXT}---\n`],
    ['with unquoted statuses', TEXT.replace(/"(\d{3})":/g, '$1:')],
  ])('%s is read silently', async (_, content) => {
    expect(compare(TEXT, await loadText(content, 'spec.txt'))).toMatchObject({ changes: [], notices: [] });
  });

  it.each([
    ['Windows-1252', Buffer.from(TEXT.replace('“', '\x93').replace('”', '\x94'), 'latin1')],
    ['Windows-1252', Buffer.concat([Buffer.from(`${TEXT}# caf`), Buffer.from([0xe9])])],
    ['Duplicate key "title"', TEXT.replace('info:', 'info:\n  title: First')],
    ['Duplicate key "title"', JSON.stringify(load(TEXT)).replace('"info":{', '"info":{"title":"First",')],
    ['Method "DELETE"', TEXT.replace('delete:', 'DELETE:')],
    ['Type "String"', TEXT.replaceAll('type: string', 'type: String')],
  ])('is read with the notice %s', async (message, content) => {
    expect(compare(TEXT, await loadText(content))).toMatchObject({
      changes: [],
      notices: [{ message: expect.stringContaining(message) }],
    });
  });

  it('has anchors and merge keys', () => {
    const merged = 'x-ok: &ok { responses: { 200: {} }, summary: a }\npaths: { /a: { get: { <<: *ok, summary: b } } }';
    expect(
      compare(merged, 'paths: { /a: { get: { responses: { 200: {} }, summary: b } } }', { ignoreExtensions: true })
        .changes,
    ).toEqual([]);
  });

  it('keeps versions and dates as typed', () => {
    const diff = compare('openapi: 3.0\ninfo: { version: 1.10 }', '{"openapi": "3.0.0", "info": {"version": 2.50}}');
    expect([
      diff.old.version,
      diff.new.version,
      compare('openapi: 3.0\ninfo: { version: 2024-01-15 }', TEXT).old.version,
    ]).toEqual(['1.10', '2.50', '2024-01-15']);
  });

  it.each([JSON.stringify, dump])('keeps the digits of 64-bit bounds', (write) => {
    const bounded = (digits) => write(request({ ...INTEGER, maximum: 7 })).replace('7', digits);
    const [change] = wire(bounded('9223372036854775807'), bounded('9223372036854775806'));
    expect(change).toMatchObject({ severity: 'error', before: '9223372036854775807', after: '9223372036854775806' });
    expect(JSON.stringify(change)).not.toContain('922337203685477600');
  });

  it('is never changed by comparing', () => {
    const frozen = (name) =>
      JSON.parse(JSON.stringify(load(readFileSync(name, 'utf8'))), (_, value) => Object.freeze(value));
    expect(compare(frozen(V1), frozen(V2)).bump).toBe('major');
  });
});

describe('locations', () => {
  it.each([
    ['spec.yaml', 'paths:\n  /a:\n    get: {}\n    "put": {}\n', 4, 5],
    ['spec.json', '{"x-é": "a\\"}",\n "paths": {"\\/a": {"get": {"tags": []},\n   "put": {}}}}', 3, 4],
    ['minified.json', `{"x-a": "${'é😀'.repeat(3000)}", "paths": {"/a": {"get": {}, "put": {}}}}`, 1, 9041],
  ])('are found in %s', async (name, content, line, column) => {
    const [change] = wire(await loadText(content, name), { paths: { '/a': { get: {} } } });
    expect(change.location.old).toEqual({
      pointer: '/paths/~1a/put',
      file: expect.stringContaining(name),
      line,
      column,
    });
  });
});

describe('bad input', () => {
  it.each([
    ['a.yaml', 'openapi: 3.0.0\npaths:\n  /a: [\n', /a\.yaml:4:1: invalid YAML/],
    ['a.yaml', 'paths:\n  /a: *gone\n', /a\.yaml:2:7: .*alias "\*gone"/],
    ['a.yaml', 'paths: {}\n---\npaths: {}\n', /:3:1: .*more than one YAML document/],
    ['a.yaml', 'paths:\n  /a: {{ template }}\n', /:2:\d+: .*template/],
    ['a.json', '{\n  "paths": {},\n,}', /a\.json:3:1: invalid JSON: expected a key .* found ","/],
    ['a.json', '{"paths": {"a": tru}}', /a\.json:1:17: invalid JSON: expected a value .* found "tru"/],
    ['a.json', '{"paths": {"a\n', /a\.json:1:12: invalid JSON: a string has no closing quote/],
    ['a.json', '{"paths": {} /* open', /a\.json:1:14: invalid JSON: a comment is not closed/],
    ['a.json', '{"paths": {}, // cut\n', /a\.json:2:1: invalid JSON: expected a key .* found the end/],
    ['a.yaml', 'a: [\n]\npaths:\n  b: 1\n c: 2\n', /a\.yaml:5:2: invalid YAML: bad indentation.*before line 2/],
    ['a.yaml', 'a: [\n]\n---\npaths: {}\n', /:4:1: .*more than one YAML document/],
    ['a.yaml', 'a: [\n]\npaths:\n  /a: {{ template }}\n', /:4:\d+: .*template/],
    ['a.yaml', 'a: [\n]\npaths: &self { /a: *self }\n', /500 levels/],
    ['a.yaml', ' \n# nothing\n', /a\.yaml:1:1: the file is empty/],
    ['a.yaml', '<!DOCTYPE html><html>', /an HTML page/],
    ['a.json', '{"info": {"_postman_id": "1"}, "item": []}', /a Postman collection/],
    ['a.yaml', 'asyncapi: 3.0.0\ncomponents: {}', /an AsyncAPI description/],
    ['a.yaml', 'openapi: 3.1.0\npaths: [1]', /:2:1: "paths" must be a mapping/],
    ['a.yaml', '```yaml\npaths: {}\n```', /remove the code fence/],
    ['a.yaml', 'openapi:\u00a03.1.0\npaths: {}', /no-break space/],
    ['a.gz', gzipSync('paths: {}'), /a gzip archive/],
  ])('%s with %j names place and cause', async (name, content, message) => {
    await expect(loadText(content, name)).rejects.toThrow(message);
  });
});

describe('many files', () => {
  const files = (id) => ({
    'api/main.yaml': { openapi: '3.0.3', paths: { '/a': { $ref: 'paths/a b.yaml' } } },
    'api/paths/a b.yaml': { get: { responses: { 200: json({ $ref: '../schemas/User.json' }) } } },
    'api/schemas/User.json': JSON.stringify(object({ id, team: { $ref: 'shared.yaml#/Team' } }), null, 1),
    'api/schemas/shared.yaml': { Team: object({ lead: { $ref: './User.json' } }) },
  });
  const loadFiles = (id) => loadSpec(new Folder().write(files(id)).at('api/main.yaml'));

  it('are followed through cycles, and an edit is found in its own file', async () => {
    expect(wire(await loadFiles(STRING), await loadFiles(INTEGER))).toMatchObject([
      {
        subject: { name: 'User.id' },
        location: { new: { file: expect.stringMatching(/api\/schemas\/User\.json$/), line: 5 } },
      },
    ]);
  });

  it('are the same as one', async () => {
    const User = object({ id: STRING, team: object({ lead: { $ref: '#/components/schemas/User' } }) });
    expect(
      verdicts(await loadFiles(STRING), {
        paths: { '/a': { get: { responses: { 200: json(User) } } } },
        components: { schemas: { User } },
      }),
    ).toEqual([]);
  });

  it('do not include what an example calls $ref', async () => {
    expect((await loadText(dump(request({ example: { $ref: '/etc/passwd' } })))).notices).toEqual([]);
  });

  it('stay inside the work tree, also through links, unless --ref-root says otherwise', async () => {
    const outside = new Folder().write({ 'secret.yaml': STRING });
    const referring = (path) => request({ $ref: path });
    const repo = repository({
      'shared.yaml': STRING,
      'api/up.yaml': referring('../shared.yaml'),
      'git.yaml': referring('.git/config'),
    });
    repo.write({ 'out.yaml': referring(outside.at('secret.yaml')), 'linked.yaml': referring('link.yaml') });
    symlinkSync(outside.at('secret.yaml'), repo.at('link.yaml'));
    expect((await loadSpec(repo.at('api/up.yaml'))).notices).toEqual([]);
    await expect(loadSpec(repo.at('git.yaml'))).rejects.toThrow("git's own folder");
    for (const name of ['out.yaml', 'linked.yaml']) {
      await expect(loadSpec(repo.at(name))).rejects.toThrow(/\.yaml:\d+:\d+: .*outside the git work tree.*--ref-root/);
      expect((await loadSpec(repo.at(name), { refRoot: outside.path })).notices).toEqual([]);
      expect(repo.run(['validate', name]).stderr).toContain('--ref-root');
    }
  });
});

describe('URLs', () => {
  let requests = [];
  let origin = '';
  const answer = (incoming, reply) => {
    const path = incoming.url.replace(/\?.*/, '');
    const endless = () => reply.destroyed || reply.write(Buffer.alloc(1 << 20, 32), endless);
    const routes = {
      '/docs/spec': () => reply.end(TEXT),
      '/docs/split': () => reply.end(dump(request({ $ref: 'name' }))),
      '/docs/name': () => reply.end('type: string'),
      '/docs/local': () => reply.end(dump(request({ $ref: `file://${V1}` }))),
      '/moved': () => reply.writeHead(302, { location: '/docs/split' }).end(),
      '/loop': () => reply.writeHead(302, { location: '/loop' }).end(),
      '/login': () => reply.end('<html><body>Sign in</body></html>'),
      '/stall': () => reply.write('openapi:'),
      '/endless': endless,
    };
    (routes[path] ?? (() => reply.writeHead(404).end()))();
  };
  beforeEach(async () => {
    ({ origin, requests } = await serve(answer));
  });

  it('are read, and their secrets stay out of the result', async () => {
    expect(compare(TEXT, await loadSpec(`${origin}/docs/spec?token=secret`))).toMatchObject({
      changes: [],
      new: { source: `${origin}/docs/spec` },
    });
  });

  it('resolve references from where a redirect ends', async () => {
    expect(verdicts(request(INTEGER), await loadSpec(`${origin}/moved`, { allowRemoteRefs: true }))).toEqual([
      'error type-changed',
    ]);
  });

  it.each([
    ['/missing', 'the server answered 404'],
    ['/loop', 'limit of 5 redirects'],
    ['/login', 'an HTML page'],
    ['/stall', 'timed out after 0.3 s'],
    ['/endless', 'size limit of 128 MiB'],
    ['/docs/local', 'a remote file may not read a local one'],
  ])('%s exits 2 with the cause', async (path, cause) => {
    const { code, stderr } = await new Folder().start([
      'diff',
      V1,
      origin + path,
      '--allow-remote-refs',
      '--timeout',
      path === '/stall' ? '0.3' : '60',
    ]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });

  it('are not fetched for a $ref without --allow-remote-refs', async () => {
    const folder = new Folder().write({
      'a.yaml': withOperation({ requestBody: json({ $ref: `${origin}/unasked` }) }),
    });
    for (const args of [
      ['diff', 'a.yaml', 'a.yaml'],
      ['validate', 'a.yaml'],
    ]) {
      expect(await folder.start(args)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('--allow-remote-refs'),
      });
    }
    expect(requests).toEqual([]);
  });
});
