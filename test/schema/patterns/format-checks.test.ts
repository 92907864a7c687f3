import { format as validators } from '@cfworker/json-schema';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ExampleGenerator } from '../../../src/index.js';
import { hasFormat, isCheckable } from '../../../src/schema/patterns/format-checks.js';
import { patternAround } from '../../../src/schema/patterns/format-patterns.js';
import { matches } from '../../../src/schema/patterns/pattern.js';
import { request, STRING, wire } from '../../helpers/specs.js';

const VALID = {
  date: '2024-02-29',
  time: '23:59:60.5Z',
  'date-time': '2000-02-29t10:00:00+01:30',
  duration: 'P1Y2M3DT4H',
  uri: 'https://me@example.org:80/a%20b?c#d',
  'uri-reference': '//example.org/a?b',
  'uri-template': '/a/{b.c,d:3}',
  url: 'https://me:x@my-host.example.org:8080/a',
  email: 'a.b@example.org',
  hostname: 'a-b.example.org',
  ipv4: '192.168.0.1',
  ipv6: '2001:db8::1.2.3.4',
  regex: '^(a|[b-c])+$',
  uuid: '123e4567-e89b-12d3-a456-426614174000',
  'json-pointer': '/a~0/b',
  'json-pointer-uri-fragment': '#/a%20/b',
  'relative-json-pointer': '10/a',
};

/** The text with a few characters replaced, added or dropped. */
const near = (text) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.nat(2), fc.constantFrom('', ...'aZ0129.-:/@ %"é')), { maxLength: 3 })
    .map((edits) => edits.reduce((so, [at, cut, char]) => so.slice(0, at) + char + so.slice(at + cut), text));

it('has a valid value here for every format that is checked', () => {
  expect(Object.keys(VALID).filter(isCheckable).sort()).toEqual(Object.keys(validators).sort());
});

describe.each(Object.entries(VALID))('the format %s', (format, valid) => {
  it('is checked to the end on long values that nearly fit', () => {
    expect(hasFormat(valid, format)).toBe(true);
    const times = format === 'regex' ? 2000 : 50_000;
    for (let at = 0; at < valid.length; at++) {
      for (const size of [1, 2]) {
        const stretched = valid.slice(0, at) + valid.slice(at, at + size).repeat(times) + valid.slice(at);
        expect(hasFormat(`${stretched} ~\\`, format)).toBe(false);
      }
    }
  });

  it('is undecided on a value too long to check', () => {
    expect(() => hasFormat(valid.repeat(1_000_000), format)).toThrow(/too long to check/);
  });

  it.each([{ maxLength: 100 }, { minLength: 60 }])('lets a comparison end when %o is added', (limit) => {
    const schema = { ...STRING, format, example: format === 'url' ? 'https://example.org' : valid };
    const changes = wire(request(schema), request({ ...schema, ...limit }));
    expect(changes.filter(({ rule }) => !/^constraint/.test(rule))).toEqual([]);
    for (const { counterexample } of changes)
      if (counterexample) expect(hasFormat(counterexample.value, format)).toBe(true);
  });
});

it.each(Object.keys(VALID).filter(patternAround))('has a pattern around all strings of the format %s', (format) => {
  const isWithin = (text) => !hasFormat(text, format) || matches(patternAround(format), text);
  fc.assert(fc.property(near(VALID[format]), isWithin), { seed: 1, numRuns: 1500 });
});

describe('the format url', () => {
  const schema = { ...STRING, format: 'url', example: 'https://example.org' };

  it('proves a new greatest length with a URL', () => {
    const [change] = wire(request(schema), request({ ...schema, maxLength: 100 }));
    expect(change.severity).toBe('error');
    expect(change.counterexample.value).toMatch(/^https:\/\/.{93}$/);
  });

  it('gets an example though the one offered nearly fits', () => {
    const value = new ExampleGenerator().generate({ ...schema, example: `https://${'a'.repeat(80)}!` });
    expect(new URL(value).protocol).toBe('https:');
  });

  it.each(['ftp://u@a-b.cd:80/e', 'http://172.15.0.254/', 'http://110.1.1.1'])(
    'agrees with the validator near %s',
    (url) => {
      const agrees = (text) => hasFormat(text, 'url') === validators.url(text);
      fc.assert(fc.property(near(url), agrees), { seed: 1, numRuns: 3000 });
    },
  );
});
