import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { branch, CHECK, changesOf, FIELDS, follow, refusal, SPEC, serving, user } from '../../../helpers/branch.js';
import { Folder, repository } from '../../../helpers/cli.js';
import { INTEGER, response, STRING } from '../../../helpers/specs.js';

const BREAK = user({ ...FIELDS, id: STRING });
const JSON_CHECK = [...CHECK, '--format', 'json'];
const TYPE_CHANGED = ['error type-changed POST /things'];

describe('what git does not keep', () => {
  it('refuses an untracked spec, and passes it once staged or committed', () => {
    const repo = branch().write({ 'new.yaml': serving('/a') });
    const check = (spec = 'new.yaml') => repo.run(['check', spec, '--base', 'main']);
    expect(check()).toMatchObject(refusal(/^specdelta: new\.yaml: git does not track.*"git add".*--generate/));
    symlinkSync('new.yaml', repo.at('link.yaml'));
    repo.git('add', 'link.yaml');
    expect(check('link.yaml')).toMatchObject(refusal(/does not track/));
    repo.git('add', 'new.yaml');
    expect(check().code).toBe(0);
    repo.commit();
    expect(check().code).toBe(0);
  });

  it('warns of a referenced file that git ignores, and compares the rest', () => {
    const repo = repository({ '.gitignore': 'user.yaml', [SPEC]: response({ $ref: 'user.yaml' }), ...user(FIELDS) });
    repo.write(BREAK);
    for (const args of [CHECK, ['check', `main:${SPEC}`, SPEC]]) {
      const result = repo.run([...args, '--format', 'json', '--fail-on', 'warning']);
      expect([result.code, JSON.parse(result.stdout).changes]).toMatchObject([
        1,
        [
          {
            rule: 'not-compared',
            description: expect.stringContaining('api/user.yaml'),
            reason: expect.stringContaining('git ignores it'),
          },
        ],
      ]);
    }
    expect(changesOf(repo.write({ [SPEC]: serving() }).run(JSON_CHECK))).toContain(
      'error endpoint-removed POST /things',
    );
  });

  it('warns of a referenced file outside the repository', () => {
    const outside = new Folder().write({ 'id.yaml': STRING });
    const repo = repository({ [SPEC]: response({ $ref: outside.at('id.yaml') }) });
    expect(changesOf(repo.run([...JSON_CHECK, '--ref-root', outside.path]))).toEqual(['warning not-compared']);
  });

  it('reads a workspace package through its link in node_modules', () => {
    const repo = repository({
      '.gitignore': 'node_modules',
      'packages/models/id.yaml': INTEGER,
      [SPEC]: response({ $ref: '../node_modules/models/id.yaml' }),
    });
    mkdirSync(repo.at('node_modules'));
    symlinkSync('../packages/models', repo.at('node_modules/models'));
    expect(changesOf(repo.write({ 'packages/models/id.yaml': STRING }).run(JSON_CHECK))).toEqual(TYPE_CHANGED);
  });
});

describe('what git has lost', () => {
  it.each([SPEC, 'api/user.yaml', 'api'])('exits 2 for %s at the base', (path) => {
    const repo = branch().commit({ ...BREAK, [SPEC]: { ...response({ $ref: 'user.yaml' }), tags: [] } });
    const id = repo.git('rev-parse', `main:${path}`).trim();
    rmSync(repo.at(`.git/objects/${id.slice(0, 2)}/${id.slice(2)}`));
    expect([repo.run(CHECK), repo.run(['history', SPEC, '--commits'])]).toMatchObject([refusal(/git/), refusal(/git/)]);
  });

  it('fetches what a partial clone lacks, and exits 2 if it cannot', () => {
    const source = branch().commit(BREAK);
    source.git('config', 'uploadpack.allowFilter', 'true');
    const clone = new Folder();
    clone.git('clone', '--filter=blob:none', `file://${source.path}`, '.');
    const check = () => clone.run(['check', SPEC, '--base', 'origin/main']);
    renameSync(source.at('.git'), source.at('away'));
    expect(check()).toMatchObject(refusal(/origin\/main:api\/user\.yaml: git lists this file but lacks its content/));
    renameSync(source.at('away'), source.at('.git'));
    expect(check().code).toBe(1);
  });
});

