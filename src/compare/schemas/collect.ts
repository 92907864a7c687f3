import type { Context } from '../context.js';
import { type Direction, type Effect, type Fact, HARMFUL } from '../fact.js';
import type { Namer } from './naming.js';
import type { Pair, SchemaEdit } from './pair.js';
import { proveEdit } from './proof.js';
import { blockedGuards, type Reach, reachOf } from './reach.js';

/** Edits that are the same whoever sends the value. */
const SIDELESS =
  /^(description|example|extension|sunset|stability)-changed$|deprecated$|^reference-broken$|^type-spelled-out$/;
/** Edits that are worth telling even where no value is lost or gained. */
const ALWAYS_TOLD = /^field-|^enum-/;

/** Turns the edits of the pair graph into facts, each with a name and the endpoints that it reaches. */
export function collectFacts(context: Context, namer: Namer, pairs: readonly Pair[]): Fact[] {
  return pairs.flatMap((pair) => {
    if (pair.edits.length === 0) return [];
    const whole = reachOf(pair);
    return pair.edits.flatMap((edit) => factOf(context, namer, pair, edit, whole) ?? []);
  });
}

function factOf(context: Context, namer: Namer, pair: Pair, edit: SchemaEdit, whole: Reach): Fact | undefined {
  const reachIn = (direction: Direction): Reach => {
    const values = edit[direction];
    if (!values || !edit.effect?.[direction] || edit.isConvention) return whole;
    const blocked = blockedGuards(context, pair, whole, direction, values);
    return blocked.size ? reachOf(pair, blocked) : whole;
  };
  const harmful = HARMFUL[pair.side];
  const harmless = harmful === 'narrows' ? 'widens' : 'narrows';
  let reach = reachIn(harmful);
  let effect: Effect | undefined = edit.effect;
  if (effect && (reach.uses.length === 0 || !effect[harmful])) {
    const hadEffect = effect.narrows || effect.widens;
    effect = { ...effect, [harmful]: false, [harmless]: reachIn(harmless).uses.length > 0 && effect[harmless] };
    if (hadEffect && !effect[harmless] && !ALWAYS_TOLD.test(edit.kind)) return undefined;
    reach = whole;
  }
  const { subject, anchor } = namer.name(pair, edit);
  const { kind, before, after, details, lifecycle, old, near } = edit;
  const vias = new Set(reach.uses.map(({ use }) => use.subject.via));
  const isAllWebhooks =
    reach.routes.length <= reach.uses.length || reach.routes.every((route) => route.new?.kind === 'webhook');
  const proved = { ...edit, effect };
  return {
    ...{ kind, before, after, details, lifecycle, old, new: edit.new, near, effect, anchor },
    subject: { ...subject, via: vias.size === 1 && isAllWebhooks ? [...vias][0] : undefined },
    side: SIDELESS.test(kind) ? undefined : pair.side,
    routes: reach.routes,
    unused: reach.routes.length === 0,
    evidence: () => proveEdit(context, proved, pair.side, reach),
  };
}
