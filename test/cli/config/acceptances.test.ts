import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { Folder, repository } from '../../helpers/cli.js';
import { api, INTEGER, json, object, request, response, STRING } from '../../helpers/specs.js';

const SPEC = 'openapi.yaml';
const roles = (...values) => ({ [SPEC]: request(object({ role: { enum: values } })) });
const [WHOLE, CUT] = [roles('admin', 'member', 'guest'), roles('admin', 'member')];
const IN_FILES = { 'specdelta.yaml': 'acceptedDir: .specdelta/accepted\n' };

const check = (repo, base = 'main', ...flags) => repo.run(['check', SPEC, '--base', base, ...flags]);
const accept = (repo, ...flags) => repo.run(['accept', SPEC, '--base', 'main', '--reason', 'Agreed', ...flags]);
const prune = (repo) => repo.run(['accept', SPEC, '--base', 'main', '--prune']).stdout;
const entries = (repo) => load(repo.read('specdelta.yaml')).accepted;

/** Makes the edit on a branch, accepts its breaks, and merges. */
function ship(repo, files, how = '--no-ff', ...flags) {
  repo.git('checkout', '-B', 'feature');
  expect(accept(repo.commit(files), ...flags).code).toBe(0);
  repo.commit().git('checkout', 'main');
  repo.git('merge', how, 'feature');
  if (how === '--squash') repo.commit();
  repo.git('branch', '-D', 'feature');
  return repo;
}

describe.each([
  ['in the config', {}],
  ['in a file of its own', IN_FILES],
])('an acceptance %s', (_, config) => {
  it.each(['--no-ff', '--squash', '--ff-only'])('is spent once its break is merged with %s', (how) => {
    const repo = ship(repository({ ...WHOLE, ...config }), CUT, how);
    expect(check(repo)).toMatchObject({ code: 0, stderr: '' });
    expect(check(repo.commit(WHOLE).write(CUT))).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('was spent in commit'),
    });
    accept(repo);
    expect(check(repo)).toMatchObject({ code: 0, stderr: '' });
    expect(check(repo.commit().commit(WHOLE).write(CUT)).code).toBe(1);
  });

  it('counts against an older tag, and is pruned only once a tag has its break', () => {
    const repo = repository({ ...WHOLE, ...config });
    repo.git('tag', 'v1');
    ship(repo, CUT);
    expect(prune(repo)).toMatch(/^Kept 1 entry/);
    expect(check(repo, 'v1')).toMatchObject({ code: 0, stdout: expect.stringContaining('Accepted') });
    repo.git('tag', 'v2');
    expect(prune(repo)).toMatch(/^Dropped c/);
    expect(check(repo, 'v1').code).toBe(1);
  });

  it('keeps its note and its correction in the history once it is pruned', () => {
    const repo = repository({ ...WHOLE, ...config });
    repo.git('tag', 'v1');
    ship(repo, CUT, '--squash', '--correction', '--note', 'It never worked').git('tag', 'v2');
    const { stdout } = repo.run(['history', SPEC]);
    expect([stdout, prune(repo)]).toEqual([
      expect.stringMatching(/Corrections.*never worked/s),
      expect.stringMatching(/^Dropped/),
    ]);
    expect(repo.commit().run(['history', SPEC]).stdout).toBe(stdout);
  });

  it('works when merged ahead of its break, once', () => {
    const repo = repository({ ...WHOLE, ...config });
    accept(repo.write(CUT));
    repo
      .commit(WHOLE)
      .commit(roles('admin', 'member', 'guest', 'bot'))
      .commit(WHOLE);
    expect([check(repo).stderr, prune(repo)]).toEqual(['', expect.stringContaining('Nothing to drop')]);
    expect(check(repo.write(CUT)).code).toBe(0);
    expect(check(repo.commit().commit(WHOLE).write(CUT)).code).toBe(1);
  });

  it('is stale if its break is taken back before the merge', () => {
    const repo = repository({ ...WHOLE, ...config });
    accept(repo.write(CUT));
    expect(check(repo.write(WHOLE)).stderr).toContain('is stale');
    expect([prune(repo), check(repo).stderr]).toEqual([expect.stringMatching(/^Dropped/), '']);
  });

  it('is renewed where it stands', () => {
    const repo = repository({ ...WHOLE, ...config }).write(CUT);
    accept(repo, '--date', '2030-01-01', '--until', '2030-02-01');
    repo.git('add', '--all');
    expect(accept(repo, '--date', '2030-03-01', '--until', '2030-04-01').code).toBe(0);
    expect(repo.git('diff', '--numstat')).toMatch(/^1\t1\t\S+\n$/);
    expect(check(repo, 'main', '--date', '2030-03-01').code).toBe(0);
  });
});