describe('a sparse checkout', () => {
  it.each([[[]], [['--sparse-index']]])('deletes no spec, and hides no break (%j)', (flags) => {
    const repo = branch().commit({ 'web/index.html': '', 'top.yaml': response({ $ref: 'api/user.yaml' }) });
    repo.git('branch', '--force', 'main');
    const sparsely = (...args) => {
      repo.git('sparse-checkout', 'set', '--cone', ...flags, 'web');
      expect(existsSync(repo.at(SPEC))).toBe(false);
      const results = args.map((spec) => changesOf(repo.run(['check', spec, '--base', 'main', '--format', 'json'])));
      repo.git('sparse-checkout', 'disable');
      return results;
    };
    expect(sparsely(SPEC, 'top.yaml', '*/openapi.yaml')).toEqual([[], [], []]);
    repo.commit(BREAK);
    expect(sparsely(SPEC, 'top.yaml', '*/openapi.yaml')).toEqual([TYPE_CHANGED, TYPE_CHANGED, TYPE_CHANGED]);
  });
});

describe('a filtered file', () => {
  const ROT13 = 'tr a-zA-Z n-za-mN-ZA-M';
  const ATTRIBUTES = { 'api/.gitattributes': '*.yaml filter=secret\n' };

  it.each([
    ['in both versions', ATTRIBUTES, ATTRIBUTES],
    ['only at the base', ATTRIBUTES, { 'api/.gitattributes': '' }],
    ['only on the branch', {}, ATTRIBUTES],
  ])('is read as a checkout would write it, with the filter %s', (_, before, after) => {
    const repo = repository();
    for (const way of ['clean', 'smudge']) repo.git('config', `filter.secret.${way}`, ROT13);
    repo.commit({ ...before, [SPEC]: response({ $ref: 'user.yaml' }), ...user(FIELDS) });
    expect(changesOf(repo.write({ ...after, ...BREAK }).run(JSON_CHECK))).toEqual(TYPE_CHANGED);
  });

  it.each([
    ['api/.gitattributes', '/user.yaml filter=secret'],
    ['.gitattributes', 'api/** text filter=secret\r'],
    ['.gitattributes', '*.[yY][aA]ml filter=secret'],
    ['.gitattributes', '[attr]hidden filter=secret\nuser.* hidden'],
    ['.gitattributes', '"api/user.yaml" filter=secret'],
    ['.git/info/attributes', 'user.yaml filter=secret'],
    ['.git/mine', 'user.yaml filter=secret'],
  ])('is known by %s with %j', (file, line) => {
    const repo = repository();
    for (const way of ['clean', 'smudge']) repo.git('config', `filter.secret.${way}`, ROT13);
    repo.git('config', 'core.attributesFile', repo.at('.git/mine'));
    repo.commit({ [file]: `${line}\n`, [SPEC]: response({ $ref: 'user.yaml' }), ...user(FIELDS) });
    expect(repo.git('show', 'main:api/user.yaml')).not.toContain('object');
    expect(changesOf(repo.write(BREAK).run(JSON_CHECK))).toEqual(TYPE_CHANGED);
  });

  it('exits 2 when its filter fails', () => {
    const repo = branch().write({ '.git/info/attributes': 'user.yaml filter=secret\n' });
    repo.git('config', 'filter.secret.smudge', 'false');
    expect(repo.run(CHECK)).toMatchObject(refusal(/main:api\/user\.yaml: git could not put it through its filter/));
  });

  it('is never compared as a Git LFS pointer', () => {
    const pointer = {
      'api/user.yaml': `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 9\n`,
    };
    const repo = branch().write(pointer);
    expect(repo.run(CHECK)).toMatchObject(refusal(/^specdelta: api\/user\.yaml: .*"git lfs pull"/));
    repo.commit().write(BREAK);
    expect(repo.run(['check', SPEC, '--base', 'HEAD'])).toMatchObject(
      refusal(/HEAD:api\/user\.yaml: .*"git lfs fetch --all"/),
    );
  });

  it.skipIf(spawnSync('git', ['lfs', 'version']).status !== 0)('is read from Git LFS, fetched if need be', () => {
    const source = repository();
    source.git('lfs', 'install', '--local');
    source.git('lfs', 'track', '*.yaml');
    source.commit({ [SPEC]: response({ $ref: 'user.yaml' }), ...user(FIELDS) }).git('checkout', '-b', 'feature');
    expect(changesOf(source.commit(BREAK).run(JSON_CHECK))).toEqual(TYPE_CHANGED);

    const clone = new Folder();
    clone.git('clone', `file://${source.path}`, '.');
    clone.git('lfs', 'install', '--local', '--skip-smudge');
    clone.git('lfs', 'pull');
    const check = () => clone.run(['check', SPEC, '--base', 'origin/main']);
    renameSync(source.at('.git'), source.at('away'));
    const offline = check();
    expect(offline).toMatchObject(refusal(/Git LFS/));
    renameSync(source.at('away'), source.at('.git'));
    expect(check().code).toBe(1);
    follow(clone, offline);
  });
});

