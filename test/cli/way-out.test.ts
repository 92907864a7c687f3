import { expect, it } from 'vitest';
import { comparisonArguments } from '../../src/cli/repeat.js';
import { serving } from '../helpers/branch.js';
import { repository } from '../helpers/cli.js';

/** The words of a command line, as a shell reads them. */
const wordsOf = (line) => [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);

it.each([
  [[]],
  [['my api.yaml', '--base', 'main']],
  [['*.yaml', '--exclude', '/c', '--fail-on', 'warning']],
  [['main..HEAD', '--fail-on', 'info']],
  [['main:my api.yaml', 'my api.yaml', '--config', 'ci/gate.yaml']],
  [['--format', 'github']],
  [['--format', 'markdown']],
])('ends the failed check %j with the line that makes it pass', (args) => {
  const repo = repository({ 'my api.yaml': serving('/a', '/b', '/c'), 'ci/gate.yaml': 'version: 1\n' });
  repo.git('checkout', '-b', 'feature');
  repo.commit({ 'my api.yaml': serving('/a', '/new') });
  const { code, stdout } = repo.run(['check', ...args]);
  expect([code, stdout]).toEqual([1, expect.stringContaining('--id')]);
  expect(repo.run(wordsOf(/^ *specdelta (accept .*)/m.exec(stdout)[1])).code).toBe(0);
  const after = repo.run(['check', ...args]);
  expect([after.code, after.stdout.includes('specdelta accept')]).toEqual([0, false]);
});

it('repeats no secret', () => {
  const flags = { headers: { authorization: 'secret' }, profile: 'sdk', failOn: 'warning' };
  expect(comparisonArguments(['https://me:secret@example.com/a?key=secret', 'b.yaml'], flags).join(' ')).toBe(
    'https://example.com/a b.yaml --profile sdk --header authorization: ...',
  );
});
