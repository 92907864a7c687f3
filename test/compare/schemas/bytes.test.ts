import { describe, expect, it } from 'vitest';
import { INTEGER, object, ref, request, response, STRING, verdicts, withOperation } from '../../helpers/specs.js';

const list = (items, xml?) => ({ type: 'array', items, ...(xml && { xml }) });
const asXml = (schema, schemas = {}) =>
  withOperation({ responses: { 200: { content: { 'application/xml': { schema } } } } }, { components: { schemas } });
const inQuery = (schema, required = false) =>
  withOperation({ parameters: [{ name: 'n', in: 'query', required, schema }] });

describe('XML', () => {
  const named = (name) => ({ ...STRING, xml: { name } });
  const Plant = object({ name: STRING });

  it.each([
    ['a name', named('a'), named('b')],
    ['an attribute', STRING, { ...STRING, xml: { attribute: true } }],
    ['a namespace', STRING, { ...STRING, xml: { namespace: 'urn:plants' } }],
    ['text content', STRING, { ...STRING, xml: { nodeType: 'text' } }],
    ['a wrapper', list(STRING), list(STRING, { wrapped: true })],
    ["a wrapper's name", list(STRING, { wrapped: true }), list(STRING, { wrapped: true, name: 'all' })],
    ["an item's name", list(STRING), list(named('leaf'))],
  ])('counts %s in an XML body, and only there', (_, old, next) => {
    const versions = [old, next].map((field) => object({ field }));
    expect(verdicts(asXml(versions[0]), asXml(versions[1]))).toEqual(['error xml-changed']);
    expect(verdicts(response(versions[0]), response(versions[1]))).toEqual([]);
  });

  it('names the root after its component, unless it has a name', () => {
    const renamed = (schema) =>
      verdicts(asXml(ref('Plant'), { Plant: schema }), asXml(ref('Shrub'), { Shrub: schema }));
    expect(renamed(Plant)).toEqual(['error xml-changed']);
    expect(renamed({ ...Plant, xml: { name: 'plant' } })).toEqual([]);
    expect(
      verdicts(asXml(ref('Plant'), { Plant }), asXml(ref('Shrub'), { Shrub: { ...Plant, xml: { name: 'Plant' } } })),
    ).toEqual([]);
  });

  it('names an inner element after its field, whatever its component', () => {
    const holding = (name) => asXml(object({ plant: ref(name) }), { [name]: Plant });
    expect(verdicts(holding('Plant'), holding('Shrub'))).toEqual([]);
  });

  it('takes a renamed field that keeps its element for the same', () => {
    expect(verdicts(asXml(object({ a: STRING })), asXml(object({ b: named('a') })))).toEqual([]);
  });
});

describe('a URL holds only text', () => {
  const numeral = { type: ['number', 'string'], pattern: '^-?\\d+(\\.\\d+)?$' };

  it.each([
    ['a number that may be quoted', numeral, { type: 'number' }],
    ['signed digits', { ...STRING, pattern: '^-?\\d+$' }, INTEGER],
    ['a count', { ...INTEGER, minimum: 1 }, { ...STRING, pattern: '^[0-9]+$' }],
    ['no type', {}, STRING],
  ])('so %s loses nothing there, though it does in JSON', (_, old, next) => {
    expect(verdicts(inQuery(old), inQuery(next))).toEqual(['info type-changed']);
    expect(verdicts(request(old), request(next))).toEqual(['error type-changed']);
  });

  it('but words are no number', () => {
    expect(verdicts(inQuery({ type: ['integer', 'string'] }), inQuery(INTEGER))).toEqual(['error type-changed']);
  });
});

describe('a default', () => {
  const size = (value) => ({ ...INTEGER, default: value });

  it.each([
    ['a parameter', (value, required) => inQuery(size(value), required)],
    ['a field', (value, required) => request(object({ size: size(value) }, required ? ['size'] : undefined))],
    [
      'a named schema',
      (value, required) =>
        request(object({ size: ref('Size') }, required ? ['size'] : undefined), { Size: size(value) }),
    ],
  ])('of %s warns only where it can apply', (_, spec) => {
    expect(verdicts(spec(1, false), spec(2, false))).toEqual(['warning default-changed']);
    expect(verdicts(spec(1, true), spec(2, true))).toEqual(['info default-changed']);
  });
});

describe('content inside a string', () => {
  const holding = (contentSchema?) => ({
    ...STRING,
    contentMediaType: 'application/json',
    ...(contentSchema && { contentSchema }),
  });

  it('is JSON, also in a URL', () => {
    const [old, next] = [INTEGER, STRING].map((id) => inQuery(holding(object({ id }))));
    expect(verdicts(old, next)).toEqual(['error type-changed']);
  });

  it('narrows when it gains a schema', () => {
    expect(verdicts(request(holding()), request(holding(object({}))))).toEqual(['error type-changed']);
  });

  it('has one encoding, however that is spelt', () => {
    const bytes = { ...STRING, format: 'byte' };
    const binary = { ...STRING, format: 'binary' };
    expect(verdicts(request(bytes), request({ ...bytes, contentEncoding: 'base64' }))).toEqual([]);
    expect(verdicts(request(binary), request({ ...binary, contentEncoding: 'base64' }))).toEqual([
      'error format-changed',
    ]);
  });
});