describe("the user's git settings", () => {
  const SETTINGS = `
    [log]
      showSignature = true
      decorate = full
      excludeDecoration = refs/tags/*
      showRoot = false
      follow = true
      date = relative
    [color]
      ui = always
      diff = always
    [core]
      abbrev = 20
      quotePath = true
    [diff]
      renames = false
      renameLimit = 1
      relative = true
      orderFile = nowhere
      noprefix = true
    [format]
      pretty = oneline
    [i18n]
      logOutputEncoding = UTF-16`;

  /** Signs HEAD. The signature need not hold for git to print a verdict on it. */
  function sign(repo) {
    const signature = '\ngpgsig -----BEGIN SSH SIGNATURE-----\n AAAA\n -----END SSH SIGNATURE-----\n\n';
    repo.write({ '.git/signed': repo.git('cat-file', 'commit', 'HEAD').replace('\n\n', signature) });
    repo.git('update-ref', 'HEAD', repo.git('hash-object', '-w', '-t', 'commit', '.git/signed').trim());
  }

  it.each(['off', 'combined', 'remerge'])('revive no spent acceptance with log.diffMerges=%s', (value) => {
    const repo = repository({ [SPEC]: serving('/a', '/b') });
    repo.git('checkout', '-b', 'feature');
    repo.commit({ [SPEC]: serving('/a') }).run(['accept', SPEC, '--base', 'main', '--reason', 'Agreed']);
    repo.commit().git('checkout', 'main');
    repo.git('merge', '--no-ff', 'feature');
    repo.commit({ [SPEC]: serving('/a', '/b') }).commit({ 'later.txt': '' });
    repo.git('config', 'log.diffMerges', value);
    expect(repo.write({ [SPEC]: serving('/a') }).run(CHECK).code).toBe(1);
  });

  it('change no output', () => {
    const many = ['/a', '/b', '/c', '/d', '/e'];
    const repo = repository({ 'é/old.yaml': serving(...many), 'one.txt': 'x\n'.repeat(20) });
    sign(repo);
    repo.git('tag', 'v1');
    repo.git('mv', 'é/old.yaml', 'é/new.yaml');
    repo.git('mv', 'one.txt', 'two.txt');
    sign(repo.commit({ 'é/new.yaml': serving(...many.slice(1)), 'two.txt': 'x\n'.repeat(21) }, 'Déplace'));
    repo.git('tag', 'v2');
    const settings = new Folder().write({ config: SETTINGS });
    const env = { GIT_CONFIG_GLOBAL: settings.at('config'), GIT_GLOB_PATHSPECS: '1' };
    for (const args of [['history'], ['history', '--commits'], ['check', '--base', 'v1']]) {
      const run = (options) => repo.run([...args, 'new.yaml'], { cwd: 'é', ...options });
      expect(run().stdout).toContain('GET /a');
      expect(run({ env })).toEqual(run());
    }
  });
});
