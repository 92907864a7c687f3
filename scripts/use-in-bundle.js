// A user's program, to be bundled. It reaches each package that the library imports.
import assert from 'node:assert/strict';
import { ChangelogGenerator, Differ, ExampleGenerator } from 'specdelta';

const taking = (schema) => ({
  openapi: '3.1.0',
  paths: { '/a': { post: { requestBody: { content: { 'application/json': { schema } } } } } },
});
const compare = (old, next) => new Differ().compare(old, next);
const proofOf = (old, next) => compare(taking(old), taking(next)).changes[0].counterexample.value;

assert.match(proofOf({ type: 'string', maxLength: 9 }, { type: 'string', maxLength: 3 }), /^.{4,9}$/);
assert.match(proofOf({ type: 'string', pattern: '^[ab]+$' }, { type: 'string', pattern: '^a+$' }), /b/);
assert.equal(new ExampleGenerator().generate({ type: 'string', pattern: '^[A-Z]{3}$' }), 'AAA');

const lenientYaml = 'openapi: 3.1.0\npaths: {\n/a: { get: {} }\n}\n';
const lenientJson = '// A comment\n{ "openapi": "3.1.0", "paths": {}, }';
const diff = compare(lenientYaml, lenientJson);
assert.equal(diff.changes[0].rule, 'endpoint-removed');
assert.equal(new ChangelogGenerator().render(diff, '{{ "liquid" | upcase }}'), 'LIQUID');
console.log('The bundle runs.');
