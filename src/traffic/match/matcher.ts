import type { Api } from '../../model/api.js';
import type { Operation } from '../../model/operation.js';
import { unique } from '../../support/collections.js';
import { type Call, outcomeOf } from '../call.js';
import type { Clients } from '../clients.js';
import { Hosts } from './hosts.js';
import { MatchedCall } from './matched-call.js';
import { NearMisses } from './near-misses.js';
import { readSentParameter, valueFor } from './parameters.js';
import { Router } from './router.js';
import { accepts } from './validity.js';

const MAY_HAVE_CAPITALS = /[^a-z\d/._{}:-]/;
const FORMAT_ENDING = /\.(json|xml|csv)$/;

export function callableOperations(api: Api): Operation[] {
  return api.operations.filter(({ kind }) => kind === 'endpoint');
}

/** Matches calls to the operations of one description. */
export class Matcher {
  readonly router: Router;
  readonly hosts: Hosts;
  readonly nearMisses: NearMisses;
  private readonly hasCapitals: boolean;

  constructor(
    api: Api,
    private readonly clients: Clients,
    hostAliases: readonly string[] = [],
  ) {
    const endpoints = callableOperations(api);
    this.router = new Router(endpoints);
    const servers = unique(endpoints.flatMap(({ servers }) => (servers.length ? servers : [undefined])));
    this.hosts = new Hosts(servers, hostAliases);
    const paths = [
      ...endpoints.map(({ template }) => template.address),
      ...servers.map((server) => server?.base ?? ''),
    ];
    this.hasCapitals = paths.some((path) => MAY_HAVE_CAPITALS.test(path));
    this.nearMisses = new NearMisses(endpoints, this.router);
  }

  /** Several if paths such as `/pages/{number}` and `/pages/{slug}` cannot be told apart. The call then breaks none. */
  match(call: Call, client: string): MatchedCall[] {
    const matches = this.matchAs(call.method, call, client);
    const override = call.method === 'POST' ? overrideOf(call) : undefined;
    const others = override && override !== 'POST' ? this.matchAs(override, call, client) : [];
    if (others.length === 0) return matches;
    // The server may or may not heed an override.
    return matches.length ? [...matches, ...others].map((matched) => this.asUnsure(matched)) : others;
  }

  /** `/users/me.json` matches `/users/{id}`, but Rails takes it for `/users/me`. */
  withoutEnding({ call, operation, sender }: MatchedCall): readonly Operation[] {
    if (!FORMAT_ENDING.test(call.path) || FORMAT_ENDING.test(operation.path) || sender.outcome === 'refused') return [];
    const found = this.router.find(call.method, call.path.replace(FORMAT_ENDING, ''));
    return found?.operations.filter((other) => other !== operation) ?? [];
  }

  private matchAs(method: string, call: Call, client: string): MatchedCall[] {
    const destination =
      this.router.find(method, call.path) ??
      // Express and ASP.NET ignore case. A server that does not has refused the call.
      (this.caseMatters(call.path) && outcomeOf(call) !== 'refused'
        ? this.router.find(method, call.path, true)
        : undefined);
    if (!destination) return [];
    const { operations, values } = destination;
    const [outcome, isPact] = [outcomeOf(call, operations[0]), call.consumer !== undefined];
    const sender = this.clients.sender(client, outcome, isPact);
    if (operations.length === 1) return [new MatchedCall(call, operations[0] as Operation, values, sender)];
    const matches = operations.map((operation) => new MatchedCall(call, operation, values, sender));
    const possible = matches.filter(fitsAddress);
    const most = Math.max(...possible.map(({ operation }) => queryInPath(operation).length));
    const fitting = possible.filter(({ operation }) => queryInPath(operation).length === most);
    if (fitting.length === 1) return fitting;
    return (fitting.length ? fitting : matches).map((matched) => this.asUnsure(matched));
  }

  private caseMatters(path: string): boolean {
    return this.hasCapitals || MAY_HAVE_CAPITALS.test(path);
  }

  private asUnsure(matched: MatchedCall): MatchedCall {
    const { client, outcome, isPact } = matched.sender;
    return outcome === 'served' ? matched.from(this.clients.sender(client, 'unsure', isPact)) : matched;
  }
}

/** The method that a POST stands in for, where a proxy or an HTML form allows no other. */
function overrideOf({ request: { headers }, query = '' }: Call): string | undefined {
  const header =
    headers.get('x-http-method-override') ?? headers.get('x-http-method') ?? headers.get('x-method-override');
  return (header ?? /(?:^|&)_method=(\w+)/.exec(query)?.[1])?.toUpperCase();
}

/** The query that is written into a path, as in `/?Action=List`. */
function queryInPath({ path }: Operation): [string, string][] {
  return [...new URLSearchParams(/[?#]([^{]*=[^{]*)$/.exec(path)?.[1])];
}

/** Whether the path's values are valid, and the query has what the path demands. */
function fitsAddress(matched: MatchedCall): boolean {
  const { operation, query = [] } = matched;
  if (!queryInPath(operation).every(([name, value]) => query.some((field) => field[0] === name && field[1] === value)))
    return false;
  return operation.messages.parameters.every((parameter) => {
    const part = parameter.in === 'path' ? readSentParameter(matched, parameter) : undefined;
    return typeof part !== 'object' || accepts(parameter.schema, valueFor(part, parameter.schema)) !== false;
  });
}
