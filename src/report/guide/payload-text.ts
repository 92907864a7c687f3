import { withPart } from '../../schema/examples/parts.js';
import { childOf, deepEqual, isObject, type Json } from '../../support/json.js';

/** A payload of this many lines is shown whole. */
const WHOLE_IF_WITHIN = 7;
const MAX_MEMBERS = 5;
const EDITED_DEPTH = 2;
/** Fields that tell a reader which object this is. */
const LANDMARKS = ['object', 'type', 'kind', 'id'];
const GAP = '…';

/** JSON with only the way to an edit, and there the members that `other` has otherwise. `…` stands for the rest. */
export function payloadLines(value: Json, other: Json | undefined, path: readonly string[]): string[] {
  const whole = [value, other ?? null].map((one) => JSON.stringify(one, null, 2).split('\n'));
  const isAlikeElsewhere =
    other === undefined || deepEqual(withPart(value, path, undefined), withPart(other, path, undefined));
  return isAlikeElsewhere && whole.every((lines) => lines.length <= WHOLE_IF_WITHIN)
    ? (whole[0] as string[])
    : along(value, other, path);
}

function along(value: Json, other: Json | undefined, [key, ...rest]: readonly string[]): string[] {
  if (key === undefined) return brief(value, EDITED_DEPTH);
  const isRenamed = (name: string): boolean =>
    rest.length === 0 && childOf(value, key) === undefined && other !== undefined && childOf(other, name) === undefined;
  const isScalar = (name: string): boolean => typeof (childOf(value, name) ?? null) !== 'object';
  const landmark = LANDMARKS.find(
    (name) => isScalar(name) && deepEqual(childOf(value, name), childOf(other ?? value, name)),
  );
  const linesOf = (name: string, item: Json): string[] | undefined => {
    if (name === key) return along(item, childOf(other, name), rest);
    return name === landmark || isRenamed(name) ? brief(item, 1) : undefined;
  };
  return members(value, linesOf, true);
}

function brief(value: Json, depth: number): string[] {
  let left = depth ? MAX_MEMBERS : 0;
  return members(value, (name, item) =>
    left-- > 0 || (depth > 0 && LANDMARKS.includes(name)) ? brief(item, depth - 1) : undefined,
  );
}

/** The lines of a list or an object, with the members that `linesOf` gives lines for. Left open, it lines up with its twin. */
function members(value: Json, linesOf: (key: string, item: Json) => string[] | undefined, staysOpen = false): string[] {
  if (typeof value !== 'object' || value === null) return [JSON.stringify(value)];
  const [open, close] = isObject(value) ? '{}' : '[]';
  const entries = Object.entries(value);
  const shown = entries.flatMap(([key, item]) => {
    const [first, ...others] = linesOf(key, item) ?? [];
    return first === undefined ? [] : [[`${isObject(value) ? `${JSON.stringify(key)}: ` : ''}${first}`, ...others]];
  });
  if (shown.length === 0 && !staysOpen) return [entries.length ? `${open} ${GAP} ${close}` : `${open}${close}`];
  const all = shown.length < entries.length ? [...shown, [GAP]] : shown;
  const lines = all.flatMap((member, index) => member.with(-1, `${member.at(-1)}${index < all.length - 1 ? ',' : ''}`));
  return [open as string, ...lines.map((line) => `  ${line}`), close as string];
}
