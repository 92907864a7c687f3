import { describe, expect, it } from 'vitest';
import { Folder, repository } from '../../helpers/cli.js';
import { checkout, commitOf, runAction, serving } from './runner.js';

const ZERO = '0'.repeat(40);

/** The branch removes /b. Since it began, main has added /c, which the branch must not be blamed for lacking. */
function project() {
  const origin = repository(serving('a', 'b'));
  origin.git('checkout', '-b', 'feature');
  origin.commit(serving('a')).commit({ 'notes.txt': 'later' }).git('checkout', 'main');
  return origin.commit(serving('a', 'b', 'c'));
}

/** The exit code, then the endpoints that are reported as removed. */
async function verdict(repo, run) {
  const { code, stdout, stderr } = await runAction(repo, run);
  return code === 2 ? stderr : [code, ...(stdout.match(/(?<=^::error.*?Endpoint GET )\/\w+/gm) ?? [])];
}

const pull = (origin) => ({
  pull_request: {
    number: 7,
    head: { sha: commitOf(origin, 'feature') },
    base: { ref: 'main', sha: commitOf(origin, 'main') },
  },
});

/** The merge that GitHub makes of a pull request, by which /b goes and /c stays. */
function testMerge(origin, ref = 'refs/pull/7/merge') {
  origin.git('checkout', '--detach', 'main');
  origin.git('merge', '--no-commit', '--strategy=ours', 'feature');
  origin.commit(serving('a', 'c')).git('update-ref', ref, 'HEAD');
  origin.git('checkout', 'main');
  return ref;
}

