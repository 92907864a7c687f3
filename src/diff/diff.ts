import type { Bump, Change } from '../rules/change.js';
import type { Notice } from '../support/errors.js';

/** The result of a comparison. It is plain data, and means the same after a trip through JSON. */
export interface Diff {
  formatVersion: 1;
  old: Version;
  new: Version;
  /** One line for people. */
  summary: string;
  bump: Bump;
  /** Errors, then warnings, then the rest. */
  changes: Change[];
  /** The errors and warnings among `changes`. */
  breakingChanges: BreakingChange[];
  notices: Notice[];
  /** Each endpoint that a change reaches, by its label. */
  endpoints: Record<string, Endpoint>;
  /** Removals with a date that an earlier version announced. Those announced now are `deprecated` changes. */
  sunsets: Sunset[];
  /** How many calls were recorded, and how many of them belong to an operation. */
  traffic?: {
    calls: number;
    matched: number;
    /** Set where only the clients whose name starts so were counted. */
    client?: string;
  };
}

export interface Version {
  source?: string;
  title?: string;
  version?: string;
}

export interface Endpoint {
  tags: string[];
  summary?: string;
  operationId?: string;
  /** The API calls the client here; the label holds the webhook's name in place of a path. */
  webhook?: boolean;
}

export interface Sunset {
  /** `GET /users`, `parameter "page" of GET /users`. */
  description: string;
  date: string;
}

export interface BreakingChange {
  id: string;
  /** The rule. */
  type: string;
  severity: 'error' | 'warning';
  method?: string;
  path?: string;
  description: string;
}
