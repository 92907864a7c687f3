import type { Api } from '../model/api.js';
import type { Operation } from '../model/operation.js';
import { count, numeral } from '../rules/words.js';
import { InputError, type Notice } from '../support/errors.js';
import { type Call, outcomeOf } from './call.js';
import { Clients, type Sender } from './clients.js';
import type { Exchange } from './match/exchange.js';
import { Matcher } from './match/matcher.js';
import type { Recording, TrafficOptions } from './options.js';
import { NOT_A_RECORDING } from './read/document.js';
import { readRecording } from './read/recording.js';
import type { Unit } from './read/sink.js';
import { nameOf } from './read/text.js';
import { requireSummary } from './usage/check-summary.js';
import type { UsageSummary } from './usage/summary.js';

const CALLS_PER_PROGRESS = 4096;
const PLURALS: Record<Unit, string> = { line: 'lines', entry: 'entries', interaction: 'interactions' };

/** Hears the traffic of one description. */
export interface Listener {
  api: Api;
  /** A call and the operations that it may belong to, of which there is nearly always one. */
  matched(exchanges: Exchange[]): void;
  unmatched?(call: Call, sender: Sender, matcher: Matcher): void;
  /** A record that could not be read seems to be a call to the operation. */
  doubt(operation: Operation): void;
  /** Returns how many of the summary's calls belong to the description, and how many of those are pacts. */
  summary(summary: UsageSummary, clients: Clients): { matched: number; pacts: number };
}

export interface Totals {
  calls: number;
  matched: number;
  /** Those of the matched calls that are a pact's interactions. */
  pacts: number;
  otherHosts: number;
  unreadable: number;
  notices: Notice[];
}

/** Reads each recording once, for all the listeners. Throws if no call belongs to any of them. */
export async function scan(options: TrafficOptions, listeners: readonly Listener[]): Promise<Totals[]> {
  const { traffic, clientHeader } = options;
  if (!Array.isArray(traffic) || traffic.length === 0) throw new InputError('traffic must be a list of recordings');
  const reader = new Scan(options, listeners);
  for (const recording of new Set(traffic)) await reader.read(recording);
  const all = reader.audiences.map(({ totals }) => totals);
  if (all.every(({ matched }) => matched === 0)) throw new InputError(whyNoneMatched(all[0], options));
  for (const { otherHosts, notices } of all) {
    if (otherHosts) notices.push({ message: `Skipped ${count(otherHosts, 'recorded call')} to other hosts` });
    if (clientHeader && reader.hasAnonymous && !reader.clients.hasSeenHeader)
      notices.push({ message: `No recorded call has the header "${clientHeader}", so User-Agent names the clients` });
  }
  return all;
}

class Scan {
  readonly clients: Clients;
  readonly audiences: { listener: Listener; matcher: Matcher; totals: Totals }[];
  /** Whether any call came without its client's name. */
  hasAnonymous = false;

  constructor(
    private readonly options: TrafficOptions,
    listeners: readonly Listener[],
  ) {
    this.clients = new Clients(
      options,
      listeners.map(({ api }) => api),
    );
    this.audiences = listeners.map((listener) => ({
      listener,
      matcher: new Matcher(listener.api, this.clients),
      totals: { calls: 0, matched: 0, pacts: 0, otherHosts: 0, unreadable: 0, notices: [] },
    }));
  }

  async read(recording: Recording): Promise<void> {
    const file = nameOf(recording);
    const { clientHeader, onProgress } = this.options;
    let calls = 0;
    let skipped: { unit: Unit; first: number; count: number } | undefined;
    const matchedBefore = this.matched;
    onProgress?.(file, 0);
    await readRecording(recording, clientHeader, {
      call: (call) => {
        if (++calls % CALLS_PER_PROGRESS === 0) onProgress?.(file, calls);
        this.take(call);
      },
      unreadable: (unit, first, request) => {
        skipped ??= { unit, first, count: 0 };
        skipped.count++;
        if (request) this.doubt(request);
      },
      summary: (document) => this.takeSummary(requireSummary(document, file), file),
    });
    if (calls > 0 && this.matched === matchedBefore && !this.options.client)
      this.note(`No call in ${file} matched an operation`);
    if (!skipped) return;
    const { unit, first } = skipped;
    if (calls === 0) throw new InputError(`${NOT_A_RECORDING}: no ${unit} of it can be read as a call`, { file });
    const message = `${count(skipped.count, unit, PLURALS[unit])} of ${file} could not be read; the first is ${unit} ${first}`;
    this.note(message, skipped.count);
  }

  private take(call: Call): void {
    const client = this.clients.nameOf(call);
    if (client === undefined) return;
    const isPact = call.consumer !== undefined;
    this.hasAnonymous ||= !isPact;
    for (const { listener, matcher, totals } of this.audiences) {
      totals.calls++;
      if (!matcher.hosts.includes(call)) {
        totals.otherHosts++;
        continue;
      }
      const exchanges = matcher.match(call, client);
      if (exchanges.length === 0) {
        listener.unmatched?.(call, this.clients.sender(client, outcomeOf(call), isPact), matcher);
        continue;
      }
      totals.matched++;
      if (isPact) totals.pacts++;
      listener.matched(exchanges);
    }
  }

  private doubt({ method, path }: Pick<Call, 'method' | 'path'>): void {
    for (const { listener, matcher } of this.audiences)
      for (const operation of matcher.router.find(method, path)?.operations ?? []) listener.doubt(operation);
  }

  private takeSummary(summary: UsageSummary, file: string): void {
    const { client = '' } = this.options;
    if (!client.startsWith(summary.client ?? ''))
      throw new InputError('holds only the calls of some clients; name them with --client', { file });
    const isWhole = client === (summary.client ?? '');
    for (const { listener, totals } of this.audiences) {
      const { matched, pacts } = listener.summary(summary, this.clients);
      totals.calls += isWhole ? summary.calls : matched;
      totals.otherHosts += isWhole ? summary.otherHosts : 0;
      totals.matched += matched;
      totals.pacts += pacts;
    }
    if (summary.unreadable)
      this.note(`${file} leaves out ${count(summary.unreadable, 'record')} that could not be read`, summary.unreadable);
  }

  private get matched(): number {
    return this.audiences.reduce((sum, { totals }) => sum + totals.matched, 0);
  }

  private note(message: string, unreadable = 0): void {
    for (const { totals } of this.audiences) {
      totals.unreadable += unreadable;
      totals.notices.push({ message });
    }
  }
}

function whyNoneMatched(totals: Totals | undefined, { client }: TrafficOptions): string {
  if (!totals?.calls)
    return client
      ? `no recorded call is from a client whose name starts with "${client}"`
      : 'the recordings hold no calls';
  const { calls, otherHosts } = totals;
  const hosts = otherHosts ? `, ${numeral(otherHosts)} of them to hosts that are not among its servers` : '';
  return `no recorded call matched an operation of the spec (${numeral(calls)} read${hosts})`;
}
