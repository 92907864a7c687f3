import type { Cursor } from '../load/cursor.js';
import type { Operation } from '../model/operation.js';
import type { Side } from '../schema/read/reader.js';
import type { Verdict } from '../schema/solve/containment.js';
import type { Json } from '../support/json.js';
import type { Payload, RuleId } from './payloads.js';

/** An operation in both versions, or in one. */
export interface Route {
  old?: Operation;
  new?: Operation;
  /** `GET /users/{id}`. */
  label: string;
  index: number;
}

/** What an edit does to the set of valid values. */
export interface Effect {
  narrows: Verdict;
  widens: Verdict;
  /** It widens by a new type, by null, or by a required field that may be missing. */
  reshapes?: boolean;
  /** Another variant still takes the values, but only because it does not know the edited field. */
  isMasked?: boolean;
}

export type Direction = 'narrows' | 'widens';

/** What the old version promised about the life of a thing. */
export interface Lifecycle {
  deprecated: boolean;
  sunset?: string;
}

/** What was edited and where. */
export type Edit<Id extends RuleId = RuleId> = Payload<Id> & EditPlace;

export interface EditPlace {
  effect?: Effect;
  /** The component that holds it, such as `schema User.id`. With this, its id does not depend on the endpoints. */
  anchor?: string;
  /** Goes into its id in place of `after`, or of the values added or removed. */
  signature?: Json;
  /** Set on removals. */
  lifecycle?: Lifecycle;
  old?: Cursor;
  new?: Cursor;
  /** For a removal, what held it in the new version. */
  near?: Cursor;
}

export const HARMFUL: Record<Side, Direction> = { request: 'narrows', response: 'widens' };

/** Requiring something refuses messages without it. No longer requiring it allows them. */
export function requirementEffect(wasRequired: boolean, isRequired: boolean): Effect {
  return { narrows: isRequired, widens: wasRequired, reshapes: true };
}

/** A body, parameter or field that became required, or optional. */
export function requirementEdit(isRequired: boolean): Edit<'became-required' | 'became-optional'> {
  const effect = requirementEffect(!isRequired, isRequired);
  return { kind: isRequired ? 'became-required' : 'became-optional', before: !isRequired, after: isRequired, effect };
}
