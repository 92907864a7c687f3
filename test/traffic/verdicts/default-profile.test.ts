import { expect, it } from 'vitest';
import { applyGate, compareWithTraffic, hasFailed } from '../../../src/index.js';
import { har, log, pact, summaryOf } from '../../helpers/recordings.js';
import { json, object, ref, request, response, STRING, withOperation } from '../../helpers/specs.js';

// What `wire` only warns of is an error by default, so these verdicts decide whether `--allow-unused` passes.

const [before, after] = [object({ name: STRING, note: STRING }), object({ name: STRING })];
const versions = (build) => [before, after].map((schema) => build(schema));
const sent = versions(request);
const nested = versions((schema) => request(object({ lines: { type: 'array', items: schema } })));
const received = versions(response);
const shared = versions((User) =>
  withOperation(
    { requestBody: json(ref('User')), responses: { 200: json(ref('User')) } },
    { components: { schemas: { User } } },
  ),
);
const FORM = 'application/x-www-form-urlencoded';
const form = versions((schema) => withOperation({ requestBody: { content: { [FORM]: { schema } } } }));
const parameter = [[{ name: 'note', in: 'query', schema: STRING }], []].map((parameters) =>
  withOperation({ parameters }),
);
const renamedValue = [
  ['in_stock', 'sold'],
  ['inStock', 'sold'],
].map((values) => response(object({ state: { enum: values } })));
const call = (more) => ({ line: 'POST /things', ...more });
const posting = (body) => har(call({ body, headers: { 'Content-Type': FORM } }));

it.each([
  ['a field that is sent', sent, har(call({ body: { note: 'x' } })), 'breaks'],
  ['a field that is sent as null', sent, har(call({ body: { note: null } })), 'breaks'],
  ['a field that is not sent', sent, har(call({ body: { name: 'x' } })), 'unused'],
  ['a field in a body that was not kept', sent, log('POST /things'), 'exposed'],
  ['a field that one item has', nested, har(call({ body: { lines: [{}, { note: 'x' }] } })), 'breaks'],
  ['a field that no item has', nested, har(call({ body: { lines: [{ name: 'x' }] } })), 'unused'],
  ['a field of a form', form, posting('note=x'), 'breaks'],
  ['another field of a form', form, posting('name=x'), 'unused'],
  ['a parameter that is sent', parameter, log('POST /things?note=x'), 'breaks'],
  ['a parameter that is not', parameter, log('POST /things?other=x'), 'unused'],
  ['a field that a recorded response lacks', received, har(call({ reply: { name: 'x' } })), 'exposed'],
  ['a field that a pact reads', received, pact(call({ reply: { note: 'x' } })), 'breaks'],
  ['a field that no pact reads', received, pact(call({ reply: { name: 'x' } })), 'unused'],
  ['a field that is not sent, but may be read', shared, har(call({ body: { name: 'x' } })), 'exposed'],
  ['a field that a pact only reads', shared, pact(call({ body: { name: 'x' }, reply: { note: 'x' } })), 'breaks'],
  ['a field that a pact neither sends nor reads', shared, pact(call({ body: {}, reply: { name: 'x' } })), 'unused'],
  ['a renamed value that a pact expects', renamedValue, pact(call({ reply: { state: 'in_stock' } })), 'breaks'],
  ['a renamed value of a field that a pact reads', renamedValue, pact(call({ reply: { state: 'sold' } })), 'exposed'],
  ['a renamed value of a field that no pact reads', renamedValue, pact(call({ reply: {} })), 'unused'],
])('%s', async (_, [old, next], recording, verdict) => {
  for (const source of [recording, await summaryOf(old, recording)]) {
    const diff = await compareWithTraffic(old, next, { traffic: [source] });
    expect(diff.changes.filter(({ severity }) => severity === 'error').map(({ usage }) => usage.verdict)).toEqual([
      verdict,
    ]);
    expect(hasFailed(applyGate(diff, { failOn: 'error', allowUnused: true }))).toBe(verdict !== 'unused');
  }
});
