import { hiddenBreaks } from './breaks/hidden.js';
import { httpBreaks } from './breaks/http.js';
import { schemaBreaks } from './breaks/schemas.js';
import { Place } from './place.js';
import { shuffler } from './random.js';
import { HTTP_REWRITES } from './rewrites/http.js';
import { SCHEMA_REWRITES } from './rewrites/schemas.js';
import { rewritten } from './rewrites/walk.js';

/** Spots to try for an edit that has an effect, before its kind is given up. */
const TRIES = 3;
/** Turns for each one that another area gets. Schemas have most of the kinds, and few specs have unions or forms. */
const WEIGHTS = { schemas: 3, 'moved values': 3, removals: 2, unions: 10, forms: 5 };

function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items)
    groups
      .set(keyOf(item), groups.get(keyOf(item)) ?? [])
      .get(keyOf(item))
      .push(item);
  return [...groups.values()];
}

/** Edited copies of a document, each of another kind. The areas take turns, so that the rare ones are not drowned. */
export function* plantBreaks(document, { seed, count, only = /(?:)/ }) {
  const [root, shuffle] = [new Place(document), shuffler(seed)];
  const spots = shuffle([...schemaBreaks(root, shuffle), ...httpBreaks(root), ...hiddenBreaks(root, shuffle)]);
  const chosen = spots.filter(({ area, kind }) => only.test(`${area}: ${kind}`));
  const areas = grouped(chosen, ({ area }) => area).map((all) => shuffle(grouped(all, ({ kind }) => kind)));
  const turnOf = ([{ area }], index) => index / (WEIGHTS[area] ?? 1);
  const turns = shuffle(areas).flatMap((kinds) => kinds.map((kind, index) => ({ kind, turn: turnOf(kind, index) })));
  let left = count;
  for (const { kind: alike } of turns.sort((a, b) => a.turn - b.turn)) {
    if (left === 0) return;
    for (const { area, kind, at, plant } of alike.slice(0, TRIES)) {
      const planted = plant();
      yield { area, kind, pointer: at.pointer, ...planted };
      if (!planted.hasEffect) continue;
      left--;
      break;
    }
  }
}

/** Copies of a document that describe the same API in other words. */
export function* rewrite(document, { only = /(?:)/ } = {}) {
  const text = JSON.stringify(document);
  for (const [kind, change] of Object.entries({ ...SCHEMA_REWRITES, ...HTTP_REWRITES })) {
    const copy = only.test(`rewrites: ${kind}`) && rewritten(document, change);
    if (copy && JSON.stringify(copy) !== text) yield { area: 'rewrites', kind, document: copy };
  }
}

/**
 * Puts each break and rewrite to `compare`, which gives the changes from one document to another. A trial gets a `fault`
 * if a break passes the default gate, a rewrite changes the wire or raises an alarm, or the comparison throws. A trial
 * with an `outer` edit has all of that edit's changes accepted first.
 */
export function* audit(document, compare, options) {
  let unread;
  const judged = (trial, faultIn) => {
    const { old = document, outer } = trial;
    try {
      // A spec that refers to a missing file is warned of whatever it is compared with.
      unread ??= compare(document, document).filter(({ rule }) => rule === 'not-compared');
      const accepted = new Set([...unread, ...(outer ? compare(old, outer) : [])].map(({ id }) => id));
      return { ...trial, fault: faultIn(compare(old, trial.document).filter(({ id }) => !accepted.has(id))) };
    } catch (error) {
      return { ...trial, fault: `threw ${error.message}` };
    }
  };
  for (const trial of plantBreaks(document, options))
    yield trial.hasEffect || options.unproven ? judged(trial, missIn) : trial;
  for (const trial of rewrite(document, options)) yield judged(trial, alarmIn);
}

const isLoud = ({ scope, severity }) => scope === 'wire' || severity !== 'info';
const told = ({ severity, rule, description }) => `${severity} ${rule}: ${description}`;

function missIn(changes) {
  if (changes.some(({ severity }) => severity === 'error')) return undefined;
  const worst = changes.find(({ severity }) => severity === 'warning') ?? changes.find(isLoud);
  return worst ? `passed with ${told(worst)}` : 'passed in silence';
}

function alarmIn(changes) {
  const loud = changes.find(isLoud);
  return loud && `raised ${told(loud)}`;
}
