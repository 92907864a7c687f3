import { diffArrays } from 'diff';
import type { Example } from '../../compare/subject.js';
import type { Sample } from '../../model/samples/sample.js';
import { count } from '../../rules/words.js';
import { shellQuote } from '../escape.js';

/** A longer diff keeps only the lines around its edits. */
const WHOLE_IF_WITHIN = 40;
const CONTEXT_LINES = 4;
const MAX_DIFF_CHARS = 6000;

/** The line diff of an example; nothing if it is too large to help. */
export function exampleDiff({ before, after }: Example): string[] | undefined {
  const [old, next] = [linesOf(before), linesOf(after)];
  const parts = diffArrays(old, next, { maxEditLength: 400 });
  if (!parts?.some((part) => part.added || part.removed)) return undefined;
  const isLong = old.length > WHOLE_IF_WITHIN;
  const lines = parts.flatMap(({ value, added, removed }, index) => {
    const marked = value.map((line) => `${added ? '+' : removed ? '-' : ' '} ${line}`);
    if (added || removed || !isLong || marked.length <= 2 * CONTEXT_LINES + 1) return marked;
    const tail = index === parts.length - 1 ? [] : marked.slice(-CONTEXT_LINES);
    const skipped = marked.length - CONTEXT_LINES - tail.length;
    return [...marked.slice(0, CONTEXT_LINES), `@@ ${count(skipped, 'unchanged line')} @@`, ...tail];
  });
  return lines.join('\n').length <= MAX_DIFF_CHARS ? lines : undefined;
}

function linesOf(sample: Sample): string[] {
  if (sample.url !== undefined) return curlOf(sample, sample.url).split('\n');
  const headers = (sample.headers ?? []).map(([name, value]) => `${name}: ${value}`);
  return [...headers, ...(sample.body === undefined ? [] : JSON.stringify(sample.body, null, 2).split('\n'))];
}

function curlOf(sample: Sample, url: string): string {
  const { method = 'GET', headers = [], mediaType, body, form, certificate } = sample;
  const verb =
    method === 'HEAD' ? '--head ' : method === 'GET' && body === undefined ? '' : `-X ${shellQuote(method)} `;
  // curl reads brackets and braces in a URL as ranges.
  const parts = [`curl ${verb}${/[[\]{}]/.test(url) ? '--globoff ' : ''}${shellQuote(url)}`];
  if (certificate) parts.push(`--cert ${shellQuote(certificate)}`);
  for (const [name, value] of headers) parts.push(`-H ${shellQuote(value ? `${name}: ${value}` : `${name};`)}`);
  const isMultipart = mediaType?.startsWith('multipart/');
  for (const { name, value, file } of form ?? []) {
    if (isMultipart)
      parts.push(file ? `-F ${shellQuote(`${name}=@${value}`)}` : `--form-string ${shellQuote(`${name}=${value}`)}`);
    // curl encodes the value but not the name.
    else parts.push(`--data-urlencode ${shellQuote(`${name.replace(/[%&=+@ ]/g, encodeURIComponent)}=${value}`)}`);
  }
  if (!form && mediaType && body !== undefined) {
    const text = typeof body === 'string' && !/json/.test(mediaType) ? body : JSON.stringify(body, null, 2);
    parts.push(
      `-H ${shellQuote(`Content-Type: ${mediaType}`)}`,
      `${text.startsWith('@') ? '--data-raw' : '-d'} ${shellQuote(text)}`,
    );
  }
  return parts.join(' \\\n  ');
}
