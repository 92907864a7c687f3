export function snakeCase(name: string): string {
  const split = name.replace(/([a-z\d])([A-Z])/g, '$1_$2').replace(/([A-Z])([A-Z][a-z]{2})/g, '$1_$2');
  return split
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, '_')
    .replace(/^_|_$/g, '');
}

/** Without case and punctuation: `userid` for `User-ID`. */
export function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
}

/** The same where other signs mean something, as in `read:user` or `created<`: only what parts words is dropped. */
export function withoutStyle(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, '');
}