describe('on a pull request', () => {
  it('fetches the base that a shallow checkout lacks, though it has moved on', async () => {
    const origin = project();
    const [payload, clone] = [pull(origin), checkout(origin, testMerge(origin))];
    origin.commit(serving('a', 'b', 'c', 'd'));
    expect(await verdict(clone, { payload })).toEqual([1, '/b']);
  });

  it('deepens a long branch as far as it must', async () => {
    const origin = project();
    origin.git('checkout', 'feature');
    for (let index = 0; index < 55; index++) origin.git('commit', '--allow-empty', '--message', `Step ${index}`);
    expect(await verdict(checkout(origin, 'refs/heads/feature'), { payload: pull(origin) })).toEqual([1, '/b']);
  });

  it('leaves a complete clone complete', async () => {
    const clone = new Folder();
    clone.git('clone', '--single-branch', '--branch=feature', `file://${project().path}`, '.');
    expect(await verdict(clone, {})).toEqual([1, '/b']);
    expect(clone.git('rev-parse', '--is-shallow-repository')).toBe('false\n');
  });

  it.each(['main', 'origin/main', 'refs/heads/main', 'v1', 'main~1', 'id', 'short id'])(
    'finds the base %s',
    async (name) => {
      const origin = project();
      origin.git('tag', '--annotate', '--message=One', 'v1', 'main~1');
      const id = commitOf(origin, 'v1');
      const base = { id, 'short id': id.slice(0, 9) }[name] ?? name;
      expect(await verdict(checkout(origin, 'refs/heads/feature'), { inputs: { base } })).toEqual([1, '/b']);
    },
  );

  it('still sees the break once the pull request is merged', async () => {
    const origin = project();
    const payload = pull(origin);
    origin.git('merge', '--ff-only', testMerge(origin));
    expect(await verdict(checkout(origin, 'refs/heads/main'), { payload })).toEqual([1, '/b']);
  });

  it('says what it lacks when it cannot fetch', async () => {
    const clone = checkout(project(), 'refs/heads/feature');
    expect(await verdict(clone, { inputs: { base: 'mian' } })).toMatch(/lacks mian.*couldn't find remote ref/);
    clone.git('remote', 'set-url', 'origin', clone.at('gone'));
    expect(await verdict(clone, {})).toMatch(/lacks origin\/main.*fetch-depth: 0/);
  });
});

describe('in a workspace that an earlier job left', () => {
  /** It has `origin/main` as it was before main gained /c and lost /a. The pull request starts after that. */
  function kept(files, ref, depth = ['--depth=1']) {
    const origin = repository(serving('a', 'b'));
    const clone = new Folder();
    clone.git('clone', ...depth, `file://${origin.path}`, '.');
    origin.commit(serving('b', 'c')).git('checkout', '-b', 'feature');
    origin.commit(files).git('checkout', '--detach', 'main');
    origin.git('merge', '--no-ff', 'feature');
    origin.git('update-ref', 'refs/pull/7/merge', 'HEAD');
    clone.git('fetch', ...depth, 'origin', ref);
    clone.git('checkout', '--detach', 'FETCH_HEAD');
    return { origin, clone, payload: pull(origin) };
  }

  it.each([
    ['refs/pull/7/merge', ['--depth=1'], {}],
    ['refs/pull/7/merge', [], { base: 'origin/main' }],
    ['refs/heads/feature', ['--depth=1'], { base: 'main' }],
    ['refs/heads/feature', [], {}],
  ])('a pull request at %s (%j, %j) is judged by its own edits', async (ref, depth, inputs) => {
    const [breaking, harmless] = [kept(serving('b'), ref, depth), kept(serving('b', 'c', 'd'), ref, depth)];
    expect(await verdict(breaking.clone, { inputs, payload: breaking.payload })).toEqual([1, '/c']);
    expect(await verdict(harmless.clone, { inputs, payload: harmless.payload })).toEqual([0]);
  });

  it.each([{ base: 'main' }, { base: 'origin/main' }, { old: 'origin/main:openapi.yaml' }])(
    'a branch that an input names is fetched again: %j',
    async (inputs) => {
      const { clone } = kept(serving('b'), 'refs/heads/feature');
      expect(await verdict(clone, { event: 'workflow_dispatch', inputs })).toEqual([1, '/c']);
    },
  );

  it('a tag that has moved is fetched again', async () => {
    const { origin, clone } = kept(serving('b'), 'refs/heads/feature', []);
    clone.git('tag', 'live', 'main');
    origin.git('tag', 'live', 'main');
    expect(await verdict(clone, { event: 'schedule', inputs: { base: 'live' } })).toEqual([1, '/c']);
  });

  it("with origin out of reach, the event's commit is used, or else there is no verdict", async () => {
    const offline = (depth) => {
      const { clone, payload } = kept(serving('b'), 'refs/heads/feature', depth);
      clone.git('remote', 'set-url', 'origin', clone.at('gone'));
      return verdict(clone, { payload });
    };
    expect([await offline([]), await offline(['--depth=1'])]).toEqual([[1, '/c'], expect.stringMatching(/lacks/)]);
  });
});

describe('under pull_request_target', () => {
  const event = 'pull_request_target';

  it('refuses to compare the base with itself', async () => {
    const origin = project();
    const clone = checkout(origin, 'refs/heads/main');
    for (const inputs of [{}, { base: 'main' }])
      expect(await verdict(clone, { event, inputs, payload: pull(origin) })).toContain('compared with itself');
  });

  it('runs on the head, or on its merge', async () => {
    const origin = project();
    for (const ref of ['refs/heads/feature', testMerge(origin)])
      expect(await verdict(checkout(origin, ref), { event, payload: pull(origin) })).toEqual([1, '/b']);
  });
});

it('compares a merge group with its parent', async () => {
  const origin = project();
  const clone = checkout(origin, testMerge(origin, 'refs/heads/gh-readonly-queue/main/pr-7'));
  const payload = { merge_group: { base_sha: commitOf(origin, 'main'), base_ref: 'refs/heads/main' } };
  expect(await verdict(clone, { event: 'merge_group', payload })).toEqual([1, '/b']);
});

describe('on a push', () => {
  const push = (origin, ref, before, inputs = {}) =>
    verdict(checkout(origin, ref), {
      event: 'push',
      inputs,
      payload: { ref, before, repository: { default_branch: 'main' } },
    });

  it('compares with the commit before it, also where the base input is the pushed branch', async () => {
    const origin = project();
    const before = commitOf(origin);
    origin.commit(serving('a', 'b')).commit({ 'notes.txt': 'two' });
    for (const inputs of [{}, { base: 'origin/main' }, { base: 'main' }])
      expect(await push(origin, 'refs/heads/main', before, inputs)).toEqual([1, '/c']);
  });

  it('does so too if the branch has moved on since', async () => {
    const origin = project();
    const payload = { ref: 'refs/heads/main', before: commitOf(origin) };
    const clone = checkout(origin.commit(serving('a', 'b')), 'refs/heads/main');
    origin.commit({ 'notes.txt': 'later' });
    expect(await verdict(clone, { event: 'push', inputs: { base: 'origin/main' }, payload })).toEqual([1, '/c']);
  });

  it('sees what a forced push takes back', async () => {
    const origin = project();
    const before = commitOf(origin);
    origin.git('reset', '--hard', 'HEAD~1');
    expect(await push(origin, 'refs/heads/main', before)).toEqual([1, '/c']);
    expect(await push(origin, 'refs/heads/main', '1'.repeat(40))).toContain('the commit before the push');
  });

  it('compares a new or rewritten branch with the default one', async () => {
    for (const before of [ZERO, '1'.repeat(40)])
      expect(await push(project(), 'refs/heads/feature', before)).toEqual([1, '/b']);
  });

  it('asks origin for the default branch if the event does not name it', async () => {
    const run = { event: 'push', payload: { ref: 'refs/heads/feature', before: ZERO } };
    const origin = project();
    expect(await verdict(checkout(origin, 'refs/heads/feature'), run)).toEqual([1, '/b']);
    origin.git('symbolic-ref', 'HEAD', 'refs/heads/gone');
    expect(await verdict(checkout(origin, 'refs/heads/feature'), run)).toEqual([1, '/b']);
  });

  it('passes the first push of all', async () => {
    expect(await push(project(), 'refs/heads/main', ZERO)).toEqual([0]);
  });

  it("prunes no tags, whatever the user's settings", async () => {
    const origin = project();
    origin.git('tag', 'v1');
    const clone = checkout(origin, 'refs/tags/v1');
    clone.git('tag', 'mine');
    clone.git('config', 'fetch.prune', 'true');
    await runAction(clone, { event: 'push', payload: { ref: 'refs/tags/v1', before: ZERO } });
    expect(clone.git('tag')).toBe('mine\nv1\n');
  });

  it('compares a tag with the one before it', async () => {
    const origin = project();
    origin.git('tag', 'v1');
    origin.commit(serving('a', 'b')).commit({ 'notes.txt': 'two' }).git('tag', 'v2');
    expect([await push(origin, 'refs/tags/v1', ZERO), await push(origin, 'refs/tags/v2', ZERO)]).toEqual([
      [0],
      [1, '/c'],
    ]);
  });
});

it('needs a base on other events, from the input or the config', async () => {
  const clone = checkout(project(), 'refs/heads/feature');
  expect(await verdict(clone, { event: 'schedule' })).toContain('set the "base" input');
  expect(await verdict(clone.write({ 'specdelta.yaml': 'base: main' }), { event: 'schedule' })).toEqual([1, '/b']);
});

it('fetches the history that tells whether an acceptance is spent', async () => {
  const origin = repository(serving('a', 'b')).write(serving('a'));
  origin.run(['accept', 'openapi.yaml', '--base', 'main', '--reason', 'Agreed']);
  const before = commitOf(origin.commit(serving('a', 'b')).commit({ 'notes.txt': 'ahead' }));
  origin.commit(serving('a'));
  const run = { event: 'push', payload: { ref: 'refs/heads/main', before } };
  expect(await verdict(checkout(origin, 'refs/heads/main'), run)).toEqual([0]);
  run.payload.before = commitOf(origin.commit(serving('a', 'b')));
  expect(await verdict(checkout(origin.commit(serving('a')), 'refs/heads/main'), run)).toEqual([1, '/b']);
});
