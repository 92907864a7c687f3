import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { load } from 'js-yaml';
import { ENV, Folder, repository } from '../../helpers/cli.js';
import { api } from '../../helpers/specs.js';

export const ACTION = load(readFileSync('action.yml', 'utf8'));

/** A spec with one endpoint for each name. */
export const serving = (...names) => ({
  'openapi.yaml': api({ paths: Object.fromEntries(names.map((name) => [`/${name}`, { get: {} }])) }),
});

export const commitOf = (repo, revision = 'HEAD') => repo.git('rev-parse', `${revision}^{commit}`).trim();

/** A repository on a new branch, whose `origin/main` has the files. */
export function pullRequest(files) {
  const repo = repository(files);
  repo.git('update-ref', 'refs/remotes/origin/main', 'main');
  repo.git('checkout', '-b', 'feature');
  return repo;
}

/** What actions/checkout leaves by default: one commit, and no other ref. */
export function checkout(origin, ref) {
  const folder = new Folder();
  folder.git('init', '--quiet');
  folder.git('remote', 'add', 'origin', `file://${origin.path}`);
  folder.git('fetch', '--no-tags', '--depth=1', 'origin', ref);
  const branch = /^refs\/heads\/(.+)/.exec(ref)?.[1];
  folder.git('checkout', ...(branch ? ['-B', branch] : ['--detach']), 'FETCH_HEAD');
  return folder;
}

/** Runs the action's steps as the runner would. No API is named unless `env` names one. */
export async function runAction(repo, { inputs = {}, event = 'pull_request', payload = {}, env = {} } = {}) {
  const files = new Folder().write({ event: JSON.stringify(payload), output: '', summary: '' });
  const inputOf = (expression) => {
    const [, name] = /^\$\{\{ inputs\.([\w-]+) \}\}$/.exec(expression);
    return inputs[name] ?? ACTION.inputs[name].default ?? '';
  };
  const variables = Object.entries(ACTION.runs.steps.at(-1).env).map(([name, value]) => [name, inputOf(value)]);
  const script = ACTION.runs.steps.map(({ run }) => `(${run})`).join('\n');
  const child = spawn('bash', ['--norc', '-e', '-c', script], {
    cwd: repo.path,
    env: {
      ...ENV,
      ...Object.fromEntries(variables),
      GITHUB_ACTION_PATH: resolve('.'),
      GITHUB_EVENT_NAME: event,
      GITHUB_EVENT_PATH: files.at('event'),
      GITHUB_BASE_REF: event.startsWith('pull_request') ? 'main' : '',
      GITHUB_OUTPUT: files.at('output'),
      GITHUB_STEP_SUMMARY: files.at('summary'),
      ...env,
    },
  });
  const streams = { stdout: '', stderr: '' };
  for (const name of Object.keys(streams)) child[name].on('data', (chunk) => (streams[name] += chunk));
  const code = await new Promise((done) => child.on('close', done));
  const outputs = Object.fromEntries(
    [...files.read('output').matchAll(/^(\w+)=(.*)$/gm)].map((match) => match.slice(1)),
  );
  return { code, ...streams, outputs, summary: files.read('summary') };
}
