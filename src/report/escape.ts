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

/** What GitHub makes a link of by itself. Brackets belong to it only in pairs, and closing punctuation never. */
const BARE_URL =
  /((?:https?:\/\/|ftp:\/\/|(?<![a-z\d])www\.)(?:[^\s<>"`|\\()[\]]|\([\w.,=-]*\)|\[[\w.-]*\])*(?<![.,:;!?*']))/i;
/** What a bare URL can be followed by without taking it in. */
const END_OF_URL = /^[.,:!?'")]* /;

/** For text that is to show as it is in CommonMark, GitHub Markdown and MDX, table cells included. */
export function escapeMarkdown(text: string): string {
  return escapeMarkdownBefore(' ', text);
}

/** The same, for text that more Markdown follows. `next` is the first character of that. */
export function escapeMarkdownBefore(next: string, text: string): string {
  // Every other piece is a URL.
  const pieces = oneLine(text).split(BARE_URL);
  const escaped = pieces.map((piece, index) => {
    if (index % 2 === 0) return escapeWords(piece);
    const after = pieces[index + 1] + (index + 2 < pieces.length ? '[' : next);
    return escapeUrl(piece, END_OF_URL.test(after));
  });
  // "!" before a link would make it an image.
  return escaped.map((piece, index) => (escaped[index + 1]?.[0] === '[' ? piece.replace(/!$/, '\\!') : piece)).join('');
}

/** A backslash in a bare URL would become part of the address, so a URL that needs an escape is written as a link. */
function escapeUrl(url: string, endsClearly: boolean): string {
  const label = escapePunctuation(url);
  if (label === url && endsClearly && !REFERENCE.test(url)) return url;
  // `https://{region}.example.com` leads nowhere.
  if (url.includes('{')) return `\`${url}\``;
  const address = (/^www/i.test(url) ? `http://${url}` : url).replace(/&(?=#?\w+;)/g, '\\&');
  return `[${label.replace(/\\?([[\]])/g, '\\$1')}](${address})`;
}

/** No escape keeps `@name` from pinging or `#12` from linking, so they become code. */
function escapeWords(text: string): string {
  if (!REFERENCE.test(text)) return escapePunctuation(text);
  let written = '';
  let end = 0;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (!REFERENCE.test(word)) continue;
    written += `${escapePunctuation(text.slice(end, index))}\`${word}\``;
    end = index + word.length;
  }
  return written + escapePunctuation(text.slice(end));
}

/**
 * Underscores inside a word and empty brackets are harmless, and stay readable. MDX runs what stands in braces, and a
 * paragraph that starts with "import" or "export".
 */
function escapePunctuation(text: string): string {
  return text
    .replace(
      /[\\`*|~${}]|\[(?!\](?![([:]))|(?<![\p{L}\d])_|_(?![\p{L}\d])|^[#+=-]|(?<=^\d+)[.)]|(?<= )#(?=#* *$)/gu,
      '\\$&',
    )
    .replace(/&(?=#?\w+;)|[<>]/g, (char) => ENTITIES.get(char) ?? char)
    .replace(/^[ie](?=[mx]port )/, (char) => `&#${char.charCodeAt(0)};`);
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
