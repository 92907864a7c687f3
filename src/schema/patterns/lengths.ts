import { type AST, RegExpParser } from '@eslint-community/regexpp';

type Lengths = [least: number, most: number];

const ANY_LENGTH: Lengths = [0, Number.POSITIVE_INFINITY];

/** Bounds on the length of the texts that a pattern matches. */
export function lengthsOf(pattern: string): Lengths {
  try {
    const tree = new RegExpParser().parsePattern(pattern, 0, pattern.length, { unicode: pattern.includes('\\p{') });
    const [least, most] = measure(tree);
    const isAnchored = tree.alternatives.every(
      ({ elements }) => elements[0]?.raw === '^' && elements.at(-1)?.raw === '$',
    );
    return [least, isAnchored ? most : ANY_LENGTH[1]];
  } catch {
    // Not a JavaScript pattern, or nested too deeply to walk.
    return ANY_LENGTH;
  }
}

function measure(node: AST.Pattern | AST.Element): Lengths {
  if (node.type === 'Assertion') return [0, 0];
  if (node.type === 'Backreference') return ANY_LENGTH;
  if (node.type === 'Quantifier') {
    const [least, most] = measure(node.element);
    return [least * node.min, most && node.max && most * node.max];
  }
  if (!('alternatives' in node)) return [1, 1];
  const options = node.alternatives.map(({ elements }) =>
    elements.map(measure).reduce<Lengths>(([a, b], [c, d]) => [a + c, b + d], [0, 0]),
  );
  return options.reduce(([a, b], [c, d]) => [Math.min(a, c), Math.max(b, d)]);
}
