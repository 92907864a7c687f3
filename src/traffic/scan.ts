import { realPath } from '../load/sources/files.js';
import type { Api } from '../model/api.js';
import type { Operation } from '../model/operation.js';
import { count, numeral } from '../rules/words.js';
import { InputError, type Notice } from '../support/errors.js';
import type { JsonObject } from '../support/json.js';
import type { CallSink } from './call.js';
import { type Call, isHttpCall, outcomeOf, type PossibleCall } from './call.js';
import { Clients, type Sender } from './clients.js';
import type { MatchedCall } from './match/matched-call.js';
import { Matcher } from './match/matcher.js';
import { type Recording, TRAFFIC_FIELDS, type TrafficOptions } from './options.js';
import { Fields } from './read/fields.js';
import { filesAt } from './read/files.js';
import { RecordingReader } from './read/recording.js';
import { requireSummary } from './usage/check-summary.js';
import type { UsageSummary } from './usage/summary.js';

const RECORDS_PER_PROGRESS = 4096;
const HOST_HINT = '--traffic-host names a host that is the API under another name';

/** Is given the recorded calls to one API. */
export interface CallObserver {
  api: Api;
  /** A call and the operations that it may belong to, of which there is nearly always one. */
  matched(matches: MatchedCall[]): void;
  unmatched?(call: Call, sender: Sender, matcher: Matcher): void;
  /** A call that could not be read or matched may have been to the operation. */
  possiblyCalled(operation: Operation): void;
  /** Returns how many of the summary's calls belong to the API, and how many of those are pacts. */
  summary(summary: UsageSummary, clients: Clients): { matched: number; pacts: number };
}

export interface CallTotals {
  calls: number;
  matched: number;
  /** Those of the matched calls that are a pact's interactions. */
  pacts: number;
  otherHosts: number;
  unreadable: number;
  notices: Notice[];
}

/** Reads each recording once, for all the observers. Throws if no call belongs to any of their APIs. */
export async function scan(options: TrafficOptions, observers: readonly CallObserver[]): Promise<CallTotals[]> {
  const { traffic, trafficField = {} } = options;
  if (!Array.isArray(traffic) || traffic.length === 0) throw new InputError('traffic must be a list of recordings');
  const stray = Object.keys(trafficField).find((part) => !TRAFFIC_FIELDS.some((known) => known === part));
  if (stray) throw new InputError(`trafficField has "${stray}", and takes only ${TRAFFIC_FIELDS.join(', ')}`);
  const scanner = new Scanner(options, observers);
  for (const recording of new Set(traffic)) await scanner.read(recording);
  return scanner.finish();
}

class Scanner implements CallSink {
  private readonly clients: Clients;
  private readonly fields: Fields;
  private readonly apis: { observer: CallObserver; matcher: Matcher; totals: CallTotals }[];
  /** A file that is named twice, as by a folder and a glob, counts once. */
  private readonly seenFiles = new Set<string>();
  private readonly progress = { name: '', records: 0, calls: 0 };
  private hasLog = false;
  private hasCallsBesidePacts = false;

  constructor(
    private readonly options: TrafficOptions,
    observers: readonly CallObserver[],
  ) {
    this.clients = new Clients(
      options,
      observers.map(({ api }) => api),
    );
    this.fields = new Fields(options);
    this.apis = observers.map((observer) => ({
      observer,
      matcher: new Matcher(observer.api, this.clients, options.trafficHost),
      totals: { calls: 0, matched: 0, pacts: 0, otherHosts: 0, unreadable: 0, notices: [] },
    }));
  }

  async read(recording: Recording): Promise<void> {
    const name = typeof recording !== 'string' ? '<recording>' : recording === '-' ? '<stdin>' : recording;
    const matchedBefore = this.matched;
    Object.assign(this.progress, { name, records: 0, calls: 0 });
    this.options.onProgress?.(name, 0);
    const reader = new RecordingReader(this, this.fields, this.options.clientHeader);
    if (typeof recording !== 'string' || recording === '-') await reader.read(recording, name);
    else
      for (const file of await filesAt(recording))
        if (this.seenFiles.size < this.seenFiles.add(realPath(file)).size) await reader.read(file, file);
    const notices = reader.finish(name);
    if (this.progress.calls > 0 && this.matched === matchedBefore && !this.options.client)
      notices.unshift(`No call in ${name} matched an operation`);
    this.hasLog ||= reader.hasLog;
    this.note(notices, reader.skipped);
  }

