import { keysOf, withPart } from '../../schema/examples/parts.js';
import { childOf, deepEqual, isObject, type Json } from '../../support/json.js';

/** A payload of this many lines is shown whole. */
const MAX_WHOLE_LINES = 7;
const MAX_MEMBERS = 5;
const EDITED_DEPTH = 2;
/** Fields that tell a reader which object this is. */
const IDENTIFYING_FIELDS = ['object', 'type', 'kind', 'id'];
const GAP = '…';

/** Where an edit is in a payload. */
export interface EditedPlace {
  path: readonly string[];
  /** It was renamed or moved, so the member that holds it now is shown too. */
  isMoved?: boolean;
}

/** JSON with only the way to an edit, and there the members that took its place. `…` stands for the rest. */
export function payloadLines(value: Json, other: Json | undefined, edited: EditedPlace): string[] {
  const { path } = edited;
  const whole = [value, other ?? null].map((one) => JSON.stringify(one, null, 2).split('\n'));
  const isAlikeElsewhere =
    other === undefined || deepEqual(withPart(value, path, undefined), withPart(other, path, undefined));
  return isAlikeElsewhere && whole.every((lines) => lines.length <= MAX_WHOLE_LINES)
    ? (whole[0] as string[])
    : linesAlongPath(value, other, edited);
}

function linesAlongPath(
  value: Json,
  other: Json | undefined,
  { path: [key, ...rest], isMoved }: EditedPlace,
): string[] {
  if (key === undefined) return briefLines(value, EDITED_DEPTH);
  const isScalar = (name: string): boolean => typeof (childOf(value, name) ?? null) !== 'object';
  const identifier = IDENTIFYING_FIELDS.find(
    (name) => isScalar(name) && deepEqual(childOf(value, name), childOf(other ?? value, name)),
  );
  const isShown = (name: string, own: Json | undefined, beside: Json | undefined): boolean =>
    name === key ||
    name === identifier ||
    (isMoved === true && !rest.length && newHomesOf(key, own, beside).includes(name));
  const linesOf = (name: string, item: Json): string[] | undefined => {
    if (name === key) return linesAlongPath(item, childOf(other, name), { path: rest, isMoved });
    return isShown(name, value, other) ? briefLines(item, EDITED_DEPTH) : undefined;
  };
  // A `…` on one side alone would be marked as an edit.
  return members(value, linesOf, { hasGap: keysOf(other).some((name) => !isShown(name, other, value)) });
}

/** The members that only `value` has, where it lacks `key`: those that hold what `other` has there, or else all. */
function newHomesOf(key: string, value: Json | undefined, other: Json | undefined): string[] {
  const moved = childOf(other, key);
  if (moved === undefined || childOf(value, key) !== undefined) return [];
  const names = keysOf(value).filter((name) => childOf(other, name) === undefined);
  const holds = (item: Json | undefined): boolean => deepEqual(item, moved) || childOf(item, key) !== undefined;
  const holders = names.filter((name) => holds(childOf(value, name)));
  return holders.length ? holders : names;
}

function briefLines(value: Json, depth: number): string[] {
  let left = depth ? MAX_MEMBERS : 0;
  return members(value, (name, item) =>
    left-- > 0 || (depth > 0 && IDENTIFYING_FIELDS.includes(name)) ? briefLines(item, depth - 1) : undefined,
  );
}

/** The lines of a list or an object, with the members that `linesOf` gives lines for. `beside` another, it stays open to line up. */
function members(
  value: Json,
  linesOf: (key: string, item: Json) => string[] | undefined,
  beside?: { hasGap: boolean },
): string[] {
  if (typeof value !== 'object' || value === null) return [JSON.stringify(value)];
  const [open, close] = isObject(value) ? '{}' : '[]';
  const entries = Object.entries(value);
  const shown = entries.flatMap(([key, item]) => {
    const [first, ...others] = linesOf(key, item) ?? [];
    return first === undefined ? [] : [[`${isObject(value) ? `${JSON.stringify(key)}: ` : ''}${first}`, ...others]];
  });
  if (shown.length === 0 && !beside) return [entries.length ? `${open} ${GAP} ${close}` : `${open}${close}`];
  const all = shown.length < entries.length || beside?.hasGap ? [...shown, [GAP]] : shown;
  const lines = all.flatMap((member, index) => member.with(-1, `${member.at(-1)}${index < all.length - 1 ? ',' : ''}`));
  return [open as string, ...lines.map((line) => `  ${line}`), close as string];
}
