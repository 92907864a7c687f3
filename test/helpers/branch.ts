import { expect } from 'vitest';
import { repository } from './cli.js';
import { api, INTEGER, object, response, STRING } from './specs.js';

export const SPEC = 'api/openapi.yaml';
export const user = (fields) => ({ 'api/user.yaml': object(fields, Object.keys(fields)) });
export const FIELDS = { id: INTEGER, name: STRING, email: STRING };
export const CHECK = ['check', SPEC, '--base', 'main'];

export function branch() {
  const repo = repository({ [SPEC]: response({ $ref: 'user.yaml' }), ...user(FIELDS) });
  repo.git('checkout', '-b', 'feature');
  return repo;
}

/** A description with a `GET` on each path. */
export const serving = (...paths) => api({ paths: Object.fromEntries(paths.map((path) => [path, { get: {} }])) });

/** Each change of a run with `--format json`, as `severity rule endpoint`. */
export const changesOf = ({ stdout }) =>
  [JSON.parse(stdout)]
    .flat()
    .flatMap(({ changes }) => changes.map(({ severity, rule, endpoints }) => [severity, rule, ...endpoints].join(' ')));

export const refusal = (words) => ({ code: 2, stdout: '', stderr: expect.stringMatching(words) });

/** Runs the git command that a message advises. */
export function follow(folder, { stderr }) {
  folder.git('-c', 'protocol.file.allow=always', .../"git ([^"]*)"/.exec(stderr)[1].split(' '));
}
