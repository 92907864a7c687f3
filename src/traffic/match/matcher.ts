import type { Api } from '../../model/api.js';
import type { Operation } from '../../model/operation.js';
import { unique } from '../../support/collections.js';
import { type Call, outcomeOf } from '../call.js';
import type { Clients } from '../clients.js';
import { Exchange } from './exchange.js';
import { Hosts } from './hosts.js';
import { NearMisses } from './near-misses.js';
import { readParameter, valueFor } from './parameters.js';
import { Router } from './router.js';
import { accepts } from './validity.js';

const FORMAT_ENDING = /\.(json|xml|csv)$/;

export function endpointsOf(api: Api): Operation[] {
  return api.operations.filter(({ kind }) => kind === 'endpoint');
}

/** Matches calls to the operations of one description. */
export class Matcher {
  readonly router: Router;
  readonly hosts: Hosts;
  readonly nearMisses: NearMisses;

  constructor(
    api: Api,
    private readonly clients: Clients,
    hostAliases: readonly string[] = [],
  ) {
    const endpoints = endpointsOf(api);
    this.router = new Router(endpoints);
    const servers = unique(endpoints.flatMap(({ servers }) => (servers.length ? servers : [undefined])));
    this.hosts = new Hosts(servers, hostAliases);
    this.nearMisses = new NearMisses(endpoints, this.router);
  }

  /** More than one where paths of one shape cannot be told apart. The call is then no proof against any of them. */
  match(call: Call, client: string): Exchange[] {
    const exchanges = this.matchAs(call.method, call, client);
    const tunnelled = call.method === 'POST' ? overrideOf(call) : undefined;
    const others = tunnelled && tunnelled !== 'POST' ? this.matchAs(tunnelled, call, client) : [];
    if (others.length === 0) return exchanges;
    // The server may or may not heed an override.
    return exchanges.length ? [...exchanges, ...others].map((exchange) => this.doubted(exchange)) : others;
  }

  /** `/users/me.json` matches `/users/{id}`, but Rails takes it for `/users/me`. */
  withoutEnding({ call, operation, sender }: Exchange): readonly Operation[] {
    if (!FORMAT_ENDING.test(call.path) || FORMAT_ENDING.test(operation.path) || sender.outcome === 'refused') return [];
    const found = this.router.find(call.method, call.path.replace(FORMAT_ENDING, ''));
    return found?.operations.filter((other) => other !== operation) ?? [];
  }

  private matchAs(method: string, call: Call, client: string): Exchange[] {
    const destination =
      this.router.find(method, call.path) ??
      // Express and ASP.NET ignore case. A server that does not has refused the call.
      (outcomeOf(call) === 'refused' ? undefined : this.router.find(method, call.path, true));
    if (!destination) return [];
    const { operations, values } = destination;
    const [outcome, isPact] = [outcomeOf(call, operations[0]), call.consumer !== undefined];
    const sender = this.clients.sender(client, outcome, isPact);
    if (operations.length === 1) return [new Exchange(call, operations[0] as Operation, values, sender)];
    const exchanges = operations.map((operation) => new Exchange(call, operation, values, sender));
    const possible = exchanges.filter(fitsAddress);
    const most = Math.max(...possible.map(({ operation }) => demandsOf(operation).length));
    const fitting = possible.filter(({ operation }) => demandsOf(operation).length === most);
    if (fitting.length === 1) return fitting;
    return (fitting.length ? fitting : exchanges).map((exchange) => this.doubted(exchange));
  }

  private doubted(exchange: Exchange): Exchange {
    const { client, outcome, isPact } = exchange.sender;
    return outcome === 'served' ? exchange.from(this.clients.sender(client, 'unsure', isPact)) : exchange;
  }
}

/** The method that a POST stands in for, where a proxy or an HTML form allows no other. */
function overrideOf({ request: { headers }, query = '' }: Call): string | undefined {
  const header =
    headers.get('x-http-method-override') ?? headers.get('x-http-method') ?? headers.get('x-method-override');
  return (header ?? /(?:^|&)_method=(\w+)/.exec(query)?.[1])?.toUpperCase();
}

/** What a path such as `/?Action=List` spells out of the query. */
function demandsOf({ path }: Operation): [string, string][] {
  return [...new URLSearchParams(/[?#]([^{]*=[^{]*)$/.exec(path)?.[1])];
}

/** Whether the path's values are valid, and the query has what the path demands. */
function fitsAddress(exchange: Exchange): boolean {
  const { operation, query = [] } = exchange;
  if (!demandsOf(operation).every(([name, value]) => query.some((field) => field[0] === name && field[1] === value)))
    return false;
  return operation.messages.parameters.every((parameter) => {
    const part = parameter.in === 'path' ? readParameter(exchange, parameter) : undefined;
    return typeof part !== 'object' || accepts(parameter.schema, valueFor(part, parameter.schema)) !== false;
  });
}
