export const LEVELS = ['error', 'warning', 'info', 'off'] as const;
export const PROFILES = ['wire', 'sdk'] as const;
export type Level = (typeof LEVELS)[number];

export interface PolicyOptions {
  /** `sdk` makes errors of the changes that would rename generated code. */
  profile?: (typeof PROFILES)[number];
  /** Today, as `YYYY-MM-DD`: the clock for sunsets, notice periods and expiries. */
  date?: string;
  /** The least number of days between a deprecation and its sunset. */
  minNoticeDays?: number;
  /** A level for a rule, on both sides or on each. */
  rules?: Readonly<Record<string, Level | { request?: Level; response?: Level }>>;
}
