import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { branch, SPEC, user } from '../helpers/branch.js';
import { ENV } from '../helpers/cli.js';
import { INTEGER } from '../helpers/specs.js';

describe('the action', () => {
  const action = load(readFileSync('action.yml', 'utf8'));
  const step = action.runs.steps.at(-1);

  function runAction(repo, given) {
    const inputOf = (expression) => {
      const [, name] = /^\$\{\{ inputs\.([\w-]+) \}\}$/.exec(expression);
      return given[name] ?? action.inputs[name].default ?? '';
    };
    const inputs = Object.fromEntries(
      Object.entries(step.env).map(([name, expression]) => [name, inputOf(expression)]),
    );
    const env = {
      ...ENV,
      ...inputs,
      GITHUB_ACTION_PATH: resolve('.'),
      GITHUB_BASE_REF: 'main',
      GITHUB_STEP_SUMMARY: repo.at('summary.md'),
    };
    const script = action.runs.steps.map(({ run }) => `(${run})`).join('\n');
    return spawnSync('bash', ['--norc', '-e', '-c', script], { cwd: repo.path, env, encoding: 'utf8' });
  }

  it('annotates, writes the job summary, and fails', () => {
    const repo = branch().write(user({ id: INTEGER }));
    repo.git('update-ref', 'refs/remotes/origin/main', 'main');
    expect(runAction(repo, { specs: `${SPEC}\n` })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('::error file=api/user.yaml'),
    });
    expect(repo.read('summary.md')).toContain('"user.name" removed');
    expect(runAction(repo, { specs: SPEC, 'fail-on': 'never' }).status).toBe(0);
    expect(runAction(repo, { specs: SPEC, args: '--exclude\n/things' }).status).toBe(0);
  });

  it('never puts an input into a script', () => {
    for (const { run } of action.runs.steps) expect(run).not.toContain('${{');
    const repo = branch();
    expect(runAction(repo, { specs: '$(touch leak); touch leak', base: '`touch leak`' }).status).toBe(2);
    expect(repo.git('status', '--short')).toBe('');
  });
});
