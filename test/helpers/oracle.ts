import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { toSpec } from '../../src/load/spec.js';
import { Api } from '../../src/model/api.js';
import { Verifier } from '../../src/schema/solve/verify.js';

const create = () => addFormats(new Ajv({ strict: false, validateSchema: false, logger: false, ownProperties: true }));
let ajv = create();
let compiled = 0;

/** Ajv's verdict on values, for a schema whose references point into `document`. */
export function validator(schema, document: { components?: object; definitions?: object } = {}) {
  // Ajv keeps all that it compiles.
  if (++compiled % 500 === 0) ajv = create();
  const { components, definitions } = document;
  const validate = ajv.compile({ allOf: [schema], components, definitions });
  return (value) => validate(value) === true;
}

/** The same for the schema `Root` as its idioms are read, by the validator that shares no logic with the solver. */
export function validatorAsMeant(Root) {
  const api = new Api(toSpec({ openapi: '3.1.0', paths: {}, components: { schemas: { Root } } }));
  const schema = api.schema(api.components('schemas')[0], 'request');
  return (value) => new Verifier().accepts(schema, value);
}
