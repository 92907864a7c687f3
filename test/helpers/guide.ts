import { expect } from 'vitest';
import { MigrationGenerator } from '../../src/index.js';
import { validator } from './oracle.js';
import { compare } from './specs.js';

export const guideOf = (old, next, options?) => new MigrationGenerator().generate(compare(old, next, options));
export const alarmsOf = (old, next) => compare(old, next).changes.filter(({ severity }) => severity !== 'info');
export const titlesIn = (guide) => [...guide.matchAll(/^### \d+\. (.*)/gm)].map(([, title]) => title);

/** The commands of a guide, each as it reads for the old version and for the new. */
export function commandsIn(guide) {
  return [...guide.matchAll(/^```(diff|sh)\n(.*?)\n```$/gms)]
    .filter(([, , text]) => /^(. )?curl /.test(text))
    .map(([, language, text]) => {
      const without = (mark) =>
        text
          .split('\n')
          .filter((line) => !line.startsWith(mark))
          .map((line) => line.slice(2))
          .join('\n');
      return language === 'sh' ? { before: text, after: text } : { before: without('+'), after: without('-') };
    });
}

/** Checks a sample with Ajv, against schemas that are looked up without the code under test. Returns how many values it has. */
export function checkSample(document, endpoint, sample) {
  const [method, path] = endpoint.split(' ');
  const item = document.paths[path] ?? document.webhooks[path];
  const operation = item[method.toLowerCase()];
  const message = sample.status ? operation.responses[sample.status] : operation.requestBody;
  const declared = [...(operation.parameters ?? []), ...(item.parameters ?? [])];
  const sent = sample.parameters ?? [];
  if (sample.url) {
    const required = declared.filter((parameter) => parameter.required).map(({ name }) => name);
    expect(sent.map(({ name }) => name)).toEqual(expect.arrayContaining(required));
    if (message?.required) expect(sample).toHaveProperty('body');
  }
  const payloads = sent.map(({ name, value }) => [
    (declared.find((one) => one.name === name) ?? message.headers[name]).schema,
    value,
  ]);
  if ('body' in sample) payloads.push([message.schema ?? message.content[sample.mediaType].schema, sample.body]);
  for (const [schema = {}, value] of payloads)
    expect(validator(schema, document)(value), `${endpoint}: ${JSON.stringify(value)}`).toBe(true);
  return payloads.length;
}

/** Checks that every break in a request has a sample, and that each sample is valid in its version. */
export function checkSamples(old, next) {
  const alarms = alarmsOf(old, next);
  const moves = Object.fromEntries(
    alarms.filter(({ rule }) => rule === 'endpoint-moved').map(({ before, after }) => [before, after]),
  );
  let checked = 0;
  for (const { example, withdrawn, side, subject, endpoints, description } of alarms) {
    if (side === 'request' && !subject.via && endpoints.length) expect(example ?? withdrawn, description).toBeDefined();
    if (withdrawn) checked += checkSample(old, withdrawn.endpoint, withdrawn.request);
    if (!example) continue;
    checked += checkSample(old, example.endpoint, example.before);
    checked += checkSample(next, moves[example.endpoint] ?? example.endpoint, example.after);
  }
  return checked;
}
