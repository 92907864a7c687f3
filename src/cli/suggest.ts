/** A hint that names the nearest known word. */
export function suggest(word: string, known: readonly string[]): string {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_]/g, '').slice(0, 100);
  const [nearest] = known
    .map((option) => ({ option, cost: distance(plain(word), plain(option)) }))
    .sort((a, b) => a.cost - b.cost);
  return nearest ? `Did you mean "${nearest.option}"?` : '';
}

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [line, char] of [...a].entries()) {
    const next = [line + 1];
    for (let column = 0; column < b.length; column++) {
      next.push(
        Math.min((row[column] ?? 0) + Number(char !== b[column]), (row[column + 1] ?? 0) + 1, (next[column] ?? 0) + 1),
      );
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}
