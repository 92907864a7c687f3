import { describe, expect, it } from 'vitest';
import { Sameness } from '../../src/load/refs/sameness.js';
import { rankOf } from '../../src/rules/change.js';
import { PROFILES } from '../../src/rules/options.js';
import { remember } from '../../src/support/collections.js';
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
  // A spy would record each of many thousand calls.
  const { same } = Sameness.prototype;
  Sameness.prototype.same = () => false;
  try {
    return [...changes, ...compare(spec, structuredClone(spec)).changes];
  } finally {
    Sameness.prototype.same = same;
  }
}

function expectProfilesToAgree(old, next, options) {
  const [wire, api, sdk] = PROFILES.map(
    (profile) => compare(old, next, { ...options, profile, evidence: 'none' }).changes,
  );
  const ids = (changes) => changes.map(({ id, group }) => `${id} ${group}`).sort();
  const milder = (lax, strict) =>
    lax.filter(({ id, severity }) => rankOf(strict.find((one) => one.id === id).severity) < rankOf(severity));
  expect(ids(api)).toEqual(ids(wire));
  expect(ids(sdk)).toEqual(expect.arrayContaining(ids(wire)));
  expect([...milder(wire, api), ...milder(api, sdk)]).toEqual([]);
}

/** Many cases start from the same spec. */
const selfComparisons = new Map();

const under = (profile, names) =>
  names.flatMap(casesIn).map((one) => ({ ...one, options: { profile, ...one.options } }));

describe.each([
  ...under('wire', ['verdicts.json', 'meaning.json', 'generated.json.gz', 'one-edit.json']),
  ...under('api', ['alarms.json']),
])('$name', ({ old, new: next, expect: label, options }) => {
  it(`is ${label}`, () => {
    expect(ALLOWED[label]).toContain(worst(old, next, options));
  });

  it('has the same ids and groups in all profiles, and no milder verdict in a stricter one', () => {
    expectProfilesToAgree(old, next, options);
  });

  it('is silent against itself', () => {
    for (const spec of [old, next])
      expect(remember(selfComparisons, JSON.stringify(spec), () => changesAgainstItself(spec))).toEqual([]);
  });
});

// `breaksIn` names the generators, of six, whose old client code no longer compiled.
it.each(casesIn('sdk.json.gz'))('under sdk, $name', ({ old, new: next, expect: label, options }) => {
  if (label) expect(ALLOWED[label]).toContain(compare(old, next, options).changes[0]?.severity ?? 'none');
  expectProfilesToAgree(old, next, options);
});
