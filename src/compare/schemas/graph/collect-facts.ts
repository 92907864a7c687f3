import { areEquivalent } from '../../../schema/solve/equivalence.js';
import type { Context } from '../../context.js';
import { proveEdit } from '../../evidence/counterexamples.js';
import { type Effect, type Fact, HARMFUL } from '../../fact.js';
import { componentPathOf } from '../naming/component-paths.js';
import type { Namer, Naming } from '../naming/namer.js';
import { absorbingEdges } from './absorbing.js';
import { Cycles } from './cycles.js';
import type { Edge, Pair, SchemaEdit } from './pair.js';
import { mayBeLeftOut, type Reach, reachOf } from './reach.js';

/** Edits that are the same whoever sends the value. */
const SIDELESS =
  /^(description|example|extension|sunset|stability)-changed$|deprecated$|^reference-broken$|^not-compared$|^type-spelled-out$/;
/** Edits that are worth telling even where no value is lost or gained. */
const ALWAYS_TOLD = /^field-|^enum-/;
const MISPLACED = 'it stands under "items" or "properties" of a schema that has another type';

/** Turns the edits of the pair graph into facts, each with a name and the endpoints that it reaches. */
export function collectFacts(context: Context, namer: Namer, pairs: readonly Pair[]): Fact[] {
  const cycles = new Cycles();
  let edited: Set<Pair> | undefined;
  const isUnfounded = (pair: Pair, edit: SchemaEdit): boolean => {
    if (!edit.isKnockOn || !isUndecided(edit)) return false;
    edited ??= withValuesEdited(pairs);
    return !edited.has(pair);
  };
  return pairs.flatMap((pair) => {
    const founded = pair.edits.filter((edit) => !isUnfounded(pair, edit));
    const isRespelt = founded.some(isUndecided) && isEquivalent(context, pair);
    const edits = isRespelt ? founded.filter((edit) => !isUndecided(edit)) : founded;
    if (edits.length === 0) return [];
    const whole = reachOf(pair, cycles);
    return edits.flatMap((edit) =>
      namer.names(pair, edit).flatMap((naming) => {
        const without = (edges: Edge[]): Reach =>
          edges.length + naming.otherWays.size
            ? reachOf(pair, cycles, new Set([...edges, ...naming.otherWays]))
            : whole;
        return factOf(context, naming, pair, edit, without) ?? [];
      }),
    );
  });
}

function isUndecided({ effect, isConvention }: SchemaEdit): boolean {
  return !isConvention && [effect?.narrows, effect?.widens].some((verdict) => typeof verdict === 'object');
}

/** The pairs that have or contain an edit to what is valid, other than an undecided one that could only follow from another. */
function withValuesEdited(pairs: readonly Pair[]): Set<Pair> {
  const isCause = (edit: SchemaEdit): boolean => edit.effect !== undefined && !(edit.isKnockOn && isUndecided(edit));
  const edited = new Set(pairs.filter(({ edits }) => edits.some(isCause)));
  for (const pair of edited) for (const { parent } of pair.parents) edited.add(parent);
  return edited;
}

/** Whether the pair, or the union that it is a variant of and that alone uses it, takes the same values as before. */
function isEquivalent({ solver }: Context, pair: Pair): boolean {
  const [edge, ...others] = pair.parents;
  const union = edge?.step.to === 'self' && others.length + pair.uses.length === 0 ? [edge.parent] : [];
  return [pair, ...union].some(({ schemas }) => areEquivalent(solver, ...schemas));
}

function factOf(
  context: Context,
  naming: Naming,
  pair: Pair,
  edit: SchemaEdit,
  without: (edges: Edge[]) => Reach,
): Fact | undefined {
  const whole = without([]);
  const harmful = HARMFUL[pair.side];
  const harmless = harmful === 'narrows' ? 'widens' : 'narrows';
  const { edges, byChance } = absorbingEdges(context, pair, whole, harmful, edit);
  let reach = without([...edges]);
  const isMasked = reach.uses.length === 0 && byChance.size > 0;
  if (isMasked) reach = without([...edges].filter((edge) => !byChance.has(edge)));
  let effect: Effect | undefined = edit.effect;
  if (effect && (reach.uses.length === 0 || !effect[harmful])) {
    const hadEffect = effect.narrows || effect.widens;
    const isFelt = (): boolean => {
      const other = absorbingEdges(context, pair, whole, harmless, edit);
      return without([...other.edges].filter((edge) => !other.byChance.has(edge))).uses.length > 0;
    };
    // A field that comes or goes is told whatever its effect.
    effect = {
      ...effect,
      [harmful]: false,
      [harmless]: (edit.kind.startsWith('field-') || isFelt()) && effect[harmless],
    };
    if (hadEffect && !effect[harmless] && !ALWAYS_TOLD.test(edit.kind)) return undefined;
    reach = whole;
  } else if (effect && isMasked) effect = { ...effect, isMasked };
  if (effect?.[harmful] && whole.misplacedEdges.length > 0 && without(whole.misplacedEdges).uses.length === 0)
    effect = { ...effect, [harmful]: { undecided: MISPLACED } };
  const { subject, anchor, entry } = naming;
  const { kind } = edit;
  const isIdleDefault =
    edit.kind === 'default-changed' && pair.side === 'request' && !mayBeLeftOut(pair, naming.otherWays);
  // A field that now refers to another schema was edited where the field stands, and not in either schema.
  const isSwitch =
    /^(type|nullable)-changed$/.test(kind) && pair.schemas.some(({ at }) => at && componentPathOf(at)?.isWhole);
  const [old, next] = (isSwitch && entry?.at?.()) || [edit.old, edit.new];
  const vias = new Set(reach.uses.map(({ use }) => use.subject.via));
  const isAllWebhooks =
    reach.routes.length <= reach.uses.length || reach.routes.every((route) => route.new?.kind === 'webhook');
  // A search in the whole message may settle what the edit alone left open.
  if (effect && isUndecided({ ...edit, effect: { ...effect, [harmless]: false } })) {
    if (proveEdit(context, { ...edit, effect }, pair.side, reach).counterexample)
      effect = { ...effect, [harmful]: true };
  }
  const proved = { ...edit, effect };
  return {
    ...(isIdleDefault ? { ...edit, details: { required: true } } : edit),
    ...{ old, new: next, effect, anchor },
    subject: { ...subject, via: vias.size === 1 && isAllWebhooks ? [...vias][0] : undefined },
    side: SIDELESS.test(kind) ? undefined : pair.side,
    routes: reach.routes,
    unused: reach.routes.length === 0,
    origin: { pair, edit, otherWays: naming.otherWays },
    evidence: () => proveEdit(context, proved, pair.side, reach),
  };
}