  finish(): CallTotals[] {
    const { clientHeader, trafficField = {} } = this.options;
    const all = this.apis.map(({ totals }) => totals);
    const missing = TRAFFIC_FIELDS.find((part) => this.hasLog && this.fields.missing.has(part));
    if (missing)
      throw new InputError(
        `no record has the field "${trafficField[missing]}" that --traffic-field names for the ${missing}`,
      );
    if (all.every(({ matched }) => matched === 0)) throw new InputError(whyNoneMatched(all[0], this.options));
    for (const { otherHosts, notices } of all)
      if (otherHosts)
        notices.push({ message: `Skipped ${count(otherHosts, 'recorded call')} to other hosts; ${HOST_HINT}` });
    if (clientHeader && this.hasCallsBesidePacts && !this.clients.hasSeenHeader)
      this.note([`No recorded call has the header "${clientHeader}", so User-Agent names the clients`]);
    return all;
  }

  call(call: Call): void {
    const { progress } = this;
    progress.calls += call.count;
    if (++progress.records % RECORDS_PER_PROGRESS === 0) this.options.onProgress?.(progress.name, progress.calls);
    const client = this.clients.nameOf(call);
    if (client === undefined) return;
    const isPact = call.consumer !== undefined;
    this.hasCallsBesidePacts ||= !isPact;
    let isMatched = false;
    for (const { observer, matcher, totals } of this.apis) {
      totals.calls += call.count;
      if (!matcher.hosts.includes(call)) {
        totals.otherHosts += call.count;
        continue;
      }
      const matches = matcher.match(call, client);
      if (matches.length === 0) {
        observer.unmatched?.(call, this.clients.sender(client, outcomeOf(call), isPact), matcher);
        continue;
      }
      isMatched = true;
      totals.matched += call.count;
      if (isPact) totals.pacts += call.count;
      observer.matched(matches);
      for (const operation of matcher.withoutEnding(matches[0] as MatchedCall)) observer.possiblyCalled(operation);
    }
    if (!isMatched && outcomeOf(call) !== 'refused' && isHttpCall(call)) this.possibleCall(call);
  }

  possibleCall(call: PossibleCall): void {
    for (const { observer, matcher } of this.apis)
      for (const operation of matcher.nearMisses.of(call)) observer.possiblyCalled(operation);
  }

  summary(document: JsonObject, file: string): void {
    const summary = requireSummary(document, file);
    const { client = '' } = this.options;
    if (!client.startsWith(summary.client ?? ''))
      throw new InputError('holds only the calls of some clients; name them with --client', { file });
    const isWhole = client === (summary.client ?? '');
    for (const { observer, totals } of this.apis) {
      const { matched, pacts } = observer.summary(summary, this.clients);
      totals.calls += isWhole ? summary.calls : matched;
      totals.otherHosts += isWhole ? summary.otherHosts : 0;
      totals.matched += matched;
      totals.pacts += pacts;
    }
    const { unreadable } = summary;
    if (unreadable) this.note([`${file} leaves out ${count(unreadable, 'record')} that could not be read`], unreadable);
  }

  private get matched(): number {
    return this.apis.reduce((sum, { totals }) => sum + totals.matched, 0);
  }

  private note(messages: string[], unreadable = 0): void {
    for (const { totals } of this.apis) {
      totals.unreadable += unreadable;
      totals.notices.push(...messages.map((message) => ({ message })));
    }
  }
}

function whyNoneMatched(totals: CallTotals | undefined, { client }: TrafficOptions): string {
  if (!totals?.calls)
    return client
      ? `no recorded call is from a client whose name starts with "${client}"`
      : 'the recordings hold no calls';
  const { calls, otherHosts } = totals;
  const hosts = otherHosts ? `, ${numeral(otherHosts)} of them to hosts that are not among its servers` : '';
  const hint = otherHosts ? `; ${HOST_HINT}` : '';
  return `no recorded call matched an operation of the spec (${numeral(calls)} read${hosts})${hint}`;
}
