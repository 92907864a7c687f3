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
  return text.replace(UNPRINTABLE, (char) => (char === '\n' ? '\\n' : unicodeEscape(char)));
}

export function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** The same, with line breaks kept. */
export function printable(text: string): string {
  return text.split(/\r?\n/).map(oneLine).join('\n');
}

/** The bracket of `##[name]`, which GitHub's runner obeys anywhere in a line. Azure and TeamCity put a word before it. */
const BRACKET_COMMAND = /\[(?<=##(?:vso|teamcity)?\[)/gi;
/** The first colon of `::name options::`, which the runner obeys after any white space. */
const COLON_COMMAND = /:(?=:)(?<=^(?:[^\S\r\n]|\u0085)*:)(?=:[a-z][\w-]*(?: [^\r\n]*)?::)/gim;

/**
 * Text that a CI runner will not take for a command. One character of each is spelled as an escape, which reads as that
 * character in a JSON string.
 */
export function withoutCommands(text: string, spell: (char: string) => string = unicodeEscape): string {
  const bracketless = text.includes('##') ? text.replace(BRACKET_COMMAND, spell) : text;
  return text.includes('::') ? bracketless.replace(COLON_COMMAND, spell) : bracketless;
}

/** For HTML and XML, in text and in attributes. */
export function escapeMarkup(text: string): string {
  const escaped = printable(text).replace(/[&<>"']/g, (char) => ENTITIES.get(char) ?? char);
  return withoutCommands(escaped, (char) => `&#${char.charCodeAt(0)};`);
}

/** A name, path or URL, without the punctuation that follows it. */
const WORD = /[\w@#!/{](?:[\w@#!/{}.:?&=%+-]*[\w/}])?/g;
/** What GitHub or GitLab makes a mention of, or a link to an issue. */
const REFERENCE = /(?<![a-z\d])@\w|[#!]\d|\bGH-\d/i;

/** For Markdown text, table cells included. No escape keeps `@name` from pinging or `#12` from linking, so they become code. */
export function escapeMarkdown(text: string): string {
  const line = oneLine(text);
  if (!REFERENCE.test(line)) return escapePunctuation(line);
  let written = '';
  let end = 0;
  for (const { 0: word, index } of line.matchAll(WORD)) {
    if (!REFERENCE.test(word)) continue;
    written += `${escapePunctuation(line.slice(end, index))}\`${word}\``;
    end = index + word.length;
  }
  return written + escapePunctuation(line.slice(end));
}

/** Underscores inside a word and empty brackets are harmless, and stay readable. */
function escapePunctuation(text: string): string {
  return text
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
