import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import { expect, it } from 'vitest';
import { MigrationGenerator } from '../../../src/index.js';
import { exampleDiff } from '../../../src/report/guide/sample-text.js';
import { HOSTILE } from '../../helpers/hostile.js';
import { validator } from '../../helpers/oracle.js';
import { compare, withOperation } from '../../helpers/specs.js';

const read = (name) => load(readFileSync(`fixtures/${name}`, 'utf8'));
const PAIRS = [
  [read('v1.yaml'), read('v2.yaml')],
  [read('orders-old.json'), read('orders-new.json')],
  ...read('verdicts.json').map((pair) => [pair.old, pair.new]),
].flatMap((pair) => [pair, pair.toReversed()]);
/** Each value in a sample, with its schema, looked up without the code under test. */
function payloadsOf(document, endpoint, sample, moves) {
  const [method, path] = (moves[endpoint] ?? endpoint).split(' ');
  const item = document.paths[path] ?? document.webhooks[path];
  const operation = item[method.toLowerCase()];
  const message = sample.status ? operation.responses[sample.status] : operation.requestBody;
  const declared = [...(operation.parameters ?? []), ...(item.parameters ?? [])];
  const sent = sample.parameters ?? [];
  if (sample.url)
    expect(sent.map(({ name }) => name)).toEqual(
      expect.arrayContaining(declared.filter(({ required }) => required).map(({ name }) => name)),
    );
  const payloads = sent.map(({ name, value }) => [
    (declared.find((one) => one.name === name) ?? message.headers[name]).schema,
    value,
  ]);
  return 'body' in sample
    ? [...payloads, [message.schema ?? message.content[sample.mediaType].schema, sample.body]]
    : payloads;
}

it('shows only payloads that Ajv finds valid: before in the old spec, after in the new', () => {
  let checked = 0;
  for (const [old, next] of PAIRS) {
    const { changes } = compare(old, next);
    const moves = Object.fromEntries(
      changes.filter(({ rule }) => rule === 'endpoint-moved').map(({ before, after }) => [before, after]),
    );
    for (const { example, description } of changes.filter((change) => change.example)) {
      for (const [document, sample, moved] of [
        [old, example.before, {}],
        [next, example.after, moves],
      ]) {
        for (const [schema, value] of payloadsOf(document, example.endpoint, sample, moved)) {
          expect(validator(schema, document)(value), `${description}: ${JSON.stringify(value)}`).toBe(true);
          checked++;
        }
      }
    }
  }
  expect(checked).toBeGreaterThan(100);
});

it('quotes curl commands so that a shell hands over exactly the sample', () => {
  const after = {
    method: 'POST',
    url: "https://api.example.com/a?b=1&c='",
    headers: [['X-Name', '$HOME `id`']],
    mediaType: 'application/json',
    body: { [HOSTILE]: "it's" },
  };
  const command = exampleDiff({ before: { body: 0 }, after })
    .slice(1)
    .map((line) => line.slice(2))
    .join('\n');
  const args = execFileSync('sh', ['-c', `curl() { printf '%s\\0' "$@"; }\n${command}`], { encoding: 'utf8' }).split(
    '\0',
  );
  expect(args.slice(0, 8)).toEqual([
    '-X',
    'POST',
    after.url,
    '-H',
    'X-Name: $HOME `id`',
    '-H',
    'Content-Type: application/json',
    '-d',
  ]);
  expect(JSON.parse(args[8])).toEqual(after.body);
});

it('closes the guide with removals that an earlier version announced', () => {
  const spec = withOperation({ deprecated: true, 'x-sunset': '2031-05-01' });
  expect(new MigrationGenerator().generate(compare(spec, spec))).toMatch(
    /Stop using POST \/things before 2031-05-01\.\n$/,
  );
});
