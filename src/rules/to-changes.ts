import { changeId } from '../compare/change-id.js';
import { type Direction, type Effect, HARMFUL } from '../compare/edit.js';
import { bestEvidence } from '../compare/evidence/evidence.js';
import type { Fact } from '../compare/fact.js';
import { combine, editKey } from '../compare/merge.js';
import { aboutOf } from '../compare/wire/about.js';
import { isNumbered } from '../compare/wire/generated-names.js';
import type { Move } from '../compare/wire/moves.js';
import { findMoves } from '../compare/wire/moves.js';
import type { Place } from '../compare/wire/place.js';
import { Places } from '../compare/wire/places.js';
import { variantNames } from '../compare/wire/variants.js';
import { compact, groupBy, unique } from '../support/collections.js';
import { canonical, type Json, portable } from '../support/json.js';
import { RULES } from './catalogue.js';
import { type Change, type ChangeScope, isBreaking, isRule, rankOf, type Severity } from './change.js';
import { judge, type Policy } from './policy.js';
import type { Ruling } from './verdicts.js';
import { nameAt, wireSubject } from './wire-subject.js';
import { adviceOf, descriptionOf } from './wording.js';
import { shorten } from './words.js';

interface Judged extends Ruling {
  fact: Fact;
  wireSeverity: Severity;
}

/** What is known of a change in a client's terms. */
interface WireView {
  places: Place[];
  move?: Move;
  variants?: string[];
}

/** A change, with the facts that it tells of: one for each side and place that the edit was found in. */
export interface ChangeWithFacts {
  change: Change;
  facts: readonly Fact[];
  /** Its severity under `--profile wire`. Ids and groups go by this, so that they are the same in all profiles. */
  wireSeverity: Severity;
}

const SCOPE_ORDER: ChangeScope[] = ['wire', 'sdk', 'docs', 'extension'];
const MAX_ABOUT_CHARS = 280;
const RULE_ORDER = new Map(Object.keys(RULES).map((id, index) => [id, index]));

/** Judges and words the facts, worst first under `wire`. An edit with one verdict on both sides under `wire` is one change. */
export function toChanges(facts: readonly Fact[], policy: Policy): ChangeWithFacts[] {
  const wirePolicy: Policy = { ...policy, profile: 'wire' };
  const judged = facts.flatMap((fact): Judged[] => {
    const verdict = judge(fact, policy);
    if (!verdict || (!isBreaking(verdict) && isRenumbering(fact))) return [];
    // No profile is milder than `wire`, so what is harmless here is harmless there.
    const onTheWire = policy.profile === 'wire' || !isBreaking(verdict) ? verdict : judge(fact, wirePolicy);
    return [{ ...verdict, fact, wireSeverity: (onTheWire ?? verdict).severity }];
  });
  const viewOf = viewer(facts.flatMap((fact) => fact.merged ?? fact));
  const changes = [...groupBy(judged, ({ fact }) => (fact.side ? editKey(fact) : fact)).values()].flatMap((edit) => {
    const groups = [...groupBy(edit, ({ wireSeverity }) => wireSeverity)].sort(([a], [b]) => rankOf(b) - rankOf(a));
    // Without operations the sides are only supposed, so the worse one stands for both.
    return (edit.every(({ fact }) => fact.unused) ? groups.slice(0, 1) : groups).map(([wireSeverity, group]) => ({
      change: toChange(group, viewOf, policy),
      facts: group.flatMap(({ fact }) => fact.merged ?? fact),
      wireSeverity,
    }));
  });
  return withDistinctIds(worstFirst(changes, ({ wireSeverity }) => wireSeverity));
}

export function worstFirst(
  changes: readonly ChangeWithFacts[],
  severityOf: (one: ChangeWithFacts) => Severity,
): ChangeWithFacts[] {
  const scopeRank = ({ change }: ChangeWithFacts): number => SCOPE_ORDER.indexOf(change.scope);
  const ruleRank = ({ change }: ChangeWithFacts): number => RULE_ORDER.get(change.rule) ?? 0;
  return changes.toSorted(
    (a, b) => rankOf(severityOf(b)) - rankOf(severityOf(a)) || scopeRank(a) - scopeRank(b) || ruleRank(a) - ruleRank(b),
  );
}

