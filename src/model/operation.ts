import type { Cursor } from '../load/cursor.js';
import type { Side } from '../schema/read/reader.js';
import { isObject } from '../support/json.js';
import { OperationMessages } from './messages.js';
import { parseTemplate, type Template } from './paths.js';
import { isRequirement, readSecurity } from './security.js';
import { readServers } from './servers.js';
import type { Dialect, Messages, Security, Server } from './types.js';

export type OperationKind = 'endpoint' | 'webhook' | 'callback';

const METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query']);

export class Operation {
  /** `GET /users/{id}`. */
  readonly label: string;
  readonly template: Template;
  /** Where it is written: each reference on the way to it, then itself. */
  readonly layers: Cursor[];
  private read?: Messages;
  private served?: Server[];

  constructor(
    readonly kind: OperationKind,
    readonly method: string,
    /** A path, a webhook's name or a callback's URL expression. */
    readonly path: string,
    readonly at: Cursor,
    /** The path item, and those that it refers to in turn. */
    readonly pathItems: Cursor[],
    /** `request` where the client sends this operation's request, `response` where it receives it. */
    readonly requestSide: Side,
    readonly dialect: Dialect,
  ) {
    const member = pathItems.find((item) => item.raw(method.toLowerCase()) !== undefined)?.get(method.toLowerCase());
    this.layers = member?.target ? member.chain() : [at];
    this.label = `${method} ${path}`;
    // The query string in a key of Azure's `x-ms-paths` only tells overloads apart, and is never sent.
    const url = pathItems[0]?.parent?.key === 'x-ms-paths' ? path.replace(/\?.*/s, '') : path;
    this.template =
      kind === 'endpoint'
        ? parseTemplate(url, (name) => this.declaresInPath(name))
        : { shape: path, address: path, names: [], patterns: [], literals: [path] };
  }

  private declaresInPath(name: string): boolean {
    const written = this.parameterLists.flatMap((list) => list.items()).map((parameter) => parameter.resolve());
    return written.some((at) => at.text('in')?.toLowerCase() === 'path' && at.text('name')?.replace(/^:/, '') === name);
  }

  /** The first of its layers that has the key. As in bundlers, a field beside a `$ref` overrides the target's. */
  holderOf(key: string): Cursor {
    return this.layers.find((at) => at.raw(key) !== undefined) ?? this.at;
  }

  /** Its own `parameters`, then those of its path items. */
  get parameterLists(): Cursor[] {
    return [this.holderOf('parameters'), ...this.pathItems].flatMap((at) => at.find('parameters')?.resolve() ?? []);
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
    if (written) return written;
    const prose = (this.at.text('description') ?? '').slice(0, 600).replace(/<\/?\w[^<>]*>/g, '');
    return /^\s*([^\n]{1,200}?)(\.\s|\.?\s*$)/.exec(prose)?.[1];
  }

  get tags(): string[] {
    return this.at.strings('tags');
  }

  /** A member of the path item. */
  inherited(key: string): Cursor {
    return (this.pathItems.find((item) => item.raw(key) !== undefined) ?? (this.pathItems[0] as Cursor)).get(key);
  }

  get messages(): Messages {
    this.read ??= new OperationMessages(this);
    return this.read;
  }

  /** Empty where the description names no server. */
  get servers(): Server[] {
    this.served ??= readServers(
      [this.holderOf(this.dialect.isSwagger ? 'schemes' : 'servers'), ...this.pathItems],
      this.dialect,
    );
    return this.served;
  }

  /** The `security` that holds for it, as written. */
  get requirement(): Cursor {
    // The top-level requirement is about calls to the API, and not about the calls that the API makes.
    const own = this.holderOf('security').get('security');
    return this.kind === 'endpoint' && !isRequirement(own.value) ? this.dialect.root.get('security') : own;
  }

  get security(): Security {
    return readSecurity(this.requirement, this.dialect);
  }

  get callbacks(): { name: string; operation: Operation }[] {
    return this.holderOf('callbacks')
      .entries('callbacks')
      .flatMap((callback) => {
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
  const pathItems = item.chain();
  const found = new Map<string, Cursor>();
  const add = (method: string, member: Cursor): void => {
    if (!found.has(method) && (isObject(member.value) || member.value === null)) found.set(method, member.resolve());
  };
  for (const pathItem of pathItems) {
    for (const member of pathItem.members()) {
      const method = member.key.toLowerCase();
      if (!METHODS.has(method)) continue;
      if (method !== member.key) dialect.notice(`Method "${member.key}" is read as "${method}"`, member);
      add(method.toUpperCase(), member);
    }
    // These keys are sent as they are written, and HTTP methods are case-sensitive.
    for (const member of pathItem.entries('additionalOperations'))
      add(METHODS.has(member.key.toLowerCase()) ? member.key.toUpperCase() : member.key, member);
  }
  return [...found].map(([method, at]) => new Operation(kind, method, item.key, at, pathItems, requestSide, dialect));
}

/** A place and its ancestors, innermost first, stopping below the operation that it is written in. */
export function withinOperation(at: Cursor): Cursor[] {
  const OPERATION_AND_ABOVE = 4;
  const isInOperation = /^(paths|x-ms-paths|webhooks|x-webhooks)$/.test(at.segments[0] ?? '');
  const around = at.ancestry().slice(0, isInOperation ? -OPERATION_AND_ABOVE : undefined);
  return around.length ? [at.resolve(), ...around] : [];
}