describe('an acceptance is spent', () => {
  const again = (repo, ...flags) => check(repo.commit(WHOLE).write(CUT), 'main', ...flags);

  it('by a break that came before it', () => {
    const repo = repository(WHOLE).commit(CUT).commit({ 'notes.txt': 'later' });
    repo.run(['accept', SPEC, '--base', 'main~2', '--reason', 'Agreed']);
    expect(again(repo.commit()).code).toBe(1);
  });

  it('by a break that came with another in the same list', () => {
    const repo = repository(WHOLE);
    accept(repo.write(CUT));
    expect(again(repo.commit(roles('admin'))).code).toBe(1);
  });

  it('by a break in a file that the spec refers to', () => {
    const part = (...values) => ({ 'role.yaml': { enum: values } });
    const repo = repository({ [SPEC]: request({ $ref: 'role.yaml' }), ...part('a', 'b') });
    accept(repo.write(part('a')));
    repo.commit(part('a', 'b')).commit(part('a')).commit(part('a', 'b'));
    expect(check(repo.write(part('a'))).code).toBe(1);
  });

  it('though it has since moved to another file', () => {
    const repo = ship(repository({ ...WHOLE, 'specdelta.yaml': 'acceptedDir: old' }), CUT).commit(WHOLE);
    repo.git('mv', 'old', 'new');
    expect(again(repo.commit({ 'specdelta.yaml': 'acceptedDir: new' })).code).toBe(1);
  });

  it("whatever the user's git settings, and with REV:path too", () => {
    const repo = ship(repository(WHOLE), CUT).commit(WHOLE).write(CUT);
    const settings = {
      'log.showSignature': 'true',
      'log.follow': 'true',
      'log.showRoot': 'false',
      'color.ui': 'always',
    };
    for (const setting of Object.entries(settings)) repo.git('config', ...setting);
    expect([check(repo).code, repo.run(['check', `main:${SPEC}`, SPEC]).code]).toEqual([1, 1]);
  });

  it('between two revisions too', () => {
    const repo = ship(repository(WHOLE), CUT).commit(WHOLE).commit(CUT);
    const between = (from, to) => repo.run(['check', `${from}:${SPEC}`, `${to}:${SPEC}`]).code;
    expect([between('main~3', 'main~2'), between('main~1', 'main')]).toEqual([0, 1]);
  });

  it('in a spec that is generated', () => {
    const source = (files) => ({ 'source.yaml': files[SPEC] });
    const generate = ['--generate', `cp source.yaml ${SPEC}`];
    const repo = repository({ ...source(WHOLE), '.gitignore': SPEC });
    accept(repo.write(source(CUT)), ...generate);
    const again = () => check(repo.commit(source(WHOLE)).write(source(CUT)), 'main', ...generate).code;
    expect(again()).toBe(0);
    repo.commit();
    expect(again()).toBe(1);
  });

  it('for all that a shallow clone can tell', () => {
    const [source, clone] = [ship(repository(WHOLE), CUT).commit(WHOLE), new Folder()];
    clone.git('clone', '--depth=1', `file://${source.path}`, '.');
    expect(check(clone.write(CUT))).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('git fetch --unshallow'),
    });
    accept(clone);
    expect(check(clone).code).toBe(0);
  });

  it('never, if release 0.1.0 wrote it', () => {
    const entry = { id: 'c11f963b175c', description: 'Removed', reason: 'Agreed', spec: SPEC };
    const repo = repository(WHOLE).commit({ ...CUT, 'specdelta.yaml': { version: 1, accepted: [entry] } });
    expect(check(repo).stderr).toContain('is stale');
    expect(again(repo).code).toBe(0);
    expect(prune(repo.write(WHOLE))).toMatch(/^Dropped/);
  });
});

