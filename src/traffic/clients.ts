import type { Api } from '../model/api.js';
import { byText } from '../support/collections.js';
import { InputError } from '../support/errors.js';
import { type Call, type CallOutcome, copyOf, OUTCOMES } from './call.js';
import { firstProductOf, isSecretName, safeClientName } from './client-names.js';
import type { TrafficOptions } from './options.js';

const UNKNOWN_CLIENT = '(unknown)';
/** Stands for all the clients beyond a bound. */
export const OTHERS = '(others)';
const MOST_CLIENTS_COUNTED = 2000;
const MOST_CLIENTS_NAMED = 50;
const MOST_AGENTS_KEPT = 10_000;

/** What calls are counted by: the client, and how the server answered. Equal senders are the same object. */
export interface Sender {
  client: string;
  outcome: CallOutcome;
  isPact: boolean;
}

export interface ClientCalls {
  name: string;
  calls: number;
}

/** Names the client of each call, and bounds the number of names. */
export class Clients {
  /** Whether any call had the header that names clients. */
  hasSeenHeader = false;
  private readonly header?: string;
  private readonly prefix: string;
  private readonly senders = new Map<string, Sender[]>();
  private readonly byAgent = new Map<string, string | null>();

  constructor({ client = '', clientHeader, trafficField }: TrafficOptions, apis: readonly Api[]) {
    this.prefix = client;
    this.header = clientHeader?.toLowerCase();
    for (const [noun, name] of Object.entries({ header: clientHeader, field: trafficField?.client }))
      if (name && (isSecretName(name) || apis.some((api) => hasApiKeyNamed(api, name.toLowerCase()))))
        throw new InputError(`the ${noun} "${name}" may hold a credential or an address, so it cannot name clients`);
  }

  /** Nothing for a client that was not asked for. */
  nameOf({ consumer, client, request, userAgent = '' }: Call): string | undefined {
    if (consumer !== undefined) return this.enrolName(consumer);
    // The field may hold a whole user agent.
    if (client !== undefined) return this.enrolName(/^[^\s/]+\/\d/.test(client) ? firstProductOf(client) : client);
    const given = this.header && request.headers.get(this.header);
    if (given) {
      this.hasSeenHeader = true;
      if (this.header !== 'user-agent') return this.enrolName(given);
    }
    let name = this.byAgent.get(userAgent);
    if (name === undefined) {
      if (this.byAgent.size > MOST_AGENTS_KEPT) this.byAgent.clear();
      name = this.enrolName(firstProductOf(userAgent)) ?? null;
      this.byAgent.set(copyOf(userAgent), name);
    }
    return name ?? undefined;
  }

  /** The sender that a summary names. Its `(others)` may or may not be the client that was asked for. */
  restore({ client, outcome, isPact }: Sender): Sender | undefined {
    if (client === OTHERS) return this.sender(OTHERS, this.prefix && outcome === 'served' ? 'unsure' : outcome, isPact);
    const name = this.enrolName(client);
    return name === undefined ? undefined : this.sender(name, outcome, isPact);
  }

  sender(client: string, outcome: CallOutcome, isPact: boolean): Sender {
    const senders = this.senders.get(client) ?? this.enrol(client);
    return senders[OUTCOMES.indexOf(outcome) + (isPact ? OUTCOMES.length : 0)] as Sender;
  }

  private enrol(client: string): Sender[] {
    const senders = [false, true].flatMap((isPact) => OUTCOMES.map((outcome) => ({ client, outcome, isPact })));
    this.senders.set(client, senders);
    return senders;
  }

  private enrolName(written: string): string | undefined {
    const name = this.senders.has(written) ? written : copyOf(safeClientName(written) ?? UNKNOWN_CLIENT);
    if (!name.startsWith(this.prefix)) return undefined;
    const known = this.senders.get(name) ?? (this.senders.size < MOST_CLIENTS_COUNTED ? this.enrol(name) : undefined);
    return known?.[0]?.client ?? OTHERS;
  }
}

function hasApiKeyNamed(api: Api, header: string): boolean {
  return api.operations.some(({ security }) =>
    security.options.flat().some(({ key }) => key?.name.toLowerCase() === header),
  );
}

/** The busiest clients first, and those beyond the bound as one. */
export function busiestClients(counts: Iterable<readonly [Sender, number]>): ClientCalls[] {
  const totals = new Map<string, number>();
  for (const [{ client }, calls] of counts) if (calls) totals.set(client, (totals.get(client) ?? 0) + calls);
  const all = [...totals].map(([name, calls]) => ({ name, calls }));
  const named = all.filter(({ name }) => name !== OTHERS).sort((a, b) => b.calls - a.calls || byText(a.name, b.name));
  const shown = named.slice(0, MOST_CLIENTS_NAMED);
  const rest = totalCalls(all) - totalCalls(shown);
  return rest ? [...shown, { name: OTHERS, calls: rest }] : shown;
}

export function totalCalls(list: readonly { calls: number }[]): number {
  return list.reduce((sum, { calls }) => sum + calls, 0);
}
