import type { Fact } from '../compare/fact.js';
import type { RuleId } from '../compare/payloads.js';
import type { Side } from '../schema/read/reader.js';
import type { Change, ChangeOf, ChangeScope } from './change.js';
import type { Line } from './text.js';
import type { Ruling } from './verdicts.js';

/** All that specdelta knows of one kind of change. Every later stage, the manual and the tests are fed from here. */
export type Rule<Id extends RuleId = RuleId> = Basics<Id> & (Harmless | Breaking<Id>);

/** Some of the catalogue's rules, each under its id. */
export type Rules = { [Id in RuleId]?: Rule<Id> };

interface Basics<Id extends RuleId> {
  type: Change['type'];
  scope: ChangeScope;
  /** What it reports, and how severely under `--profile api`, unless that is `info`. */
  summary: string;
  /** An edit that fires it, as YAML. */
  example: [frame: Frame, old: string, next: string];
  /** What was done, in words that follow the name of one thing or several: "removed", "may now be null". */
  describe(change: ChangeOf<Id>, voice: Voice): Predicate | Line;
  /** What two changes must have in common to be one edit. Without it, the same name and the same old and new value. */
  groupsBy?: 'member' | 'name' | 'values' | 'variants' | 'media type' | 'endpoint family';
  /** Its section in the notes where it is harmless. Without it, `additions` for what is added and else `other`. */
  section?: 'deprecations' | 'other';
  /** Where it is harmless, the notes only count it, under this noun. */
  countedAs?: string;
  /** Where many endpoints have it, the notes list them under this plural. */
  listedAs?: string;
}

interface Harmless {
  judge?: undefined;
  advise?: undefined;
  remedy?: undefined;
  traffic?: undefined;
  takesAway?: undefined;
  breaksCode?: undefined;
  bringsNewValues?: undefined;
}

interface Breaking<Id extends RuleId> {
  /** The verdict under `--profile wire`. Without it, `info`. */
  judge?(fact: Fact<Id>): Ruling;
  /** Whether it removes or renames something that clients may use: an error under `--profile api`. */
  takesAway?(fact: Fact<Id>): boolean;
  /** The verdict on code that uses a generated client. It counts under `--profile sdk`, if it is worse than the others. */
  breaksCode?(fact: Fact<Id>): Ruling | undefined;
  /** Whether it troubles only clients that refuse what they do not know, when they receive it. */
  bringsNewValues?(change: ChangeOf<Id>): boolean;
  /** For the caller, in the imperative, and short enough for a heading. */
  advise(change: ChangeOf<Id>, step: Advising): Line;
  remedy: Remedy<Id>;
  traffic: TrafficEvidence;
}

/** Where the snippets of a rule's example go. */
export type Frame = 'document' | 'paths' | 'operation' | 'request schema' | 'response schema' | 'XML schema';

/** For the API's author: how to get there without a break. */
export interface Remedy<Id extends RuleId = RuleId> {
  text: string;
  /** The same for one change, where its values allow more to be said. */
  specific?(fact: Fact<Id>): string | undefined;
  /** The releases after the example's old version that follow it. The tests put each through the gate. */
  releases: [string, ...string[]];
}

/** What recorded traffic is searched for. A change is `unused` only if its rule names a test, and no call meets it. */
export interface TrafficEvidence {
  /** For an edit outside schemas: which calls it breaks or exposes. */
  call?:
    | 'any call breaks'
    | 'any call is exposed'
    | 'use breaks'
    | 'use is exposed'
    | 'expecting it breaks'
    | 'omission breaks'
    | 'old name'
    | 'old encoding'
    | 'old base path'
    | 'old server'
    | 'old credentials';
  /** For an edit to a schema: which sent values. */
  sent?:
    | 'has the field'
    | 'has the field, or is refused'
    | 'is refused'
    | 'is refused as a whole'
    | 'is a removed value'
    | 'is not in the format'
    | 'has an old tag'
    | 'is left out'
    | 'is there';
  /** Which of the values that a pact expects it breaks. Without it, those that can no longer come. */
  expected?: 'has the field' | 'has the old type';
}

export interface Voice {
  /** It is said of several things. */
  many: boolean;
  /** Absent where it holds for both sides. */
  side?: Side;
  /** A long list of values may stand on lines of its own. Without this it is cut short. */
  hasRoom?: boolean;
}

export interface Predicate {
  /** Comes before `line`. Of several predicates with one verb, only the first says it. */
  verb?: string;
  line: Line;
  /** Joins it to another with the same verb: "may now be missing or null". */
  conjunction?: 'or';
  /** How it leads on to the places. */
  preposition?: 'to' | 'from';
  /** Ends the sentence, after the places. */
  remark?: Line;
  /** The values that are too many for the sentence. */
  lists?: Line[];
  /** It is a whole sentence, and follows no name. */
  isSentence?: boolean;
}

export interface Advising {
  /** What the caller acts on: one field, several, or an endpoint. */
  it: Line;
  /** Absent where it holds for both sides. */
  side?: Side;
  /** Name no values: they are too long, or the advice is for several changes whose values differ. */
  isBrief?: boolean;
  /** The rules of the other changes that the advice is for. */
  alongside?: readonly string[];
}
