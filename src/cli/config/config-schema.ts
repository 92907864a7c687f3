import { FAIL_LEVELS } from '../../diff/gate.js';
import { FORMATS } from '../../report/formats.js';
import { RULES } from '../../rules/catalogue.js';
import { ALL_RULES } from '../../rules/levels.js';
import { LEVELS, PROFILES } from '../../rules/options.js';

/** The part of JSON Schema that describes the config file. Editors get it as a file, and the loader checks against it. */
export interface Shape {
  description?: string;
  /** To one of the config's own keys. */
  $ref?: `#/properties/${string}`;
  type?: 'object' | 'array' | 'string' | 'boolean' | 'integer';
  enum?: readonly (string | number)[];
  format?: 'date';
  minimum?: number;
  minItems?: 1;
  properties?: Record<string, Shape>;
  required?: string[];
  additionalProperties?: false;
  items?: Shape;
  anyOf?: Shape[];
}

const object = (properties: Record<string, Shape>): Shape => ({
  type: 'object',
  properties,
  additionalProperties: false,
});
const flag = (description: string): Shape => ({ description, type: 'boolean' });
const text = (description: string): Shape => ({ description, type: 'string' });
const patterns = (description: string): Shape => ({ description, type: 'array', items: { type: 'string' } });
const LEVEL: Shape = { enum: LEVELS };
const SETTINGS = [LEVEL, object({ request: LEVEL, response: LEVEL })];
const RULE_LEVELS = object({
  [ALL_RULES]: { description: 'Every rule that is not named beside it.', anyOf: SETTINGS },
  ...Object.fromEntries(
    Object.entries(RULES).map(([id, rule]) => [id, { description: rule.summary, anyOf: SETTINGS }]),
  ),
});
const FILTERS = 'path globs, tag:NAME, x- markers or operationIds';

/** An accepted change, in the config file or in a file of its own. */
export const ENTRY_SHAPE: Shape = {
  ...object({
    id: text("The change's id."),
    description: text('What the change is, for reviewers.'),
    reason: text('Why it is let through, for reviewers.'),
    note: text('For consumers, in the changelog and the guide: why, and what to use instead.'),
    correction: flag('The spec was wrong, and the API has not changed.'),
    until: { description: 'The last day on which it counts.', type: 'string', format: 'date' },
    spec: text("The spec it belongs to, from the config file's folder."),
    once: text("Marks the entry in git's history: it is spent once its break is in the base."),
  }),
  required: ['id', 'reason'],
};

export const CONFIG_SHAPE: Shape = object({
  $schema: text('For editors; specdelta does not read it.'),
  version: { description: 'The version of this file format.', enum: [1] },
  specs: {
    description: 'Files, folders or globs, from the folder of this file, for commands that name no spec.',
    anyOf: [{ type: 'string' }, { type: 'array', items: { type: 'string' }, minItems: 1 }],
  },
  base: text('The git revision to compare with, in place of the default branch.'),
  failOn: { description: 'The least severity that fails "check".', enum: FAIL_LEVELS },
  format: { description: 'The output format of "diff" and "check".', enum: FORMATS },
  profile: {
    description:
      '"wire" fails what a validator can prove; "api", the default, also removals; "sdk" also what breaks generated code.',
    enum: PROFILES,
  },
  ignoreDescriptions: flag('Leave out descriptions, summaries, titles and examples.'),
  ignoreExtensions: flag('Leave out x- keys.'),
  include: patterns(`Compare only these operations: ${FILTERS}.`),
  exclude: patterns(`Leave out these operations: ${FILTERS}.`),
  date: { description: 'The day to take for today.', type: 'string', format: 'date' },
  validate: flag('Validate both specs before comparing.'),
  requireBump: flag('Fail "check" when info.version rose less than the changes need.'),
  allowMajor: flag('Let breaks through "check" when the major version rose.'),
  minNoticeDays: {
    description: 'The least number of days from a deprecation to its sunset.',
    type: 'integer',
    minimum: 0,
  },
  groupByTag: flag('Group the changelog by tag.'),
  examples: flag('Show examples in the migration guide.'),
  timeout: { description: 'Seconds that one URL may take.', type: 'integer', minimum: 1 },
  rules: { description: 'A level for each rule, on both sides or on each.', ...RULE_LEVELS },
  overrides: {
    description: 'Rule levels for some operations. Later entries win.',
    type: 'array',
    items: {
      ...object({
        match: { ...patterns(`The operations: ${FILTERS}.`), minItems: 1 },
        rules: { $ref: '#/properties/rules' },
      }),
      required: ['match', 'rules'],
    },
  },
  accepted: {
    description: 'Breaks that were reviewed and let through. "specdelta accept" writes these.',
    type: 'array',
    items: ENTRY_SHAPE,
  },
  acceptedDir: text('A folder with one file for each accepted change, from the folder of this file.'),
});
