import { expect, it } from 'vitest';
import { toSpec } from '../../../src/load/spec.js';
import { RULES } from '../../../src/rules/catalogue.js';
import { exampleDocuments } from '../../../src/rules/examples.js';
import { judged, log } from '../../helpers/recordings.js';
import { withOperation } from '../../helpers/specs.js';

const withProbe = (text) => {
  const document = structuredClone(toSpec(text).root.value);
  return { ...document, paths: { ...document.paths, '/probe': { get: { servers: [{ url: '/' }], security: [] } } } };
};

/** A call to each path of a description, with every method. */
const callsTo = ({ paths }) =>
  Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, '1')}`),
  );

it.each(Object.entries(RULES))('gives %s a verdict', async (id, rule) => {
  const [old, next] = exampleDocuments(rule).map(withProbe);
  // The config makes an error even of a compatible change, so that every rule's example gets a verdict.
  const options = { profile: 'sdk', minNoticeDays: 30, rules: { [id]: 'error' } };
  const verdictsWith = async (...lines) => {
    const changes = (await judged(old, next, log(...lines), options)).filter((change) => change.rule === id);
    return [...new Set(changes.map(({ usage }) => usage.verdict))];
  };
  const canBeUnused = Boolean(rule.traffic?.call ?? rule.traffic?.sent);
  expect(await verdictsWith('GET /probe')).toEqual([canBeUnused ? 'unused' : 'exposed']);
  // This log keeps no queries, headers or bodies, so only what stops every call is proven, and nothing is cleared.
  const stopsEveryCall = rule.traffic?.call === 'any call breaks';
  expect(await verdictsWith(...callsTo(old))).toEqual([stopsEveryCall ? 'breaks' : 'exposed']);
});

it.each([
  ['a first optional parameter', [], [{ name: 'q', in: 'query' }]],
  [
    'a type that the URL does not show',
    ...['integer', 'string'].map((type) => [{ name: 'q', in: 'query', schema: { type } }]),
  ],
])('neither proves nor clears %s under sdk, whatever a call holds', async (_, ...lists) => {
  const [old, next] = lists.map((parameters) => withOperation({ parameters }));
  const [change] = await judged(old, next, log('POST /things?q=5', 'POST /things?other=1'), { profile: 'sdk' });
  expect(change.usage).toMatchObject({ verdict: 'exposed', calls: 2 });
});
