import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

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
