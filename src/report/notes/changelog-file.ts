/** The comments around a release, in Markdown's form or in MDX's. */
const MARKER =
  /(?<=^(?:\xef\xbb\xbf)?) *(?:<!--|\{\/\*) (specdelta release [\w.+ %-]*|end of specdelta release) (?:-->|\*\/\})/gm;
const END = 'end of specdelta release';
const BYTE_ORDER_MARK_AND_FRONT_MATTER = /^(\xef\xbb\xbf)?(---\r?\n(.*\r?\n)*?---[ \t]*(\r?\n|$)(\r?\n)?)?/;

/**
 * Puts a release at the top of a changelog, or in place of its own earlier section. The file is handled as bytes, so
 * whatever its encoding and line ends, all else stays as it was.
 */
export function insertRelease(existing: Buffer, key: string, release: string, isMdx = false): Buffer {
  const original = existing.toString('latin1');
  const comment = commentStyle(original, release, isMdx);
  const text = original.replace(MARKER, (_, words: string) => comment(words));
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  // Dashes, asterisks and angle brackets could end the comment early.
  const opening = `specdelta release ${key.replace(/[^\w.+ ]/gu, escapeChar)}`;
  const lines = `${comment(opening)}\n\n${release}\n${comment(END)}`;
  const section = Buffer.from(lines.replace(/\r?\n/g, newline)).toString('latin1');
  const markers = [...text.matchAll(MARKER)];
  const own = markers.findIndex(([, words]) => words === opening);
  const [start, end] = [markers[own], markers[own + 1]];
  if (start && end?.[1] === END)
    return Buffer.from(text.slice(0, start.index) + section + text.slice(end.index + end[0].length), 'latin1');
  const at = topOf(text);
  const [head, tail] = [text.slice(0, at), text.slice(at)];
  const gap = /^(\xef\xbb\xbf)?$|\n\r?\n$/.test(head) ? '' : newline.repeat(head.endsWith('\n') ? 1 : 2);
  return Buffer.from(head + gap + section + newline.repeat(tail ? 2 : 1) + tail, 'latin1');
}

function commentStyle(text: string, release: string, isMdx: boolean): (words: string) => string {
  // Docusaurus reads `.md` files as MDX too, so a file that has MDX's comments keeps them.
  if (isMdx || /^\{\/\* specdelta release /m.test(text)) return (words) => `{/* ${words} */}`;
  // npm's keep-a-changelog refuses a comment that starts a line, unless it is the file's first.
  const indent = release.startsWith('## [') ? ' ' : '';
  return (words) => `${indent}<!-- ${words} -->`;
}

function escapeChar(char: string): string {
  return char === '-' ? '%2D' : `%${char.codePointAt(0)?.toString(16)}`;
}

/** Before the newest release: below the front matter, title and introduction, and below an "Unreleased" section. */
function topOf(text: string): number {
  const start = BYTE_ORDER_MARK_AND_FRONT_MATTER.exec(text)?.[0].length ?? 0;
  const lines = text.slice(start).split(/(?<=\n)/);
  let [offset, isFenced, hasHeading] = [start, false, false];
  for (const [index, line] of lines.entries()) {
    if (/^(```|~~~)/.test(line)) isFenced = !isFenced;
    const isUnderlined = line.trim() !== '' && /^(={3,}|-{3,})\s*$/.test(lines[index + 1] ?? '');
    const isHeading = !isFenced && (/^#{1,2} |^#+ \[?v?\d+[.-]\d/.test(line) || isUnderlined);
    const isTitle = !hasHeading && !line.startsWith('## ') && !/\d+[.-]\d/.test(line);
    // Mintlify wraps each release in <Update>.
    const startsRelease = line.search(MARKER) === 0 || /^<Update\b/.test(line);
    if (startsRelease || (isHeading && !isTitle && !/unreleased/i.test(line))) return offset;
    hasHeading ||= isHeading;
    offset += line.length;
  }
  return hasHeading ? text.length : start;
}
