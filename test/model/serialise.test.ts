import { describe, expect, it } from 'vitest';
import { areWrittenAlike, fromPairs, fromSegment, toPairs, toSegment } from '../../src/model/serialise.js';
import { Kind } from '../../src/schema/kinds.js';
import { schemaOf } from '../../src/schema/schema.js';
import { isXml } from '../../src/support/media-type.js';

const VALUES = { string: 'blue', array: ['blue', 'black'], object: { R: '100', G: '200' } };
const styled = (style, explode) => ({ style, explode, allowReserved: false });

describe.each([true, false])('with explode %s', (explode) => {
  const cases = (styles) =>
    styles.flatMap((style) =>
      Object.entries(VALUES).map(([kind, value]) => {
        const parameter = {
          name: 'color',
          serialisation: styled(style, explode),
          schema: schemaOf({ kinds: Kind[kind] }),
        };
        return [style, value, parameter];
      }),
    );

  it.each(cases(['simple', 'label', 'matrix']))('%s reads back %j', (_, value, parameter) => {
    expect(fromSegment(toSegment('color', value, parameter.serialisation, String), parameter)).toEqual(value);
  });

  it.each(cases(['form', 'cookie', 'spaceDelimited', 'pipeDelimited']))('%s reads back %j', (_, value, parameter) => {
    expect(fromPairs(toPairs('color', value, parameter.serialisation), parameter)).toEqual(value);
  });
});

it.each([
  [styled('simple', true), styled('form', false), 'array', true],
  [styled('simple', true), styled('simple', false), 'object', false],
  [styled('pipeDelimited', true), styled('form', true), 'array', true],
  [styled('pipeDelimited', false), styled('form', false), 'string', true],
  [styled('cookie', true), styled('form', true), 'array', false],
  [styled('unheard-of', false), styled('form', false), 'array', false],
  [{ ...styled('form', true), mediaType: 'application/json' }, styled('form', true), 'integer', true],
  [{ ...styled('form', true), mediaType: 'application/json' }, styled('form', true), 'string', false],
])('compares %j and %j on a(n) %s', (one, other, kind, isAlike) => {
  expect(areWrittenAlike([one, other], Kind[kind])).toBe(isAlike);
});

it('takes no office document for XML', () => {
  const sheet = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
  expect(['text/xml', 'application/atom+xml;type=feed', sheet].map(isXml)).toEqual([true, true, false]);
});
