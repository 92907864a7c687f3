import { expect, it } from 'vitest';
import { har, judged, log, pact, verdictsOn } from '../../helpers/recordings.js';
import { api, INTEGER, json, object, ref, response, STRING, withOperation } from '../../helpers/specs.js';

const fields = { id: INTEGER, name: STRING };
const user = (properties, required = []) =>
  response({ type: 'array', items: ref('User') }, { User: object(properties, required) });
const expecting = (reply, more = {}) => pact({ line: 'POST /things', reply, ...more });
const answering = (responses) => withOperation({ responses });

const removed = [user(fields), user({ id: INTEGER })];
const optional = [user(fields, ['name']), user(fields)];
const retyped = [user(fields), user({ ...fields, id: STRING })];
const nullable = [user(fields), user({ ...fields, name: { type: ['string', 'null'] } })];
const enums = (...values) => [user({ name: { enum: ['a', 'b'] } }), user({ name: { enum: values } })];
const statuses = [answering({ 200: {}, 202: {} }), answering({ 200: {}, 204: {} })];
const headers = [answering({ 200: { headers: { ETag: { schema: STRING } } } }), answering({ 200: {} })];
const errors = [fields, { id: INTEGER }].map((properties) =>
  answering({ 200: json(object(fields)), 404: json(object(properties)) }),
);
const event = (properties) => ({
  oneOf: [
    object({ type: { const: 'a' }, ...properties }, ['type']),
    object({ type: { const: 'b' }, ...fields }, ['type', 'id']),
  ],
});
const variants = [response(event(fields)), response(event({ id: INTEGER }))];

// Each verdict is given twice: from the recording, then from its summary.
it.each([
  ['a log cannot show what is read', removed, log('POST /things'), 'exposed exposed'],
  ['nor can a HAR', removed, har({ line: 'POST /things', reply: [{ id: 1 }] }), 'exposed exposed'],
  ['a pact that reads a removed field', removed, expecting([{ name: 'x' }]), 'breaks breaks'],
  ['a pact that does not', removed, expecting([{ id: 1 }]), 'unused unused'],
  ['a pact that reads no body', removed, expecting(undefined), 'unused unused'],
  ['a field that may be missing', optional, expecting([{ name: 'x' }]), 'breaks breaks'],
  ['a field of another type', retyped, expecting([{ id: 1 }]), 'breaks breaks'],
  ['a field that may be null', nullable, expecting([{ name: 'x' }]), 'breaks breaks'],
  ['an enum that grew', enums('a', 'b', 'c'), expecting([{ name: 'a' }]), 'exposed exposed'],
  ['an expected value that went', enums('b', 'c'), expecting([{ name: 'a' }]), 'breaks breaks'],
  ['an expected status', statuses, expecting(undefined, { status: 202 }), 'breaks breaks'],
  ['another status', statuses, expecting(undefined), 'unused unused'],
  ['a status in a log', statuses, log({ line: 'POST /things', status: 202 }), 'exposed exposed'],
  ['an expected header', headers, expecting(undefined, { replyHeaders: { etag: 'x' } }), 'breaks breaks'],
  ['no expected header', headers, expecting(undefined), 'unused unused'],
  ['an expected error', errors, expecting({ name: 'x' }, { status: 404 }), 'breaks breaks'],
  ['the same field of the success', errors, expecting({ name: 'x' }), 'unused unused'],
  ['a status that is not declared', errors, expecting({ name: 'x' }, { status: 410 }), 'exposed exposed'],
  ['the edited variant', variants, expecting({ type: 'a', name: 'x' }), 'breaks exposed'],
  ['another variant', variants, expecting({ type: 'b', name: 'x' }), 'unused exposed'],
])('%s', async (_, [old, next], recording, expected) => {
  expect(await verdictsOn(old, next, recording)).toBe(expected);
});

it('never calls a webhook or a callback unused', async () => {
  const [old, next] = [fields, { id: INTEGER }].map((properties) => {
    const post = { requestBody: json(ref('Event')) };
    const paths = {
      '/ping': { get: {} },
      '/hooks': { post: { callbacks: { done: { '{$request.body#/url}': { post } } } } },
    };
    const webhooks = 'name' in properties ? { gone: { post: {} } } : {};
    return api({ paths, webhooks, components: { schemas: { Event: object(properties) } } });
  });
  expect(await verdictsOn(old, next, log('GET /ping'))).toBe('exposed+exposed exposed+exposed');
  expect(await verdictsOn(old, next, pact('POST /hooks'))).toBe('exposed+exposed exposed+exposed');
});

it('counts a call once where an edit touches its request and its response', async () => {
  const [old, next] = [fields, { id: INTEGER }].map((properties) =>
    withOperation(
      { requestBody: json(ref('User')), responses: { 200: json(ref('User')) } },
      { components: { schemas: { User: object(properties) } } },
    ),
  );
  const [{ usage }] = await judged(
    old,
    next,
    log('POST /things', { line: 'POST /things', agent: 'web/1 (x)' }, 'POST /things'),
  );
  expect(usage).toEqual({
    verdict: 'exposed',
    calls: 3,
    clients: [
      { name: 'ios/4.2', calls: 2 },
      { name: 'web/1', calls: 1 },
    ],
  });
});
