import { describe, expect, it } from 'vitest';
import { casesIn } from '../helpers/cases.js';
import { compare, worst } from '../helpers/specs.js';

/** The worst severities that each label allows. */
const ALLOWED = {
  error: ['error'],
  warning: ['warning'],
  breaking: ['error', 'warning'],
  'no-error': ['warning', 'info', 'none'],
  safe: ['info'],
  none: ['none'],
  'no-alarm': ['info', 'none'],
};

describe.each(['verdicts.json', 'meaning.json', 'generated.json.gz', 'one-edit.json'].flatMap(casesIn))(
  '$name',
  ({ old, new: next, expect: label }) => {
    it(`is ${label}`, () => {
      expect(ALLOWED[label]).toContain(worst(old, next));
    });

    it('is silent against itself', () => {
      expect(compare(old, old).changes).toEqual([]);
      expect(compare(next, next).changes).toEqual([]);
    });
  },
);
