import type { Notice } from '../../support/errors.js';
import type { Json } from '../../support/json.js';
import type { ClientCalls, Sender } from '../clients.js';

export const SUMMARY_KIND = 'specdelta-usage';

/** Who calls what. It is plain data, holds no recorded value, and can stand in for the recordings. */
export interface UsageSummary {
  kind: typeof SUMMARY_KIND;
  formatVersion: 1;
  spec: { title?: string; version?: string };
  /** Set where only the clients whose name starts so were counted. */
  client?: string;
  /** The first and the last day of the matched calls. */
  from?: string;
  to?: string;
  calls: number;
  matched: number;
  otherHosts: number;
  unreadable: number;
  clients: ClientCalls[];
  /** Those that were called, the busiest first. */
  operations: EndpointUse[];
  deprecated: DeprecatedUse[];
  neverCalled: string[];
  misfits: Misfit[];
  notices: Notice[];
  /** What verdicts are drawn from. Its layout is specdelta's own. */
  evidence: {
    senders: Sender[];
    operations: Record<string, StoredNode>;
    /** The operations that may have had calls which could not be read or matched. */
    doubted?: string[];
  };
}

export interface EndpointUse {
  endpoint: string;
  calls: number;
  lastCall?: string;
  clients: ClientCalls[];
}

export interface DeprecatedUse extends EndpointUse {
  /** `endpoint`, `query parameter "page"`, `request field "address.zip"`. */
  what: string;
  sunset?: string;
}

/** Calls or responses that do not fit the description in one way. */
export interface Misfit {
  /** Absent for calls that belong to no operation. */
  endpoint?: string;
  side: 'request' | 'response';
  cause: string;
  calls: number;
  clients: ClientCalls[];
}

/** Counts of calls, by the index of their sender. */
export type Counts = Record<string, number>;

export const COUNTERS = ['calls', 'unrecorded', 'partly', 'unlisted'] as const;

/** A `UsageNode`, written out. */
export interface StoredNode extends Partial<Record<(typeof COUNTERS)[number], Counts>> {
  lastCall?: string;
  /** For a node that no call reached: a digest of the names declared below it, which shows whether any came since. */
  shape?: string;
  kinds?: Record<string, Counts>;
  values?: { value: Json; calls?: Counts; unrecorded?: Counts }[];
  fields?: Record<string, StoredNode>;
  items?: StoredNode;
  others?: StoredNode;
}
