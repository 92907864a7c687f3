/** A number as exact digits and a power of ten, since `0.3 % 0.1` is not 0 in floating point. */
function decimal(value: number | bigint): [digits: bigint, exponent: number] {
  const [mantissa = '0', exponent = '0'] = value.toString().split('e');
  const [whole = '0', fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

function aligned(a: number | bigint, b: number | bigint): [a: bigint, b: bigint, exponent: number] {
  const [[first, firstExponent], [second, secondExponent]] = [decimal(a), decimal(b)];
  const exponent = Math.min(firstExponent, secondExponent);
  return [first * 10n ** BigInt(firstExponent - exponent), second * 10n ** BigInt(secondExponent - exponent), exponent];
}

export function isMultiple(value: number | bigint, of: number): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(of)) return Number(value) % of === 0;
  if (typeof value === 'number' && !Number.isFinite(value)) return false;
  const [dividend, divisor] = aligned(value, of);
  return dividend % divisor === 0n;
}

export function leastCommonMultiple(a: number, b: number): number {
  const [first, second, exponent] = aligned(a, b);
  let [divisor, rest] = [first, second];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return Number(`${(first * second) / divisor}e${exponent}`);
}

/** `count` times `step`, without the rounding noise of a multiplication. */
export function times(count: number, step: number): number {
  const [digits, exponent] = decimal(step);
  return Number(`${digits * BigInt(count)}e${exponent}`);
}
