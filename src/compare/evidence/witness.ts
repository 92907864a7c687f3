import type { ValueTest } from '../../schema/examples/improve.js';
import { claimsOf, type Region } from '../../schema/solve/containment.js';
import type { Solver } from '../../schema/solve/solver.js';
import type { VersionIndex } from '../../support/both.js';
import type { Json } from '../../support/json.js';
import type { PathToEdit } from './path-to-edit.js';

/** A whole value of one version that has the edited part. */
export interface Witness {
  editPath: PathToEdit;
  version: VersionIndex;
  value: Json;
  /** The values that would do as well. */
  region: Region;
  /** The way to the value of the edited schema, and the field of it that the edit is about. */
  keys: string[];
  field?: string;
}

export function editedKeysOf({ keys, field }: Witness): string[] {
  return field === undefined ? keys : [...keys, field];
}

const SHOWN_WHOLE_CHARS = 600;

/** Whether only the way to the edit will be shown. */
export function isShownCut({ editPath, value }: Witness): boolean {
  return editPath.end.side === 'response' && JSON.stringify(value).length > SHOWN_WHOLE_CHARS;
}

/** Tests whether a value is in a region, with `oneOf` read strictly. */
export function isInRegion(solver: Solver, region: Region): ValueTest {
  const claims = claimsOf(region, true);
  return (value) => claims.every((claim) => solver.meets(claim, value));
}
