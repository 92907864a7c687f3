import { describe, expect, it } from 'vitest';
import { branch, FIELDS, SPEC, user } from '../helpers/branch.js';
import { repository } from '../helpers/cli.js';
import { api, INTEGER } from '../helpers/specs.js';

describe('history', () => {
  const serving = (...paths) => api({ paths: Object.fromEntries(paths.map((path) => [path, { get: {} }])) });
  const headings = ({ stdout }) =>
    stdout.match(/^(## |- |First|Skipped).*/gm).map((line) => line.replace(/ \(2030.*|, because.*/, ''));

  it('goes over tags, newest first, through a rename and past a revision that does not parse', () => {
    const repo = repository({ 'old.yaml': serving('/a') });
    repo.git('tag', 'v1.9');
    repo.commit({ 'old.yaml': serving('/a', '/b') }).git('tag', '--annotate', '--message', 'Release', 'v1.10');
    repo.git('mv', 'old.yaml', 'new.yaml');
    repo.commit().commit({ 'new.yaml': 'paths: [' }).git('tag', 'v2-broken');
    repo.commit({ 'new.yaml': serving('/b') }).git('tag', 'v2');
    repo.commit({ 'new.yaml': serving('/b', '/c') });
    const recent = [
      '## Unreleased',
      '- **GET /c** — Endpoint added',
      '## v2',
      '- **GET /a** — Endpoint removed',
      '## v2-broken',
      'Skipped',
    ];
    expect(headings(repo.run(['history', 'new.yaml']))).toEqual([
      ...recent,
      '## v1.10',
      '- **GET /b** — Endpoint added',
      '## v1.9',
      'First version.',
    ]);
    expect(headings(repo.run(['history', 'new.yaml', '--since', 'v1.10']))).toEqual(recent);
  });

  it('goes over the commits that touched the spec or a file it refers to', () => {
    const repo = branch()
      .commit({ 'notes.txt': 'unrelated' }, 'Notes')
      .commit(user({ ...FIELDS, age: INTEGER }), 'Add age');
    expect(headings(repo.run(['history', SPEC, '--commits']))).toEqual([
      expect.stringMatching(/^## \w+ Add age$/),
      expect.stringContaining('`user.age` added'),
      expect.stringMatching(/^## \w+ Start$/),
      'First version.',
    ]);
  });
});