function toChange(
  group: Judged[],
  viewOf: (fact: Fact) => WireView,
  { isLibrary, isOnlyCounted, defersProofs }: Policy,
): Change {
  const sides = group.toSorted((a, b) => Number(a.fact.side === 'response') - Number(b.fact.side === 'response'));
  const fact = combine(sides.map((one) => one.fact));
  // A stricter profile may raise one side alone. The reason, the advice and the proof are then that side's.
  const worst = sides.filter((one) => sides.every((other) => rankOf(one.severity) >= rankOf(other.severity)));
  const [{ severity, wireSeverity, needsMajor, codeOnly, remedy, fact: first }] = worst as [Judged];
  const facts = worst.map((one) => one.fact);
  const breaks = isBreaking({ severity });
  // An edit on both sides is told from the side that has a proof.
  const withProof = !defersProofs || sides.length > 1;
  const { from: { side } = first, evidence = {} } = breaks && !codeOnly ? bestEvidence(facts, withProof) : {};
  const [route] = fact.routes;
  const operation = [route?.old, route?.new].find((one) => one && one.label === route?.label);
  // What is proved on one side is no longer in doubt, whatever the other side does.
  const isProved = breaks && facts.some((one) => harmOf(one) === true);
  const harm = harmOf(first);
  const doubt = typeof harm === 'object' ? harm.undecided : fact.details?.undecided;
  const details = compact({ ...fact.details, undecided: isProved && facts.length > 1 ? undefined : doubt });
  const view = viewOf(fact);
  const about = aboutOf(fact);
  const id = changeId(fact, wireSeverity !== 'info');
  const isListed = breaks || !isOnlyCounted?.(id);
  const change: Change = compact({
    id,
    type: changeType(fact),
    rule: fact.kind,
    severity,
    needsMajor,
    codeOnly,
    scope: scopeOf(fact, sides),
    side,
    bothSides: (side && !fact.side) || undefined,
    description: '',
    reason: unique(worst.flatMap((one) => reasonOf(one, isProved) ?? [])).join(' ') || undefined,
    remedy: breaks ? (remedy ?? remedyOf(facts)) : undefined,
    subject: compact(fact.subject),
    method: operation?.method,
    path: operation?.path,
    endpoints: fact.routes.map(({ label }) => label),
    unused: (!isLibrary && fact.unused && fact.routes.length === 0) || undefined,
    location: isListed ? locationsOf(fact) : {},
    before: fact.before === undefined ? undefined : portable(fact.before),
    after: fact.after === undefined ? undefined : portable(fact.after),
    details: Object.keys(details).length ? (portable(details as Json) as Change['details']) : undefined,
    types: fact.types,
    shown: fact.shown,
    places: view.places.length && RULES[fact.kind].scope === 'wire' ? [...view.places] : undefined,
    move: view.move,
    variants: view.variants,
    about: about && shorten(about, MAX_ABOUT_CHARS),
    ...evidence,
  });
  return isListed ? Object.assign(change, textsOf(change, fact, facts, view.places)) : change;
}

function locationsOf(fact: Fact): Change['location'] {
  return compact({
    old: fact.old?.location,
    new: fact.new?.location,
    near: fact.new ? undefined : fact.near?.location,
  });
}

/** The sentences use the names that a client sees. Ids are made from the fact, and so never depend on those. */
function textsOf(change: Change, whole: Fact, sides: Fact[], places: Place[]): Partial<Change> {
  const subject = wireSubject(whole, places);
  const others = subject === whole.subject ? [] : unique(places.map(nameAt)).slice(1);
  const isNamedEndpoint = subject.kind === 'endpoint' && subject.name !== undefined;
  const onSide = (fact: Fact): Change => {
    const own = places.filter(({ side }) => !fact.side || side === fact.side);
    return { ...change, side: fact.side, bothSides: undefined, places: own, subject: wireSubject(fact, own) };
  };
  const needsAdvice = isBreaking(change) || isRule(change, 'deprecated');
  return compact({
    description: descriptionOf({ ...change, subject }, others),
    headline: isNamedEndpoint ? descriptionOf({ ...change, subject: { ...subject, name: undefined } }) : undefined,
    advice: needsAdvice ? adviceOf(sides.map(onSide)) : undefined,
  });
}

function remedyOf(sides: Fact[]): string | undefined {
  const remedies = sides.flatMap((fact) => {
    const { remedy } = RULES[fact.kind];
    return remedy?.specific?.(fact) ?? remedy?.text ?? [];
  });
  return unique(remedies).join(' ') || undefined;
}

function harmOf({ effect, side = 'request' }: Fact): Effect[Direction] | undefined {
  return effect?.[HARMFUL[side]];
}

function reasonOf({ fact, reason }: Judged, isProved: boolean): string | undefined {
  const harm = harmOf(fact);
  return isProved && typeof harm === 'object' ? `It may also break ${fact.side}s: ${harm.undecided}.` : reason;
}

/** No news, unless the policy protects the names in generated code. */
function isRenumbering({ kind, before, after }: Fact): boolean {
  return kind === 'component-renamed' && isNumbered(String(before)) && isNumbered(String(after));
}

function viewer(all: readonly Fact[]): (fact: Fact) => WireView {
  const [places, moves] = [new Places(all), findMoves(all)];
  return (fact) => {
    if (RULES[fact.kind].scope !== 'wire') return { places: places.nearest(fact) };
    const facts = fact.merged ?? [fact];
    const move = moves.get(facts[0] ?? fact);
    const isAllMoved = move && facts.every((one) => canonical(moves.get(one)) === canonical(move));
    return { places: places.of(facts), move: isAllMoved ? move : undefined, variants: variantNames(fact) };
  };
}

function changeType({ kind, before, after }: Fact): Change['type'] {
  const { type, scope } = RULES[kind];
  if (scope === 'wire' || type !== 'modified' || (before === undefined) === (after === undefined)) return type;
  return before === undefined ? 'added' : 'removed';
}

/** Values listed beside an open type, as in `anyOf: [string, enum]`, document what is common; they limit nothing. */
function scopeOf(fact: Fact, sides: Judged[]): ChangeScope {
  const hasEffect = sides.some(({ fact: { effect } }) => effect?.narrows || effect?.widens);
  return RULES[fact.kind].groupsBy === 'values' && !hasEffect ? 'docs' : RULES[fact.kind].scope;
}

/** Two changes that hash alike get ids of their own, the worst keeping the plain one. */
function withDistinctIds(changes: ChangeWithFacts[]): ChangeWithFacts[] {
  const counts = new Map<string, number>();
  return changes.map((one) => {
    const { change } = one;
    const count = (counts.get(change.id) ?? 0) + 1;
    counts.set(change.id, count);
    return count === 1 ? one : { ...one, change: { ...change, id: `${change.id}-${count}` } };
  });
}
