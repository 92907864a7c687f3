import { count } from '../../rules/words.js';
import { InputError } from '../../support/errors.js';
import { isObject, type Json } from '../../support/json.js';
import type { Call, CallSink } from '../call.js';
import type { Recording } from '../options.js';
import { SUMMARY_KIND } from '../usage/summary.js';
import { type CsvHeader, holdsCalls, possibleHeaders, readCsv } from './csv.js';
import { possibleCallsIn } from './damaged.js';
import { RECORD_LISTS } from './field-names.js';
import type { Fields } from './fields.js';
import { dropsCredentials, readHarEntry } from './har.js';
import { readWholeJson, streamJson } from './json.js';
import { LogReader } from './log.js';
import { LogCalls } from './log-calls.js';
import { isHttp, readInteraction } from './pact.js';
import { refuseArchive, refuseKnownKinds, whyNoCalls } from './refusals.js';
import { peek, splitLines, type Text, textIn } from './text.js';
import { asObject, asString, parseQuietly } from './values.js';

const HEAD_LENGTH = 2 ** 20;
const HAR = /^\s*\{[^{]*"log"\s*:\s*\{[\s\S]*?"(entries|creator|pages)"\s*:/;
const PACT_OR_SUMMARY = /"interactions"\s*:\s*\[|"specdelta-usage"|"pactSpecification"/;
const RECORD_LIST = new RegExp(`"(${RECORD_LISTS.map((path) => /\w+/.exec(path)).join('|')})"\\s*:\\s*\\[\\s*[[{]`);
/** The end of one value and the start of the next, as `jq` prints them or as Firehose joins them. */
const SEVERAL_VALUES = /\n\}\s*\{|\}\{"/;
const PLURALS = { line: 'lines', row: 'rows', entry: 'entries', interaction: 'interactions' };

type Unit = keyof typeof PLURALS;

/** Streams the files of one recording into a sink. The content of each tells its kind. */
export class RecordingReader {
  /** Records that could not be read. */
  skipped = 0;
  /** Whether a file was read as a log, and not as a HAR, a pact or a summary. */
  hasLog = false;
  private firstSkipped?: { file: string; unit: Unit; number: number };
  private readonly calls: LogCalls;
  // Of the file that is being read:
  private file = '';
  private unit: Unit = 'line';
  private number = 0;
  private hasCalls = false;

  constructor(
    private readonly sink: CallSink,
    private readonly fields: Fields,
    clientHeader: string | undefined,
  ) {
    this.calls = new LogCalls(sink, clientHeader);
  }

  async read(source: Recording, file: string): Promise<void> {
    const [start, text] = await peek(textIn(source, file), HEAD_LENGTH);
    const head = start.join('').slice(0, HEAD_LENGTH);
    refuseKnownKinds(head, file);
    [this.file, this.number, this.hasCalls] = [file, 0, false];
    const [skippedBefore, recordsBefore] = [this.skipped, this.calls.records];
    const log = new LogReader(this.fields, this.calls, (item) => this.skip(item));
    const syntax = syntaxOf(head);
    const headers = syntax === 'lines' ? possibleHeaders(head.split(/\r\n?|\n/, 100), this.fields) : [];
    if (syntax === 'har') await this.readHar(text);
    else if (syntax === 'document') await this.readDocument(text, log);
    else if (syntax === 'lines') await this.readLines(this.paced(text), head, headers, log);
    else await this.readValues(this.paced(text), syntax, log);
    this.hasLog ||= this.calls.records > recordsBefore;
    if (this.hasCalls || this.calls.records > recordsBefore || this.skipped === skippedBefore) return;
    const isLog = syntax !== 'har' && this.unit !== 'interaction';
    throw new InputError(isLog ? whyNoCalls(log, headers) : `no ${this.unit} of it can be read as a call`, { file });
  }

  /** Delivers the calls that were held back, and returns the notices on the recording. */
  finish(name: string): string[] {
    this.calls.finish();
    const notices = [];
    if (this.firstSkipped) {
      const { file, unit, number } = this.firstSkipped;
      const first = `${unit} ${number}${file === name ? '' : ` of ${file}`}`;
      notices.push(`${count(this.skipped, unit, PLURALS[unit])} of ${name} could not be read; the first is ${first}`);
    }
    if (this.hasLog && !this.calls.hasStatuses)
      notices.push(`${name} shows no status, so its calls count as served; name one with --traffic-field status=NAME`);
    return notices;
  }

  private async readLines(text: Text, head: string, headers: CsvHeader[], log: LogReader): Promise<void> {
    const header = headers.find(({ columns }) => holdsCalls(columns));
    this.unit = header ? 'row' : 'line';
    if (header)
      return readCsv(text, this.file, header, log, (number, row) => {
        this.number = number;
        this.skip(row);
      });
    return splitLines(text, head.includes('\n') || !/\r./.test(head) ? '\n' : '\r', (line, number, isWhole) => {
      this.number = number;
      if (!(isWhole && log.line(line)) && line.trim()) this.skip(line);
    });
  }

  private readValues(text: Text, paths: string[], log: LogReader): Promise<void> {
    this.unit = 'entry';
    return streamJson(text, this.file, paths, (value) => {
      this.number++;
      if (!log.json(value)) this.skip(JSON.stringify(value));
    });
  }

  private readHar(text: Text): Promise<void> {
    this.unit = 'entry';
    let mayLackCredentials = false;
    return streamJson(text, this.file, ['$.log.creator', '$.log.entries.*'], (value, key) => {
      if (key === 'creator') mayLackCredentials = dropsCredentials(value);
      else this.deliver(readHarEntry(asObject(value), mayLackCredentials), value);
    });
  }

  private async readDocument(text: Text, log: LogReader): Promise<void> {
    const document = asObject(await readWholeJson(text, this.file));
    const { kind, consumer, interactions, messages } = document;
    this.unit = 'entry';
    if (kind === SUMMARY_KIND) this.sink.summary(document, this.file);
    else if (consumer && (interactions ?? messages)) {
      this.unit = 'interaction';
      for (const interaction of Array.isArray(interactions) ? interactions.map(asObject) : [])
        if (isHttp(interaction))
          this.deliver(readInteraction(interaction, asString(asObject(consumer).name)), interaction);
        else this.number++;
    } else if (interactions)
      throw new InputError('is a test cassette, or a pact without a consumer', { file: this.file });
    else if (!log.json(document)) this.skip('');
  }

  private deliver(call: Call | undefined, written: Json): void {
    this.number++;
    this.hasCalls ||= call !== undefined;
    if (call) this.sink.call(call);
    else this.skip(JSON.stringify(asObject(written).request ?? null));
  }

  private skip(text: string): void {
    const { file, unit, number } = this;
    refuseArchive(text, file);
    this.skipped++;
    this.firstSkipped ??= { file, unit, number };
    for (const call of possibleCallsIn(text)) this.sink.possibleCall(call);
  }

  private async *paced(text: Text): Text {
    for await (const chunk of text) {
      yield chunk;
      this.calls.advance(chunk.length);
    }
  }
}

/** A list is of the paths at which JSON that spans lines holds its records. */
function syntaxOf(head: string): 'lines' | 'har' | 'document' | string[] {
  if (/^\s*\[\s*(\[\s*)?(\{|(?<=\s)"|\]\s*$)/.test(head)) return ['$.*'];
  const [[first = ''] = [], [second = ''] = []] = head.matchAll(/\S(?:.*\S)?/g);
  if (first[0] !== '{') return 'lines';
  const isRecord = (line: string): boolean => isObject(parseQuietly(line));
  // The first line of a log may have been cut short.
  if (second && first.length > 1 && (isRecord(first) || isRecord(second))) return 'lines';
  if (HAR.test(head)) return 'har';
  if (PACT_OR_SUMMARY.test(head)) return 'document';
  if (SEVERAL_VALUES.test(head)) return ['$'];
  if (second ? first.length > 1 && second[0] === '{' : head.length < HEAD_LENGTH) return 'lines';
  return RECORD_LIST.test(head) ? RECORD_LISTS.map((path) => `$.${path}`) : ['$'];
}
