export const LEVELS = ['error', 'warning', 'info', 'off'] as const;
export const PROFILES = ['wire', 'sdk'] as const;
export type Level = (typeof LEVELS)[number];

/** A level for a rule, on both sides or on each. */
export type RuleLevels = Readonly<Record<string, Level | { request?: Level; response?: Level }>>;

/** Rule levels for the operations that match one of the filters. */
export interface Override {
  match: readonly string[];
  rules: RuleLevels;
}

export interface PolicyOptions {
  /** `sdk` makes errors of the changes that would rename generated code. */
  profile?: (typeof PROFILES)[number];
  /** Today, as `YYYY-MM-DD`: the clock for sunsets, notice periods and expiries. */
  date?: string;
  /** The least number of days between a deprecation and its sunset. */
  minNoticeDays?: number;
  rules?: RuleLevels;
  /** These win over `rules`, and later ones over earlier ones. */
  overrides?: readonly Override[];
}
