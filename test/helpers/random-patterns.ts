import fc from 'fast-check';

const LETTERS = ['a', 'b', '-'];

export const texts = fc.string({ unit: fc.constantFrom(...LETTERS, '😀'), maxLength: 6 });

/** Every text of a few letters, up to a length. */
export function allTexts(length) {
  return length === 0 ? [''] : ['', ...allTexts(length - 1).flatMap((rest) => LETTERS.map((letter) => letter + rest))];
}

export function patterns({ lookarounds = false } = {}) {
  const { sequence } = fc.letrec((tie) => ({
    group: fc
      .tuple(fc.constantFrom('(', '(?:'), fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }))
      .map(([open, branches]) => `${open}${branches.join('|')})`),
    repeated: fc
      .tuple(
        fc.oneof({ maxDepth: 2 }, fc.constantFrom('a', 'b', '[ab]', '[^a]', '.'), tie('group')),
        fc.constantFrom('', '', '*', '+', '?', '{2}', '{1,3}', '{0,2}?'),
      )
      .map((parts) => parts.join('')),
    assertion: lookarounds
      ? fc.oneof(
          fc.constantFrom('^', '$', '\\b', '\\B'),
          fc
            .tuple(fc.constantFrom('=', '!', '<=', '<!'), fc.constantFrom('a', '.b', 'a*$', '^[^a]+'))
            .map(([kind, body]) => `(?${kind}${body})`),
        )
      : fc.constant(''),
    sequence: fc
      .array(fc.oneof({ weight: 4, arbitrary: tie('repeated') }, tie('assertion')), { minLength: 1, maxLength: 3 })
      .map((parts) => parts.join('')),
  }));
  return fc.tuple(fc.constantFrom('', '^'), sequence, fc.constantFrom('', '$')).map((parts) => parts.join(''));
}
