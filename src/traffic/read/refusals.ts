import { InputError } from '../../support/errors.js';
import type { CsvHeader } from './csv.js';
import type { LogReader } from './log.js';

const MOST_NAMES_SHOWN = 20;
/** A name with a digit or an `@` inside may be a value. */
const SAFE_NAME = /^[@:_]?[a-z][a-z_.:()[\] -]{0,39}$/i;

const NOT_A_RECORDING = 'is not a HAR, an access log, a pact or a usage summary';
const UNPACK = 'Only gzip is unpacked: pipe it in, as in';
const ARCHIVES: [start: string, reason: string][] = [
  ['(µ/ý', `is compressed with zstd. ${UNPACK} "zstd -dc FILE | specdelta … --traffic -"`],
  ['ý7zXZ\0', `is compressed with xz. ${UNPACK} "xz -dc FILE | specdelta … --traffic -"`],
  ['1AY&SY', `is compressed with bzip2. ${UNPACK} "bzip2 -dc FILE | specdelta … --traffic -"`],
  ['PK\x03\x04', 'is a zip archive or an Excel workbook. Unpack it, or save it as CSV'],
  ['PAR1\x15', 'is a Parquet file. Export it as CSV or JSON'],
];

const NOT_TRAFFIC: [RegExp, reason: string][] = [
  [
    /^(http_)?interactions:\s*\n\s*- +\w+:|^\s*\{[^[]*"http_interactions"\s*:/m,
    'is a test cassette (VCR), which is not read. Record a HAR file, or name a pact',
  ],
  [
    /^\s*\{\s*"(collection|info|item|variables)"[\s\S]*?("_postman_id"|schema\.(get)?postman\.com)/,
    'is a Postman collection, which lists requests but records no traffic. Record a run of it as a HAR file',
  ],
  [/^ {0,4}"?(openapi|swagger)"?\s*:\s*["']?\d/m, `${NOT_A_RECORDING}, but an OpenAPI description`],
];

/** For the start of a file, and for a line that could not be read: packed data may have been appended to a log. */
export function refuseArchive(text: string, file: string): void {
  const [, reason] = ARCHIVES.find(([start]) => text.includes(start)) ?? [];
  if (reason) throw new InputError(reason, { file });
}

export function refuseKnownKinds(head: string, file: string): void {
  refuseArchive(head.slice(0, 12), file);
  const [, reason] = NOT_TRAFFIC.find(([pattern]) => pattern.test(head.slice(0, 2 ** 16))) ?? [];
  if (reason) throw new InputError(reason, { file });
}

/** Says what a log that gave no call was seen to hold, what is missing, and which flag supplies it. */
export function whyNoCalls({ sample }: LogReader, headers: readonly CsvHeader[]): string {
  const columns = headers.find((header) => header.columns.length > 2)?.columns;
  if (!sample && !columns)
    return `${NOT_A_RECORDING}: no line of it can be read as a call. A line needs a request and its status, such as "GET /users HTTP/1.1" 200, or named fields as in JSON, logfmt or CSV with a header, which --traffic-field can name`;
  const names = (sample?.names ?? columns?.map(({ path }) => path) ?? []).filter((name) => SAFE_NAME.test(name));
  const shown = names.slice(0, MOST_NAMES_SHOWN).join(', ') + (names.length > MOST_NAMES_SHOWN ? ', …' : '');
  const seen = `has ${sample ? 'records' : 'CSV rows'}${shown && ` with the fields ${shown}`}`;
  const has = (part: 'method' | 'target'): unknown => sample?.record[part] ?? columns?.some((one) => one.part === part);
  const missing = (['method', 'target'] as const).filter((part) => !has(part));
  if (missing.length === 0) return `${seen}, but none holds both an HTTP method and a path or URL`;
  const parts = missing.map((part) => (part === 'method' ? 'the method' : 'the target (path or URL)')).join(' or ');
  const flags = missing.map((part) => `--traffic-field ${part}=NAME`).join(' ');
  return `${seen}, and none is known to hold ${parts} of a call. Say which does, with ${flags}`;
}
