const MAX_TEXT_CHARS = 100;

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function lower(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}

/** With thousands separated by hand, since loading `Intl` would slow every start. */
export function numeral(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(number: number, singular: string, plural = `${singular}s`): string {
  return `${numeral(number)} ${number === 1 ? singular : plural}`;
}

export function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1).replace(/\p{Surrogate}$/u, '')}…` : text;
}

/** Two long texts, each cut to the stretch where they begin to differ. */
export function clipApart<T>(before: T, after: T): [T | string, T | string] {
  const [a = '', b = ''] = [before, after].map((value) => (typeof value === 'string' ? value : ''));
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const start = Math.max(a.length, b.length) > MAX_TEXT_CHARS ? Math.max(0, same - MAX_TEXT_CHARS / 4) : 0;
  const clip = (value: T): T | string =>
    typeof value === 'string' ? shorten(start ? `…${value.slice(start)}` : value, MAX_TEXT_CHARS) : value;
  return [clip(before), clip(after)];
}

/** The first items, and "3 more" for the others. One further item is named, since a count would be no shorter. */
export function cutShort<T>(items: readonly T[], most: number): (T | string)[] {
  return items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : [...items];
}

/** `a, b and 3 more`. */
export function listOf(items: readonly string[], most: number, conjunction = 'and'): string {
  const shown = cutShort(items, most);
  const last = shown.pop() ?? '';
  return shown.length ? `${shown.join(', ')} ${conjunction} ${last}` : last;
}
