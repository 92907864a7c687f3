export const LEVELS = ['error', 'warning', 'info', 'off'] as const;
/** Each fails all that the one before it fails. */
export const PROFILES = ['wire', 'api', 'sdk'] as const;
export type Level = (typeof LEVELS)[number];

/** A level for a rule, on both sides or on each. The key `*` stands for the rules that are not named. */
export type RuleLevels = Readonly<Record<string, Level | { request?: Level; response?: Level }>>;

/** Rule levels for the operations that match one of the filters. */
export interface Override {
  match: readonly string[];
  rules: RuleLevels;
}

export interface PolicyOptions {
  /** `wire` fails what a validator can prove; `api`, the default, also removals; `sdk` also what breaks generated code. */
  profile?: (typeof PROFILES)[number];
  /** Today, as `YYYY-MM-DD`: the clock for sunsets, notice periods and expiries. */
  date?: string;
  /** The least number of days between a deprecation and its sunset. */
  minNoticeDays?: number;
  rules?: RuleLevels;
  /** These win over `rules`, and later ones over earlier ones. */
  overrides?: readonly Override[];
}
