import type { Edge, Pair, SchemaEdit, Use } from '../../compare/schemas/graph/pair.js';
import type { Change } from '../../rules/change.js';
import { alternativesOf, kindsIn } from '../../schema/alternatives.js';
import { Kind, type Kinds } from '../../schema/kinds.js';
import { remember } from '../../support/collections.js';
import type { Json } from '../../support/json.js';
import type { Sender } from '../clients.js';
import { accepts } from '../match/validity.js';
import type { UsageNode } from '../usage/usage-node.js';
import type { BreakingEdit, EditGraph } from './edit-graph.js';
import { judgeExpected, judgeSent, statesType } from './edits.js';
import { atMostExposed, Impact } from './impact.js';

export type ImpactCount = [impact: Impact, calls: number];

const { exposed, breaks } = Impact;

/** Follows a summary's counts for one sender down the pair graph, as `ValueWalk` does a value. */
export class SummaryWalk {
  private readonly way: Edge[] = [];
  private readonly visited = new Map<Pair, Set<UsageNode>>();

  constructor(
    private readonly graph: EditGraph,
    private readonly use: Use,
    private readonly sender: Sender,
    private readonly report: (change: Change, found: ImpactCount) => void,
  ) {}

  visit(pair: Pair, node: UsageNode, isSure: boolean): void {
    const nodes = remember(this.visited, pair, () => new Set());
    if (nodes.size === nodes.add(node).size) return;
    this.exposeBelow(pair, node.unrecorded.of(this.sender));
    if (!node.calls.has(this.sender)) return;
    const foreign = pair.kinds & ~kindsIn(pair.schemas[0]) & ~Kind.null;
    if (this.way.at(-1)?.step.to !== 'self') this.exposeBelow(pair, this.callsWith(node, foreign));
    for (const breaking of this.graph.breakingAt(pair))
      for (const [impact, calls] of this.judge(breaking.edit, pair, node))
        this.mark(breaking, isSure ? impact : atMostExposed(impact), calls);
    for (const edge of this.graph.edgesFrom(pair)) {
      this.way.push(edge);
      this.cross(edge, node, isSure);
      this.way.pop();
    }
  }

  exposeBelow(pair: Pair, calls: number): void {
    for (const breaking of calls ? this.graph.breakingBelow(pair) : []) this.mark(breaking, exposed, calls);
  }

  exposeDefaults(pair: Pair, calls: number): void {
    for (const breaking of calls && pair.side === 'request' ? this.graph.breakingBelow(pair) : [])
      if (breaking.edit.kind === 'default-changed') this.mark(breaking, exposed, calls);
  }

  private cross({ step, parent, child, precondition }: Edge, node: UsageNode, isSure: boolean): void {
    const field = step.to === 'field' ? node.field(step.name) : undefined;
    if (field) {
      this.exposeDefaults(child, node.lacking(field, this.sender));
      this.visit(child, field, isSure);
    } else if (step.to === 'field') this.exposeBelow(child, this.undeclaredIn(parent, node));
    else if (step.to === 'item') this.visit(child, node.item(), isSure && step.index === 0 && step.isRest);
    else if (step.to === 'self') this.visit(child, node, isSure && !precondition);
    else if (step.to !== 'values') this.exposeBelow(child, node.calls.of(this.sender));
    else {
      const isOneMap = alternativesOf(parent.schemas[0]).every((one) => one.all('patternProperties').length === 0);
      this.visit(child, node.other(), isSure && isOneMap);
      this.exposeBelow(child, this.foreignFieldsIn(parent, node, !isOneMap));
    }
  }

  private judge(edit: SchemaEdit, pair: Pair, node: UsageNode): ImpactCount[] {
    const isSent = pair.side === 'request';
    const { kind, field, after, effect } = edit;
    const isTaken = kind === 'field-removed' || kind === 'field-renamed' || (kind === 'became-optional' && !isSent);
    const demanded =
      kind === 'field-renamed'
        ? String(after)
        : kind === 'field-added' || kind === 'became-required'
          ? field
          : undefined;
    const having = isTaken ? this.having(node, field ?? '') : [];
    const isDemanded = isSent && demanded !== undefined && effect?.narrows && edit.details?.required !== false;
    if (isDemanded) return [...having, ...this.lacking(node, demanded, effect.narrows === true)];
    if (isTaken) return having;
    if (isSent && kind === 'default-changed') return [];
    if (isSent && kind === 'extra-fields-changed') return [[exposed, this.undeclaredIn(pair, node)]];
    return this.judgeValues(edit, pair, node);
  }

