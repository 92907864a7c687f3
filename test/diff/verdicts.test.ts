import { describe, expect, it, vi } from 'vitest';
import { Sameness } from '../../src/load/refs/sameness.js';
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

/** Parts that are written alike are skipped unread, so a second comparison runs with that shortcut off. */
function changesAgainstItself(spec) {
  const { changes } = compare(spec, spec);
  const shortcut = vi.spyOn(Sameness.prototype, 'same').mockReturnValue(false);
  const readInFull = compare(spec, structuredClone(spec));
  shortcut.mockRestore();
  return [...changes, ...readInFull.changes];
}

describe.each(['verdicts.json', 'meaning.json', 'generated.json.gz', 'one-edit.json', 'alarms.json'].flatMap(casesIn))(
  '$name',
  ({ old, new: next, expect: label, options }) => {
    it(`is ${label}`, () => {
      expect(ALLOWED[label]).toContain(worst(old, next, options));
    });

    it('is silent against itself', () => {
      expect(changesAgainstItself(old)).toEqual([]);
      expect(changesAgainstItself(next)).toEqual([]);
    });
  },
);
