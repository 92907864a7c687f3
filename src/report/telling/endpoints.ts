import { plainSentences } from '../../compare/wire/about.js';
import { pathOf, readdressed, rewriteOf } from '../../diff/groups/paths.js';
import { isName, segmentsOf, shapeOf } from '../../model/paths.js';
import { ruleNamed } from '../../rules/catalogue.js';
import { type Change, endpointsAmong, isRule } from '../../rules/change.js';
import { bare, code, fromProse, joined, type Line, say } from '../../rules/text.js';
import { predicateOf } from '../../rules/wording.js';
import { capitalise, count, shorten } from '../../rules/words.js';
import { commonTo, groupBy, unique } from '../../support/collections.js';
import type { KnownEndpoints } from './places.js';
import type { Telling } from './telling.js';

const MAX_SUMMARISED = 5;
const MAX_ROOTS = 3;
const MAX_SUMMARY_CHARS = 160;

export function isAboutEndpoint(change: Change): boolean {
  const { kind, via } = change.subject;
  const isWhole = ruleNamed(change.rule)?.groupsBy === 'endpoint family' || isRule(change, 'endpoint-moved');
  return kind === 'endpoint' && via !== 'callback' && isWhole;
}

/** What leads an entry about one endpoint or webhook. */
export function headOf(label: string, api: KnownEndpoints): Line {
  return [{ strong: api.endpoints[label]?.webhook ? `Webhook ${pathOf(label)}` : label }, ' — '];
}

/** Endpoints or webhooks that came, went, moved or were deprecated. Only a family is counted, under its paths. */
export function tellEndpoints(changes: readonly Change[], api: KnownEndpoints, isFamily = true): Telling {
  const first = changes.find((change) => isRule(change, 'endpoint-removed')) ?? (changes[0] as Change);
  const moves = [
    ...changes.flatMap((change) => (isRule(change, 'endpoint-moved') ? [[change.before, change.after]] : [])),
    ...readdressed(changes).map((pair) => pair.map(({ endpoints: [label = ''] }) => label)),
  ] as [string, string][];
  if (moves.length > 1) return tellMoves(moves);
  const members = changes.filter(({ rule }) => rule === first.rule);
  const labels = endpointsAmong(members);
  const [label = ''] = labels;
  const noun = api.endpoints[label]?.webhook ? 'webhook' : 'endpoint';
  const { line, remark: sunset = [] } = predicateOf(first, { many: labels.length > 1 });
  if (labels.length === 1) {
    const remark = remarkOn(first, label, api, first.type === 'removed' ? moves[0]?.[1] : undefined);
    const head: Line = noun === 'webhook' ? [{ strong: pathOf(label) }, ' — '] : headOf(label, api);
    return { text: say`${head}${capitalise(noun)} ${line}${sunset}${remark}`, details: [] };
  }
  const reason = commonTo(members, ({ about }) => about);
  // In a large new family, the summary of `GET /pots/{id}` says enough of its `PUT` and `DELETE`.
  const isLarge = isFamily && labels.length > MAX_SUMMARISED;
  const named = ({ endpoints: [one = ''] }: Change): Line => [noun === 'webhook' ? code(pathOf(one)) : bare(one)];
  const lineOn = (alike: Change[]): Line => {
    const [change, ...others] = alike as [Change, ...Change[]];
    // Each member of a large family tends to carry the same notice in slightly other words.
    const isQuoted = !reason && (!isLarge || change === members.find(({ about }) => about));
    const remark = remarkOn(isQuoted ? change : { ...change, about: undefined }, change.endpoints[0] ?? '', api);
    return say`${named(change)}${remark}${others.length ? say` (also ${joined(others.map(named))})` : []}`;
  };
  const roots = noun === 'webhook' || !isFamily ? [] : rootsOf(labels.map(pathOf)).map((root) => [code(root)]);
  const under: Line = roots.length && roots.length <= MAX_ROOTS ? [' under ', ...joined(roots)] : [];
  return {
    text: say`${under.length ? count(labels.length, noun) : `${capitalise(noun)}s`} ${line}${under}${sunset}${reason ? say`: ${fromProse(reason)}` : []}`,
    details: [
      ...groupBy(members, (change) => (isLarge && change.type === 'added' ? change.path : change)).values(),
    ].map(lineOn),
  };
}

function remarkOn({ type, details, about }: Change, label: string, api: KnownEndpoints, successor?: string): Line {
  const replacement = details?.replacement ?? successor;
  const [summary] = type === 'added' ? plainSentences(api.endpoints[label]?.summary) : [];
  const said = about ?? (summary && shorten(summary, MAX_SUMMARY_CHARS));
  const isSaid = replacement === undefined || said?.includes(pathOf(replacement));
  const guessed = details?.guess && !replacement ? say`; ${bare(details.guess)} is new, and may replace it` : [];
  return say`${isSaid ? guessed : say`; use ${bare(replacement)} instead`}${said ? say`: ${fromProse(said)}` : []}`;
}

function tellMoves(moves: [string, string][]): Telling {
  const rewrites = moves.map((move) => rewriteOf(...move));
  const [rewrite] = unique(rewrites.map((one) => JSON.stringify(one))).length === 1 ? rewrites : [];
  const how = (): Line => {
    if (!rewrite) return ['moved'];
    if ('slash' in rewrite) return [`moved to paths ${rewrite.slash ? 'with' : 'without'} a trailing slash`];
    if (!rewrite.from) return ['moved under ', code(rewrite.to)];
    return rewrite.to
      ? ['moved from ', code(rewrite.from), ' to ', code(rewrite.to)]
      : ['moved out of ', code(rewrite.from)];
  };
  return {
    text: [`${count(moves.length, 'endpoint')} `, ...how()],
    details: moves.map(([before, after]) => [bare(before), ' → ', bare(after)]),
  };
}

/** The longest prefixes that the paths lie under, each ending in a name. */
function rootsOf(paths: string[], depth = 0): string[] {
  const [first = ''] = paths;
  const branches = [...groupBy(paths, (path) => shapeOf(path)[depth])];
  if (branches.length === 1 && branches[0]?.[0] !== undefined) return rootsOf(paths, depth + 1);
  const shared = segmentsOf(first).slice(0, depth);
  const root = shared.slice(0, shared.findLastIndex(isName) + 1);
  const isWhole = paths.some((path) =>
    shapeOf(path)
      .slice(root.length)
      .every((segment) => !isName(segment)),
  );
  // Below a bare scope such as `/orgs/{org}`, the branches say more than what they have in common.
  if (root.length && (isWhole || root.filter(isName).length > 1)) return [`/${root.join('/')}`];
  return branches.flatMap(([segment, branch]) => (segment === undefined ? [] : rootsOf(branch, depth + 1)));
}
