import type { Operation } from '../../model/operation.js';
import { segmentsOf } from '../../model/paths.js';
import { parseQuery } from '../../model/serialise.js';
import type { Media, Response } from '../../model/types.js';
import type { Json } from '../../support/json.js';
import { covers, normaliseMediaType } from '../../support/media-type.js';
import type { Call, FormField, Message } from '../call.js';
import type { Sender } from '../clients.js';

/** The call did not have it. */
export const ABSENT = Symbol('absent');
/** The recording does not say. */
export const UNKNOWN = Symbol('unknown');

/** The value of a parameter, a header or a body. */
export interface SentValue {
  value: Json;
  /** Its scalars are text, until a schema gives them types. */
  isText: boolean;
  /** Its values may not be the ones sent: a pact's examples, files that were left out, numbers that JSON rounded. */
  isInexact: boolean;
}

export type Reading = SentValue | typeof ABSENT | typeof UNKNOWN;

let lastSerial = 0;

/** A call, with the operation that it belongs to. */
export class MatchedCall {
  /** Lets a counter tell that it has counted this call. */
  readonly serial = ++lastSerial;
  private pairs?: FormField[];

  constructor(
    readonly call: Call,
    readonly operation: Operation,
    /** As in `Destination`. */
    private readonly pathValues: readonly string[],
    readonly sender: Sender,
  ) {}

  from(sender: Sender): MatchedCall {
    return new MatchedCall(this.call, this.operation, this.pathValues, sender);
  }

  /** Still percent-encoded. */
  pathValue(name: string): string | undefined {
    const { names, address } = this.operation.template;
    // Variables after a `?` are not matched.
    const count = segmentsOf(address).join().split('{}').length - 1;
    return names.includes(name) ? this.pathValues[count - 1 - names.indexOf(name)] : undefined;
  }

  get query(): FormField[] | undefined {
    if (this.call.query !== undefined) this.pairs ??= parseQuery(this.call.query);
    return this.pairs;
  }

  /** The description of the response that the call got, or that its pact expects. */
  get response(): Response | undefined {
    return responseFor(this.operation, this.call.status);
  }
}

export function responseFor({ messages: { responses } }: Operation, status: number | undefined): Response | undefined {
  if (!status) return undefined;
  const named = (key: string): Response | undefined => responses.find((response) => response.status === key);
  return named(String(status)) ?? named(`${String(status)[0]}XX`) ?? named('default');
}

/** The most specific of the declared media types that a message has. One that names none is taken for the only one, or JSON. */
export function mediaFor(content: readonly Media[], message: Message): Media | undefined {
  const written = message.headers.get('content-type');
  if (written === undefined) {
    const isJsonText = typeof message.body === 'string' && /^\s*[[{]/.test(message.body);
    return content.length === 1
      ? content[0]
      : isJsonText
        ? content.find(({ type }) => type.includes('json'))
        : undefined;
  }
  const type = normaliseMediaType(written);
  const covering = content.filter((media) => covers(media.type, type)).sort((a, b) => b.type.length - a.type.length);
  return covering[0] ?? content.find((media) => media.type.split(';')[0] === type.split(';')[0]);
}
