const START = '<!-- specdelta release ';
const END = '<!-- end of specdelta release -->';

/**
 * Puts a release at the top of a changelog, or in place of its own earlier section. The file is handled as bytes, so
 * whatever its encoding and line ends, all else stays as it was.
 */
export function insertRelease(existing: Buffer, key: string, release: string): Buffer {
  const text = existing.toString('latin1');
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  // Dashes and angle brackets could end the comment early.
  const opening = `${START}${key.replace(/[^\w.+ ]|-(?=-|$)/gu, (char) => (char === '-' ? '%2D' : escapeChar(char)))} -->`;
  const section = Buffer.from(`${opening}\n\n${release}\n${END}`.replaceAll('\n', newline)).toString('latin1');
  const start = text.indexOf(opening);
  const end = start < 0 ? -1 : text.indexOf(END, start);
  const nextStart = text.indexOf(START, start + 1);
  if (end >= 0 && (nextStart < 0 || nextStart > end))
    return Buffer.from(text.slice(0, start) + section + text.slice(end + END.length), 'latin1');
  const at = topOf(text);
  const [head, tail] = [text.slice(0, at), text.slice(at)];
  const gap = /^(\xef\xbb\xbf)?$|\n\r?\n$/.test(head) ? '' : newline.repeat(head.endsWith('\n') ? 1 : 2);
  return Buffer.from(head + gap + section + newline.repeat(tail ? 2 : 1) + tail, 'latin1');
}

function escapeChar(char: string): string {
  return `%${char.codePointAt(0)?.toString(16)}`;
}

/** Before the newest release: below the file's title and introduction, and below an "Unreleased" section. */
function topOf(text: string): number {
  const start = text.startsWith('\xef\xbb\xbf') ? 3 : 0;
  const lines = text.slice(start).split(/(?<=\n)/);
  let [offset, isFenced, hasHeading] = [start, false, false];
  for (const [index, line] of lines.entries()) {
    if (/^(```|~~~)/.test(line)) isFenced = !isFenced;
    const isUnderlined = line.trim() !== '' && /^(={3,}|-{3,})\s*$/.test(lines[index + 1] ?? '');
    const isHeading = !isFenced && (/^#{1,2} |^#+ \[?v?\d+[.-]\d/.test(line) || isUnderlined);
    const isTitle = !hasHeading && !line.startsWith('## ') && !/\d+[.-]\d/.test(line);
    if (line.startsWith(START) || (isHeading && !isTitle && !/unreleased/i.test(line))) return offset;
    hasHeading ||= isHeading;
    offset += line.length;
  }
  return hasHeading ? text.length : start;
}