  private having(node: UsageNode, name: string): ImpactCount[] {
    const field = node.field(name);
    if (!field) return [[exposed, node.calls.of(this.sender)]];
    return [
      [breaks, field.calls.of(this.sender)],
      [exposed, field.unrecorded.of(this.sender)],
    ];
  }

  private lacking(node: UsageNode, name: string, isProven: boolean): ImpactCount[] {
    const field = node.field(name) ?? node.other();
    const unknown = field.unrecorded.of(this.sender) + (field === node.others ? field.calls.of(this.sender) : 0);
    const lacking = node.unrecorded.has(this.sender) ? 0 : node.lacking(field, this.sender);
    return [
      [isProven ? breaks : exposed, lacking],
      [exposed, unknown],
    ];
  }

  /** Declared enum values and null can be judged one by one. Of all other values only the type is known. */
  private judgeValues(edit: SchemaEdit, pair: Pair, node: UsageNode): ImpactCount[] {
    const { sender } = this;
    const isText = pair.carrier !== 'json';
    const judge = (value: Json): Impact =>
      pair.side === 'request' && value !== null && pair.schemas.every((schema) => accepts(schema, value) === false)
        ? exposed
        : (pair.side === 'request' ? judgeSent : judgeExpected)(edit, {
            value,
            pair,
            isText,
            isInexact: false,
            isDecisive: () => true,
          });
    const known = [...node.values].flatMap(([key, { calls, unrecorded }]): ImpactCount[] => {
      const impact =
        calls.has(sender) || unrecorded.has(sender) ? judge(node.names.declared.values.get(key) ?? null) : Impact.clear;
      return [
        [impact, calls.of(sender)],
        [atMostExposed(impact), unrecorded.of(sender)],
      ];
    });
    if (node.kind(Kind.null).has(sender)) known.push([judge(null), node.kind(Kind.null).of(sender)]);
    const rest = this.total([node.unlisted.of(sender), this.callsWith(node, Kind.array | Kind.object)]);
    const summed = [exposed, breaks].map(
      (impact): ImpactCount => [impact, this.total(known.map(([own, calls]) => (own === impact ? calls : 0)))],
    );
    if ((edit.kind !== 'type-changed' && edit.kind !== 'nullable-changed') || isText)
      return [...summed, [exposed, rest]];
    if (pair.side === 'response') return [...summed, [edit.effect?.widens === true ? breaks : exposed, rest]];
    const lost = edit.narrows?.keywords.kinds;
    return [
      ...summed,
      lost === undefined || !statesType(pair.schemas[1])
        ? [exposed, rest]
        : [breaks, this.callsWith(node, lost & ~Kind.null)],
    ];
  }

  private callsWith({ kinds }: UsageNode, wanted: Kinds): number {
    return this.total([...kinds].map(([kind, counter]) => (kind & wanted ? counter.of(this.sender) : 0)));
  }

  /** In a list or a map one call may have several values, and then only the largest count is sure. */
  private total(counts: number[]): number {
    const mayRepeat = this.way.some(({ step }) => step.to === 'item' || step.to === 'values');
    return counts.reduce((total, calls) => (mayRepeat ? Math.max(total, calls) : total + calls), 0);
  }

  /** The calls that may have had a field which the pair's old schema does not declare. */
  private undeclaredIn(pair: Pair, node: UsageNode): number {
    const { calls, unrecorded } = node.other();
    return Math.max(calls.of(this.sender), unrecorded.of(this.sender), this.foreignFieldsIn(pair, node, false));
  }

  /** The calls with a field that this variant does not declare: a node holds the fields of all variants together. */
  private foreignFieldsIn({ schemas: [old] }: Pair, { fields }: UsageNode, isAnyField: boolean): number {
    const isOwn = (name: string): boolean => !isAnyField && alternativesOf(old).every((one) => one.declares(name));
    const counts = [...fields].map(([name, { calls, unrecorded }]) =>
      isOwn(name) ? 0 : calls.of(this.sender) + unrecorded.of(this.sender),
    );
    return Math.max(0, ...counts);
  }

  private mark(breaking: BreakingEdit, impact: Impact, calls: number): void {
    if (calls && impact !== Impact.clear && this.graph.isOnWay(breaking, this.use, this.way))
      this.report(breaking.change, [impact, calls]);
  }
}
