import { expect, it } from 'vitest';
import { toSpec } from '../../../src/load/spec.js';
import { RULES } from '../../../src/rules/catalogue.js';
import { exampleDocuments } from '../../../src/rules/examples.js';
import { judged, log } from '../../helpers/recordings.js';

/** Rules whose examples no recording of the calls to an API can clear. */
const NEVER_UNUSED = /^(webhook|callback|component)-|^(not-compared|security-scheme-changed)$/;

const withProbe = (text) => {
  const document = structuredClone(toSpec(text).root.value);
  return { ...document, paths: { ...document.paths, '/probe': { get: { servers: [{ url: '/' }], security: [] } } } };
};

it.each(Object.entries(RULES))('gives %s a verdict', async (id, rule) => {
  const [old, next] = exampleDocuments(rule).map(withProbe);
  const verdictsWith = async (...lines) =>
    (await judged(old, next, log(...lines), { profile: 'sdk', minNoticeDays: 30 }))
      .filter((change) => change.rule === id)
      .map(({ usage }) => usage.verdict);
  const idle = await verdictsWith('GET /probe');
  expect(idle).toEqual(idle.map(() => (NEVER_UNUSED.test(id) ? 'exposed' : 'unused')));
  // A log keeps no bodies, so a call to the endpoint leaves any edit to a schema open.
  if (rule.example[0].endsWith('schema')) expect(await verdictsWith('POST /users')).toEqual(idle.map(() => 'exposed'));
});

it('never clears a rule that has no check of its own', async () => {
  const [old, next] = exampleDocuments(RULES['description-changed']).map(withProbe);
  const changes = await judged(old, next, log('GET /probe'), { rules: { 'description-changed': 'error' } });
  expect(changes.map(({ usage }) => usage.verdict)).toEqual(['exposed']);
});
