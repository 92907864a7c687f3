import type { Api } from '../../model/api.js';
import type { Operation } from '../../model/operation.js';
import { unique } from '../../support/collections.js';
import { type Call, outcomeOf } from '../call.js';
import type { Clients } from '../clients.js';
import { Exchange } from './exchange.js';
import { Hosts } from './hosts.js';
import { readParameter, valueFor } from './parameters.js';
import { Router } from './router.js';
import { accepts } from './validity.js';

export function endpointsOf(api: Api): Operation[] {
  return api.operations.filter(({ kind }) => kind === 'endpoint');
}

/** Matches calls to the operations of one description. */
export class Matcher {
  readonly router: Router;
  readonly hosts: Hosts;

  constructor(
    api: Api,
    private readonly clients: Clients,
  ) {
    const endpoints = endpointsOf(api);
    this.router = new Router(endpoints);
    this.hosts = new Hosts(unique(endpoints.flatMap(({ servers }) => (servers.length ? servers : [undefined]))));
  }

  /** More than one where paths of one shape cannot be told apart. The call is then no proof against any of them. */
  match(call: Call, client: string): Exchange[] {
    const destination = this.router.find(call.method, call.path);
    if (!destination) return [];
    const { operations, values } = destination;
    const [outcome, isPact] = [outcomeOf(call), call.consumer !== undefined];
    const sender = this.clients.sender(client, outcome, isPact);
    if (operations.length === 1) return [new Exchange(call, operations[0] as Operation, values, sender)];
    const exchanges = operations.map((operation) => new Exchange(call, operation, values, sender));
    const possible = exchanges.filter(fitsAddress);
    const most = Math.max(...possible.map(({ operation }) => demandsOf(operation).length));
    const fitting = possible.filter(({ operation }) => demandsOf(operation).length === most);
    if (fitting.length === 1) return fitting;
    const doubted = outcome === 'served' ? this.clients.sender(client, 'unsure', isPact) : sender;
    return (fitting.length ? fitting : exchanges).map(
      ({ operation }) => new Exchange(call, operation, values, doubted),
    );
  }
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
