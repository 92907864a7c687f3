import type { Fact } from '../compare/fact.js';
import { REMOVED_FROM_CODE } from './catalogue/generated-code.js';
import { RULES } from './catalogue.js';
import { rankOf, type Severity } from './change.js';
import type { Levels } from './levels.js';
import { daysBetween, isDate, wasUnstable } from './lifecycle.js';
import type { PolicyOptions } from './options.js';
import { error, INFO, type Ruling, warning } from './verdicts.js';

export interface Policy extends PolicyOptions {
  date: string;
  /** A description with no operations is a library of components, and all of them count. */
  isLibrary: boolean;
  levels: Levels;
  /** Leave the counterexample to the caller, wherever the wording does not depend on it. */
  defersProofs?: boolean;
  /** Whether a harmless change with this id is only counted, and so needs no sentences and no location. */
  isOnlyCounted?: (id: string) => boolean;
}

type PolicyStep = (verdict: Ruling, fact: Fact, policy: Policy & { level?: Severity }) => Ruling;

const takesAway = (fact: Fact, { profile }: Policy): boolean =>
  profile !== 'wire' && RULES[fact.kind].takesAway?.(fact) === true;

const apiProfile: PolicyStep = (verdict, fact, policy) =>
  verdict.severity !== 'error' && takesAway(fact, policy)
    ? error(verdict.reason ?? 'Clients that know it by its old name no longer find it.')
    : verdict;

const removalOfDeprecated: PolicyStep = (verdict, { kind, lifecycle, side, details }, { date }) => {
  const bringsRequirement = RULES[kind].type !== 'removed' && side === 'request' && details?.required;
  if (!lifecycle?.deprecated || bringsRequirement) return verdict;
  const { sunset } = lifecycle;
  if (sunset === undefined) return warning('It was deprecated, but clients that still use it stop working.');
  if (!isDate(sunset))
    return warning(`Its sunset, "${sunset}", is not a date of the form YYYY-MM-DD, so it may not have passed.`);
  if (date < sunset) return error(`Clients were promised it until its sunset date, ${sunset}.`);
  return { severity: 'info', reason: `Its sunset date, ${sunset}, has passed.` };
};

/** After `apiProfile`, a removal is a warning only because it was deprecated without a date. */
const removalWithoutSunset: PolicyStep = (verdict, fact, policy) =>
  verdict.severity === 'warning' && takesAway(fact, policy)
    ? {
        ...verdict,
        reason: `${verdict.reason} Without a sunset that has passed, that needs a major version.`,
        needsMajor: true,
      }
    : verdict;

const noticePeriod: PolicyStep = (verdict, { kind, details, after }, { date, minNoticeDays }) => {
  if (!minNoticeDays || verdict.severity === 'error' || (kind !== 'deprecated' && kind !== 'sunset-changed'))
    return verdict;
  const sunset = kind === 'deprecated' ? details?.sunset : after;
  if (!isDate(sunset)) return error(`It needs an x-sunset date at least ${minNoticeDays} days ahead.`);
  const days = daysBetween(date, sunset);
  return days < minNoticeDays
    ? error(`That is ${Math.max(0, days)} days of notice, and the policy asks for ${minNoticeDays}.`)
    : verdict;
};

const isUnused = ({ unused }: Fact, { isLibrary }: Policy): boolean => unused === true && !isLibrary;

const sdkProfile: PolicyStep = (verdict, fact, policy) => {
  if (policy.profile !== 'sdk') return verdict;
  const isRemoval = takesAway(fact, policy);
  const inCode = isRemoval ? REMOVED_FROM_CODE : RULES[fact.kind].breaksCode?.(fact);
  if (!inCode) return verdict;
  if (isUnused(fact, policy)) return { ...inCode, codeOnly: true };
  if (rankOf(inCode.severity) <= rankOf(verdict.severity)) return { ...verdict, remedy: inCode.remedy };
  return { ...inCode, codeOnly: !isRemoval || undefined };
};

const configuredLevel: PolicyStep = (verdict, _fact, { level }) => {
  if (!level || level === verdict.severity) return verdict;
  return {
    ...verdict,
    severity: level,
    needsMajor: undefined,
    reason: verdict.reason ?? `The configuration makes this rule ${level === 'error' ? 'an error' : 'a warning'}.`,
  };
};

const exemptions: PolicyStep = (verdict, fact, policy) => {
  if (verdict.severity === 'info') return verdict;
  if (isUnused(fact, policy) && !verdict.codeOnly)
    return { severity: 'info', reason: 'No operation that is in both versions uses it.' };
  return wasUnstable(fact) ? { severity: 'info', reason: 'It was marked draft or alpha.' } : verdict;
};

const STEPS = [
  apiProfile,
  removalOfDeprecated,
  removalWithoutSunset,
  noticePeriod,
  sdkProfile,
  configuredLevel,
  exemptions,
];

const weightOf = ({ severity, needsMajor }: Ruling): number => 2 * rankOf(severity) + (needsMajor ? 1 : 0);

/**
 * The rule's own verdict, then each step of the policy. Where the operations that a fact reaches have different levels,
 * the strictest verdict stands. Nothing if the rule is switched off in all of them.
 */
export function judge(fact: Fact, policy: Policy): Ruling | undefined {
  const verdicts = [...policy.levels.routesByLevel(fact)].flatMap(([level, routes]) => {
    if (level === 'off') return [];
    const [part, settings] = [
      { ...fact, routes },
      { ...policy, level },
    ];
    return STEPS.reduce((verdict, step) => step(verdict, part, settings), RULES[fact.kind].judge?.(fact) ?? INFO);
  });
  return verdicts.sort((a, b) => weightOf(b) - weightOf(a))[0];
}
