import { areEquivalent } from '../../../schema/solve/equivalence.js';
import { commonTo } from '../../../support/collections.js';
import type { Context } from '../../context.js';
import { HARMFUL } from '../../edit.js';
import { proveEdit } from '../../evidence/counterexamples.js';
import type { Fact } from '../../fact.js';
import type { RuleId } from '../../payloads.js';
import { componentNamed } from '../naming/component-paths.js';
import type { Namer, Naming } from '../naming/namer.js';
import { type ReachWithout, seenFromMessages } from './absorbing.js';
import { Cycles } from './cycles.js';
import type { Pair, SchemaEdit } from './pair.js';
import { findReach, mayBeLeftOut } from './reach.js';

/** Edits that are the same whoever sends the value. */
const SIDELESS = new Set<RuleId>([
  ...(['description-changed', 'example-changed', 'extension-changed', 'type-spelled-out'] as const),
  ...(['deprecated', 'undeprecated', 'sunset-changed', 'stability-changed'] as const),
  ...(['reference-broken', 'not-compared'] as const),
]);

/** Turns the edits of the pair graph into facts, each with a name and the endpoints that it reaches. */
export function collectFacts(context: Context, namer: Namer, pairs: readonly Pair[]): Fact[] {
  const cycles = new Cycles();
  let edited: Set<Pair> | undefined;
  const lacksCause = (pair: Pair, edit: SchemaEdit): boolean => {
    if (!edit.isKnockOn || !isUndecided(edit)) return false;
    edited ??= withValuesEdited(pairs);
    return !edited.has(pair);
  };
  return pairs.flatMap((pair) => {
    const caused = pair.edits.filter((edit) => !lacksCause(pair, edit));
    const isRespelt = caused.some(isUndecided) && isEquivalent(context, pair);
    const edits = isRespelt ? caused.filter((edit) => !isUndecided(edit)) : caused;
    if (edits.length === 0) return [];
    const whole = findReach(pair, cycles);
    return edits.flatMap((edit) =>
      namer.names(pair, edit).flatMap((naming) => {
        const reachWithout: ReachWithout = (edges) =>
          edges.length + naming.otherWays.size
            ? findReach(pair, cycles, new Set([...edges, ...naming.otherWays]))
            : whole;
        return factOf(context, naming, pair, edit, reachWithout) ?? [];
      }),
    );
  });
}

function isUndecided({ effect, isConvention }: SchemaEdit): boolean {
  return !isConvention && [effect?.narrows, effect?.widens].some((verdict) => typeof verdict === 'object');
}

/** The pairs whose valid values were edited, in them or below them. An undecided knock-on edit is no evidence of that. */
function withValuesEdited(pairs: readonly Pair[]): Set<Pair> {
  const isCause = (edit: SchemaEdit): boolean => edit.effect !== undefined && !(edit.isKnockOn && isUndecided(edit));
  const edited = new Set(pairs.filter(({ edits }) => edits.some(isCause)));
  for (const pair of edited) for (const { parent } of pair.parents) edited.add(parent);
  return edited;
}

/** Whether the pair takes the same values as before. A variant that only one union uses may be judged by that union. */
function isEquivalent({ solver }: Context, pair: Pair): boolean {
  const [edge, ...others] = pair.parents;
  const union = edge?.step.to === 'self' && others.length + pair.uses.length === 0 ? [edge.parent] : [];
  return [pair, ...union].some(({ schemas }) => areEquivalent(solver, ...schemas));
}

function factOf(
  context: Context,
  { subject, anchor, entry, otherWays }: Naming,
  pair: Pair,
  found: SchemaEdit,
  reachWithout: ReachWithout,
): Fact | undefined {
  const seen = seenFromMessages(context, pair, found, reachWithout);
  if (!seen) return undefined;
  const { reach } = seen;
  let { edit } = seen;
  const { kind, effect } = edit;
  const harmful = HARMFUL[pair.side];
  // A search in the whole message may settle what the edit alone left open.
  const isOpen = typeof effect?.[harmful] === 'object' && !edit.isConvention;
  if (effect && isOpen && proveEdit(context, edit, pair.side, reach).counterexample)
    edit = { ...edit, effect: { ...effect, [harmful]: true } };
  // A field that now refers to another schema was edited where the field stands, and not in either schema.
  const isSwitch =
    (kind === 'type-changed' || kind === 'nullable-changed') && pair.schemas.some(({ at }) => componentNamed(at));
  const [old, next] = (isSwitch && entry?.at?.()) || [edit.old, edit.new];

  // `uses` holds only the nearest few, so it speaks for the rest only if they are all webhooks.
  const knowsAllVias =
    reach.routes.length <= reach.uses.length || reach.routes.every((route) => route.new?.kind === 'webhook');
  return {
    ...(edit.kind === 'default-changed' && pair.side === 'request' && !mayBeLeftOut(pair, otherWays)
      ? { ...edit, details: { required: true } }
      : edit),
    ...{ old, new: next, anchor },
    subject: { ...subject, via: knowsAllVias ? commonTo(reach.uses, ({ use }) => use.subject.via) : undefined },
    side: SIDELESS.has(kind) ? undefined : pair.side,
    routes: reach.routes,
    unused: reach.routes.length === 0,
    origin: { pair, edit: found, otherWays },
    evidence: () => proveEdit(context, edit, pair.side, reach),
  };
}
