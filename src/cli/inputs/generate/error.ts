import { InputError } from '../../../support/errors.js';

/** The command gave no spec to compare. */
export class GenerateError extends InputError {}

/** It left the spec as it was. */
export class StaleSpecError extends GenerateError {}
