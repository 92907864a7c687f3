const ENTITIES = new Map([
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['"', '&quot;'],
  ["'", '&#39;'],
]);

/** Control characters, marks that reorder text, and what XML cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Surrogate}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Text for one line of any output. What could move a cursor or start a new line is spelled out. */
export function oneLine(text: string): string {
  return text.replace(UNPRINTABLE, (char) =>
    char === '\n' ? '\\n' : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The same, with line breaks kept. */
export function printable(text: string): string {
  return text.split(/\r?\n/).map(oneLine).join('\n');
}

/** For HTML and XML, in text and in attributes. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (char) => ENTITIES.get(char) ?? char);
}

/** For Markdown text, table cells included. Underscores inside a word and empty brackets are harmless, and stay readable. */
export function escapeMarkdown(text: string): string {
  return oneLine(text)
    .replace(/[\\`*|~$]|\[(?!\](?![([:]))|(?<![\p{L}\d])_|_(?![\p{L}\d])|^[#+=-]|(?<=^\d+)[.)]/gu, '\\$&')
    .replace(/&(?=#?\w+;)|[<>]/g, (char) => ENTITIES.get(char) ?? char);
}

/** A fenced block that its content cannot close. */
export function fence(language: string, text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const marks = '`'.repeat(longest + 1);
  return `${marks}${language}\n${printable(text)}\n${marks}`;
}

export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
