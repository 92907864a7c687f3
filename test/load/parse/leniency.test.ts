import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseSource } from '../../../src/load/parse/parse.js';

function read(text, name = 'spec') {
  const notices = [];
  const source = parseSource(text, 'memory:///spec', name, notices);
  const placeOf = (...path) => {
    const { line, column } = source.locate(path);
    return `${line}:${column}`;
  };
  return { value: source.value, notices, placeOf };
}

describe('YAML that the older parsers take', () => {
  it.each([
    ['a:\n  b: [\n    1,\n  ]\n  c: 2', [1]],
    ['a:\n  b: {\n    "x": {\n    "y": true\n  }\n  }\n  c: 2', { x: { y: true } }],
    ['a:\n  b: [\nx, # why\n\t"y"\n]\n  c: 2', ['x', 'y']],
    ['a:\n  b: "one\n  two: three"\n  c: 2', 'one two: three'],
    ["a:\n  b: 'it''s\n\nlong'\n  c: 2", "it's\nlong"],
    ['a:\r\n  b: "one\\\r\n  two"\r\n  c: 2\r\n', 'onetwo'],
    ['a:\n  b: "one"# why\n  c: 2', 'one'],
  ])('%j is read, without a notice', (text, b) => {
    const { value, notices, placeOf } = read(text);
    expect([value, notices]).toEqual([{ a: { b, c: 2 } }, []]);
    expect([placeOf('a', 'b'), placeOf('a', 'c')]).toEqual(['2:3', `${text.trim().split('\n').length}:3`]);
  });

  const ODDITIES = `info: { version: 1.10, 1.10: ~, big: 9223372036854775807, day: 2030-01-01, "no": no, empty: }
tagged: [!!str 1, !!int "2", !Sub x, !Own { a: 1 }, <<]
base: &base { __proto__: 1, a: [x] }
merged: { a: 2, <<: *base }
list:
  -
  - 1
  - - 1
    - k: |
        text
twice: 1
twice: 2
`;
  const folder = 'node_modules/@readme/oas-examples/3.1/yaml';
  const real = readdirSync(folder).filter((name) => name.endsWith('.yaml'));
  const pathsIn = (value, path = []) =>
    typeof value === 'object' && value
      ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])])
      : [];

  it('gives the rest of the file the values and notices that it has otherwise', () => {
    const [strict, lenient] = [' ]', ']'].map((end) => read(`${ODDITIES}last: [\n${end}`));
    expect([lenient.value, lenient.notices]).toEqual([strict.value, strict.notices]);
    expect(lenient.placeOf('list', '2', '1', 'k')).toBe('9:7');
  });

  it('gives real specs the values and positions that they have otherwise', () => {
    for (const name of real) {
      const [strict, lenient] = [' ]', ']'].map((end) => read(`${readFileSync(`${folder}/${name}`)}\nlast: [\n${end}`));
      const lines = ({ value, placeOf }) => pathsIn(value).map((path) => placeOf(...path));
      expect([lenient.value, lines(lenient)], name).toEqual([strict.value, lines(strict)]);
    }
  });
});

describe('JSON as editors take it', () => {
  it.each([
    ['{"a": [1,],\n "b": "//",}', 'trailing comma: it is skipped, like the 1 more', 1, 9],
    ['{"a": [1], // it\'s "odd {\n "b": "//"}', 'comment: it is skipped', 1, 12],
    ['/*! a\nb*/{"a": [1],\n "b": "//"}', 'comment: it is skipped', 1, 1],
    ['/* é\n*/{"a": [1, /* , */ ],\n "b": "//"} // end', 'comment: it is skipped, like the 3 more', 1, 1],
  ])('%j is read, with a notice', (text, message, line, column) => {
    for (const name of ['spec.json', 'stdin']) {
      const { value, notices, placeOf } = read(text, name);
      expect([value, placeOf('b')]).toEqual([{ a: [1], b: '//' }, `${text.split('\n').length}:2`]);
      expect(notices).toEqual([
        { message: expect.stringContaining(message), location: { pointer: '', file: name, line, column } },
      ]);
    }
  });
});
