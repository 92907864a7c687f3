import { pipeline, Readable } from 'node:stream';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseWhole } from 'csv-parse/sync';
import { InputError } from '../../support/errors.js';
import type { Field, Fields } from './fields.js';
import type { LogReader } from './log.js';
import type { Text } from './text.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Exports may start with a title, a comment or Excel's `sep=;`. */
const MOST_LINES_ABOVE_HEADER = 20;
const LONGEST_ROW = 8 * 2 ** 20;
const COLUMN_NAME = /^([\p{L}_@:#"][^/={]{0,99})?$/u;
const LENIENT: Options = { relax_quotes: true, relax_column_count: true, trim: true };

export interface CsvHeader {
  /** Counts from 1. */
  line: number;
  delimiter: string;
  columns: Field[];
}

/** The lines at the start of a file that could be the header of a table. */
export function possibleHeaders(lines: readonly string[], fields: Fields): CsvHeader[] {
  return lines.slice(0, MOST_LINES_ABOVE_HEADER).flatMap((text, index) => {
    const [delimiter = ','] = DELIMITERS.toSorted((a, b) => text.split(b).length - text.split(a).length);
    const columns = /[/={]/.test(text) ? undefined : columnsOf(cellsOf(text, delimiter), fields);
    return columns ? [{ line: index + 1, delimiter, columns }] : [];
  });
}

export function holdsCalls(columns: readonly Field[]): boolean {
  return columns.some(({ part }) => part === 'target' || part === 'wrappedLine');
}

/** `skip` takes each row that cannot be read, with its number as a spreadsheet shows it. */
export async function readCsv(
  text: Text,
  file: string,
  header: CsvHeader,
  log: LogReader,
  skip: (number: number, text: string) => void,
): Promise<void> {
  const { delimiter, line } = header;
  const options = { ...LENIENT, delimiter, record_delimiter: ['\r\n', '\n', '\r'], max_record_size: LONGEST_ROW };
  let [columns, number] = [header.columns, line - 1];
  const rows: AsyncIterable<string[]> = pipeline(Readable.from(text), parse({ ...options, from_line: line }), () => {});
  try {
    for await (const cells of rows) {
      number++;
      // A quote that was never closed swallows the next rows.
      const isMerged = cells.some((cell, index) => columns[index]?.part === 'target' && cell.includes('\n'));
      if ((!isMerged && log.row(columns, cells)) || !cells.some(Boolean)) continue;
      // Exports that were joined repeat their header, perhaps in another order.
      const renewed = columnsOf(cells, log.fields);
      if (renewed && holdsCalls(renewed)) columns = renewed;
      else skip(number, cells.join('\t'));
    }
  } catch (error) {
    // The parser's message quotes the recording.
    if (!(error instanceof CsvError)) throw error;
    const row = line + Number(error.records);
    throw new InputError(`is not valid CSV: row ${row} has a quote that is never closed`, { file });
  }
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parseWhole(line, { ...LENIENT, delimiter })[0] ?? [];
  } catch {
    return [];
  }
}

function columnsOf(cells: readonly string[], fields: Fields): Field[] | undefined {
  const isHeader = cells.some(Boolean) && cells.every((cell) => COLUMN_NAME.test(cell));
  return isHeader ? cells.map((cell) => fields.named(cell)) : undefined;
}