describe('a break that was made in steps', () => {
  const limited = (maxLength) => ({
    [SPEC]: request(object({ name: { ...STRING, ...(maxLength && { maxLength }) } })),
  });
  const tagged = (files) => {
    const repo = repository(files);
    repo.git('tag', 'v1');
    return repo;
  };

  it('is accepted against an older tag if each value was, with every note', () => {
    const repo = ship(tagged(roles('admin', 'bot', 'member', 'guest')), WHOLE, '--no-ff', '--note', 'No bots');
    ship(repo, CUT, '--squash', '--correction', '--note', 'No guests');
    expect(check(repo, 'v1')).toMatchObject({ code: 0, stderr: '' });
    expect(check(repo.write(roles('admin')), 'v1').code).toBe(1);
    expect(check(repo.commit(), 'v1').code).toBe(1);
    repo.git('tag', 'v2', 'HEAD^');
    expect(repo.run(['history', SPEC]).stdout).toMatch(/## v2.*Breaking Changes.*No bots; No guests/s);
  });

  it('is accepted if each tightening of a limit was', () => {
    const repo = ship(ship(tagged(limited(0)), limited(50)), limited(20)).commit(limited(30));
    expect(check(repo, 'v1')).toMatchObject({ code: 0, stderr: '' });
    expect(check(repo.write(limited(25)), 'v1').code).toBe(1);
    expect(check(repo.commit(), 'v1').code).toBe(1);
  });

  it('is accepted if one inline edit was, in each operation', () => {
    const requiring = (...needs) => ({
      [SPEC]: api({
        paths: Object.fromEntries(
          ['/a', '/b', '/c'].map((path) => [
            path,
            { get: { parameters: [{ name: 'q', in: 'query', required: needs.includes(path) }] } },
          ]),
        ),
      }),
    });
    const repo = ship(ship(tagged(requiring()), requiring('/a')), requiring('/a', '/b'));
    expect(check(repo, 'v1')).toMatchObject({ code: 0, stderr: '' });
    expect(check(repo.commit(requiring('/a', '/b', '/c')), 'v1').code).toBe(1);
  });

  it('is accepted in a spec that is generated', () => {
    const source = (files) => ({ 'source.yaml': files[SPEC] });
    const generate = ['--generate', `cp source.yaml ${SPEC}`];
    const repo = tagged({ ...source(WHOLE), '.gitignore': SPEC });
    for (const step of [CUT, roles('admin')]) ship(repo, source(step), '--ff-only', ...generate);
    const { code, stderr } = check(repo, 'v1', ...generate);
    expect([code, stderr.match(/Generating/g).length]).toEqual([0, 4]);
  });

  it('fails once the entry of one step has expired', () => {
    const repo = ship(ship(tagged(WHOLE), CUT, '--squash', '--until', '2999-01-01'), roles('admin'));
    expect(['2999-01-01', '2999-01-02'].map((date) => check(repo, 'v1', '--date', date).code)).toEqual([0, 1]);
  });
});

describe('acceptedDir', () => {
  it('lets two branches accept one break in different words', () => {
    const repo = repository({ ...WHOLE, ...IN_FILES });
    for (const note of ['one', 'two']) {
      repo.git('checkout', '-b', note, 'main');
      accept(repo.write(CUT), '--note', note);
      repo.commit();
    }
    repo.git('merge', 'one');
    expect([readdirSync(repo.at('.specdelta/accepted')).length, check(repo).code]).toEqual([2, 0]);
  });

  it('lets two branches accept breaks without a conflict', () => {
    const part = (...paths) => api({ paths: Object.fromEntries(paths.map((path) => [path, { get: {} }])) });
    const repo = repository({ 'a.yaml': part('/health'), 'b.yaml': part('/health'), 'sub/.keep': '', ...IN_FILES });
    repo.git('tag', 'v1');
    for (const spec of ['a.yaml', 'b.yaml']) {
      repo.git('checkout', '-b', `drop-${spec}`, 'main');
      repo.write({ [spec]: part() }).run(['accept', `../${spec}`, '--base', 'main', '--reason', spec], { cwd: 'sub' });
      repo.commit();
    }
    repo.git('merge', 'drop-a.yaml');
    expect(readdirSync(repo.at('.specdelta/accepted'))).toHaveLength(2);
    expect(repo.read('specdelta.yaml')).toBe(IN_FILES['specdelta.yaml']);
    expect(repo.run(['check', 'a.yaml', 'b.yaml', '--base', 'v1']).code).toBe(0);
  });

  it.each([
    [{ 'ok/a.yaml': 'id: c1\n' }, /ok\/a\.yaml:1:1: the entry needs the key "reason"/],
    [{ 'ok/a.yml': 'id: c1\nreason: x\nnotes: y\n' }, /ok\/a\.yml:3:1: unknown key "notes"\. Did you mean "note"/],
    [{ 'ok/a.yaml': '- id: c1\n' }, /ok\/a\.yaml: an accepted change must be a mapping/],
    [{ ok: 'a file' }, /cannot be read as a folder/],
    [{ 'specdelta.yaml': 'acceptedDir: ../out' }, /must stay inside the repository/],
    [{ 'specdelta.yaml': 'acceptedDir: .git/hooks' }, /must stay inside the repository/],
    [{ 'specdelta.yaml': 'acceptedDir: .' }, /a folder of its own/],
  ])('with %j exits 2', (files, message) => {
    const repo = repository(WHOLE).write({ 'specdelta.yaml': 'acceptedDir: ok', ...files });
    expect(check(repo)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });

  it('passes over other files, and follows no link out of the repository', () => {
    const repo = repository({ ...WHOLE, 'specdelta.yaml': 'acceptedDir: ok', 'ok/README.md': '# Accepted' });
    expect(check(repo).code).toBe(0);
    symlinkSync(new Folder().write({ 'private.yaml': 'hush: 1' }).at('private.yaml'), repo.at('ok/link.yaml'));
    expect(check(repo)).toMatchObject({ code: 2, stderr: expect.not.stringContaining('hush') });
  });
});

describe('for consumers', () => {
  const typed = (id, version = '1.0.0') => ({
    [SPEC]: { ...response(object({ id }, ['id'])), info: { title: 'T', version } },
  });
  const prose = (repo, command) => repo.run([command, SPEC, '--base', 'main']).stdout;

  it('a correction needs no major bump, is no step, and is listed as one', () => {
    const repo = repository(typed(STRING)).write(typed(INTEGER, '1.0.1'));
    accept(repo, '--correction');
    const { code, stdout } = check(repo, 'main', '--require-bump', '--format', 'json');
    expect([code, JSON.parse(stdout)]).toMatchObject([
      0,
      {
        bump: 'patch',
        changes: expect.arrayContaining([
          expect.objectContaining({ accepted: { reason: 'Agreed', correction: true } }),
        ]),
      },
    ]);
    expect(prose(repo, 'changelog')).toMatch(/^#+ Corrections\n[^#]*`id`/m);
    expect(prose(repo, 'changelog')).not.toMatch(/^#+ Breaking/m);
    expect(prose(repo, 'migration')).not.toContain('integer');

    accept(repo, '--id', entries(repo)[0].id, '--no-correction');
    expect(check(repo, 'main', '--require-bump').code).toBe(1);
  });

  it('a note is published, and the reason is not', () => {
    const repo = repository(typed(STRING)).write(typed(INTEGER));
    accept(repo, '--note', 'Ids are numbers everywhere now');
    for (const command of ['changelog', 'migration']) {
      expect(prose(repo, command)).toContain('Ids are numbers everywhere now');
      expect(prose(repo, command)).not.toContain('Agreed');
    }
    expect(accept(repo, '--note', ' ').code).toBe(2);
  });

  it('a spent correction does not hide a later real break from the history', () => {
    const repo = repository(WHOLE);
    repo.git('tag', 'v1');
    ship(repo, CUT, '--squash', '--correction').git('tag', 'v2');
    repo.commit(WHOLE).git('tag', 'v3');
    repo.commit(CUT).git('tag', 'v4');
    const headings = repo.run(['history', SPEC]).stdout.match(/^#+ (v\d|Breaking|Corrections)/gm);
    expect(headings.map((heading) => heading.replace(/#+ /, ''))).toEqual([
      'v4',
      'Breaking',
      'v3',
      'v2',
      'Corrections',
      'v1',
    ]);
  });
});

it('accepts a group by its id, and stores the ids of its breaks', () => {
  const spec = (fields, more) => ({
    [SPEC]: api({
      paths: {
        '/users': {
          post: {
            requestBody: json({ ...object(fields), additionalProperties: false }),
            responses: { 200: json(object(fields)) },
          },
        },
        ...more,
      },
    }),
  });
  const repo = repository(spec({ id: STRING, nickname: STRING }, { '/ping': { get: {} } })).write(spec({ id: STRING }));
  const changes = () => JSON.parse(check(repo, 'main', '--format', 'json').stdout).changes;
  const edit = changes().filter(({ rule }) => rule === 'field-removed');
  expect(edit.map(({ group }) => group)).toEqual([edit[0].group, edit[0].group]);
  expect(accept(repo, '--id', edit[0].group).code).toBe(0);
  expect(entries(repo).map(({ id }) => id)).toEqual(edit.map(({ id }) => id));
  expect(changes().filter(({ accepted }) => !accepted)).toMatchObject([{ rule: 'endpoint-removed' }]);
});

describe('a config file', () => {
  it('in a legacy code page keeps its bytes', () => {
    // Cyrillic in Windows-1251, then bytes that Windows-1252 lacks.
    const start = Buffer.from('# \xc4\xe0 \x81\x8d\x90\naccepted:\n  - id: c0\n    reason: \xc4\xe0\x9d\n', 'latin1');
    const repo = repository({ 'é.yaml': WHOLE[SPEC], 'specdelta.yaml': start }).write({ 'é.yaml': CUT[SPEC] });
    const run = (command, ...flags) => repo.run([command, 'é.yaml', '--base', 'main', ...flags]);
    run('accept', '--reason', 'Agreed');
    run('accept', '--reason', 'Agreed', '--note', 'Use “member”', '--id', entries(repo)[1].id);
    expect(readFileSync(repo.at('specdelta.yaml')).subarray(0, start.length)).toEqual(start);
    expect([entries(repo).length, run('check').code]).toEqual([2, 0]);
    expect(run('changelog').stdout).toContain('Use “member”');
  });

  it.each([
    ['```yaml\nfailOn: error\n```', /not YAML or JSON: .*remove the code fence/],
    [Buffer.from('1f8b0800', 'hex'), /not text: it looks like a gzip/],
  ])('that is something else is not taken for a spec', (content, words) => {
    const repo = repository({ ...WHOLE, 'specdelta.yaml': content });
    expect(check(repo)).toMatchObject({ code: 2, stderr: expect.stringMatching(words) });
  });
});
