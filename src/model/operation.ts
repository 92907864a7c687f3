import type { Cursor } from '../load/cursor.js';
import type { Side } from '../schema/read/reader.js';
import { isDefined } from '../support/collections.js';
import { isObject } from '../support/json.js';
import { readMessages } from './messages.js';
import { readSecurity } from './security.js';
import { readServers } from './servers.js';
import { parseTemplate, type Template } from './template.js';
import type { Dialect, Messages, Security, Server } from './types.js';

export type OperationKind = 'endpoint' | 'webhook' | 'callback';

const METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query']);

export class Operation {
  readonly template: Template;
  private read?: Messages;

  constructor(
    readonly kind: OperationKind,
    readonly method: string,
    /** A path, a webhook's name or a callback's URL expression. */
    readonly path: string,
    readonly at: Cursor,
    /** The path item, and the one it refers to. */
    readonly pathItems: Cursor[],
    /** `request` where the client sends this operation's request, `response` where it receives it. */
    readonly requestSide: Side,
    readonly dialect: Dialect,
  ) {
    this.template =
      kind === 'endpoint' ? parseTemplate(path) : { shape: path, names: [], patterns: [], literals: [path] };
  }

  get label(): string {
    return `${this.method} ${this.path}`;
  }

  get responseSide(): Side {
    return this.requestSide === 'request' ? 'response' : 'request';
  }

  get id(): string | undefined {
    return this.at.text('operationId');
  }

  /** Its summary, or else the first sentence of its description. */
  get summary(): string | undefined {
    const written = [this.at, ...this.pathItems].map((at) => at.text('summary')).find(Boolean);
    const prose = (this.at.text('description') ?? '').slice(0, 600).replace(/<\/?\w[^<>]*>/g, '');
    return written ?? /^\s*([^\n]{1,200}?)(\.\s|\.?\s*$)/.exec(prose)?.[1];
  }

  get tags(): string[] {
    return this.at.strings('tags');
  }

  /** A member of the path item. */
  inherited(key: string): Cursor {
    return (this.pathItems.find((item) => item.raw(key) !== undefined) ?? (this.pathItems[0] as Cursor)).get(key);
  }

  get messages(): Messages {
    this.read ??= readMessages(
      this.at,
      this.inherited('parameters'),
      this.requestSide,
      this.responseSide,
      this.dialect,
    );
    return this.read;
  }

  /** Empty where the description names no server. */
  get servers(): Server[] {
    return readServers([this.at, ...this.pathItems], this.dialect);
  }

  get security(): Security {
    // The top-level requirement is about calls to the API, and not about the calls that the API makes.
    const inherits = this.kind === 'endpoint' && !Array.isArray(this.at.raw('security'));
    return readSecurity((inherits ? this.dialect.root : this.at).get('security'), this.dialect);
  }

  get callbacks(): { name: string; operation: Operation }[] {
    return this.at.entries('callbacks').flatMap((callback) => {
      const items = callback
        .resolve()
        .members()
        .filter((item) => !item.key.startsWith('x-'));
      const operations = items.flatMap((item) => operationsOf(item, 'callback', this.responseSide, this.dialect));
      return operations.map((operation) => ({ name: callback.key, operation }));
    });
  }
}

export function operationsOf(item: Cursor, kind: OperationKind, requestSide: Side, dialect: Dialect): Operation[] {
  const pathItems = item.target ? [item, item.resolve()] : [item];
  const found = new Map<string, Cursor>();
  for (const pathItem of pathItems) {
    const fixed = pathItem.members().map((member) => {
      const method = member.key.toLowerCase();
      if (!METHODS.has(method)) return undefined;
      if (method !== member.key) dialect.notice(`Method "${member.key}" is read as "${method}"`, member);
      return member;
    });
    for (const member of [...fixed.filter(isDefined), ...pathItem.entries('additionalOperations')]) {
      const method = member.key.toUpperCase();
      if (!found.has(method) && (isObject(member.value) || member.value === null)) found.set(method, member.resolve());
    }
  }
  return [...found].map(([method, at]) => new Operation(kind, method, item.key, at, pathItems, requestSide, dialect));
}

/** A place and what lies around it, innermost first, up to but not including the operation that it is written in. */
export function withinOperation(at: Cursor): Cursor[] {
  const OPERATION_AND_ABOVE = 4;
  const isInOperation = /^(paths|webhooks|x-webhooks)$/.test(at.segments[0] ?? '');
  const around = at.ancestry().slice(0, isInOperation ? -OPERATION_AND_ABOVE : undefined);
  return around.length ? [at.resolve(), ...around] : [];
}
