import type { Edge, Pair, SchemaEdit, Use } from '../../compare/schemas/graph/pair.js';
import type { Change } from '../../rules/change.js';
import { alternativesOf, kindsIn } from '../../schema/alternatives.js';
import { Kind, type Kinds } from '../../schema/kinds.js';
import { remember } from '../../support/collections.js';
import type { Json } from '../../support/json.js';
import type { Sender } from '../clients.js';
import { accepts } from '../match/validity.js';
import type { Place } from '../usage/place.js';
import type { Alarm, EditGraph } from './edit-graph.js';
import { judgeExpected, judgeSent, statesType } from './edits.js';
import { inDoubt, Level } from './level.js';

export type Finding = [level: Level, calls: number];

const { exposed, breaks } = Level;

/** Follows a summary's counts for one sender down the pair graph, as `ValueWalk` does a value. */
export class PlaceWalk {
  private readonly way: Edge[] = [];
  private readonly visited = new Map<Pair, Set<Place>>();

  constructor(
    private readonly graph: EditGraph,
    private readonly use: Use,
    private readonly sender: Sender,
    private readonly report: (change: Change, finding: Finding) => void,
  ) {}

  visit(pair: Pair, place: Place, isSure: boolean): void {
    const places = remember(this.visited, pair, () => new Set());
    if (places.size === places.add(place).size) return;
    this.exposeBelow(pair, place.unrecorded.of(this.sender));
    if (!place.calls.has(this.sender)) return;
    const foreign = pair.kinds & ~kindsIn(pair.schemas[0]) & ~Kind.null;
    if (this.way.at(-1)?.step.to !== 'self') this.exposeBelow(pair, this.callsWith(place, foreign));
    for (const alarm of this.graph.alarmsAt(pair))
      for (const [level, calls] of this.judge(alarm.edit, pair, place))
        this.mark(alarm, isSure ? level : inDoubt(level), calls);
    for (const edge of this.graph.edgesFrom(pair)) {
      this.way.push(edge);
      this.cross(edge, place, isSure);
      this.way.pop();
    }
  }

  exposeBelow(pair: Pair, calls: number): void {
    for (const alarm of calls ? this.graph.alarmsBelow(pair) : []) this.mark(alarm, exposed, calls);
  }

  exposeDefaults(pair: Pair, calls: number): void {
    for (const alarm of calls && pair.side === 'request' ? this.graph.alarmsBelow(pair) : [])
      if (alarm.edit.kind === 'default-changed') this.mark(alarm, exposed, calls);
  }

  private cross({ step, parent, child, precondition }: Edge, place: Place, isSure: boolean): void {
    const field = step.to === 'field' ? place.field(step.name) : undefined;
    if (field) {
      this.exposeDefaults(child, place.lacking(field, this.sender));
      this.visit(child, field, isSure);
    } else if (step.to === 'field') this.exposeBelow(child, this.undeclaredIn(parent, place));
    else if (step.to === 'item') this.visit(child, place.item(), isSure && step.index === 0 && step.isRest);
    else if (step.to === 'self') this.visit(child, place, isSure && !precondition);
    else if (step.to !== 'values') this.exposeBelow(child, place.calls.of(this.sender));
    else {
      const isOneMap = alternativesOf(parent.schemas[0]).every((one) => one.all('patternProperties').length === 0);
      this.visit(child, place.other(), isSure && isOneMap);
      this.exposeBelow(child, this.foreignFieldsIn(parent, place, !isOneMap));
    }
  }

  private judge(edit: SchemaEdit, pair: Pair, place: Place): Finding[] {
    const isSent = pair.side === 'request';
    const { kind, field, after, effect } = edit;
    const isTaken = kind === 'field-removed' || kind === 'field-renamed' || (kind === 'became-optional' && !isSent);
    const demanded =
      kind === 'field-renamed'
        ? String(after)
        : kind === 'field-added' || kind === 'became-required'
          ? field
          : undefined;
    const having = isTaken ? this.having(place, field ?? '') : [];
    const isDemanded = isSent && demanded !== undefined && effect?.narrows && edit.details?.required !== false;
    if (isDemanded) return [...having, ...this.lacking(place, demanded, effect.narrows === true)];
    if (isTaken) return having;
    if (isSent && kind === 'default-changed') return [];
    if (isSent && kind === 'extra-fields-changed') return [[exposed, this.undeclaredIn(pair, place)]];
    return this.judgeValues(edit, pair, place);
  }

  private having(place: Place, name: string): Finding[] {
    const field = place.field(name);
    if (!field) return [[exposed, place.calls.of(this.sender)]];
    return [
      [breaks, field.calls.of(this.sender)],
      [exposed, field.unrecorded.of(this.sender)],
    ];
  }

  private lacking(place: Place, name: string, isProven: boolean): Finding[] {
    const field = place.field(name) ?? place.other();
    const unknown = field.unrecorded.of(this.sender) + (field === place.others ? field.calls.of(this.sender) : 0);
    const lacking = place.unrecorded.has(this.sender) ? 0 : place.lacking(field, this.sender);
    return [
      [isProven ? breaks : exposed, lacking],
      [exposed, unknown],
    ];
  }

  /** Declared enum values and null can be judged one by one. Of all other values only the type is known. */
  private judgeValues(edit: SchemaEdit, pair: Pair, place: Place): Finding[] {
    const { sender } = this;
    const isText = pair.carrier !== 'json';
    const judge = (value: Json): Level =>
      pair.side === 'request' && value !== null && pair.schemas.every((schema) => accepts(schema, value) === false)
        ? exposed
        : (pair.side === 'request' ? judgeSent : judgeExpected)(edit, {
            value,
            pair,
            isText,
            isInexact: false,
            isDecisive: () => true,
          });
    const known = [...place.values].flatMap(([key, { calls, unrecorded }]): Finding[] => {
      const level =
        calls.has(sender) || unrecorded.has(sender)
          ? judge(place.outline.declared.values.get(key) ?? null)
          : Level.clear;
      return [
        [level, calls.of(sender)],
        [inDoubt(level), unrecorded.of(sender)],
      ];
    });
    if (place.kind(Kind.null).has(sender)) known.push([judge(null), place.kind(Kind.null).of(sender)]);
    const rest = this.total([place.unlisted.of(sender), this.callsWith(place, Kind.array | Kind.object)]);
    const summed = [exposed, breaks].map(
      (level): Finding => [level, this.total(known.map(([own, calls]) => (own === level ? calls : 0)))],
    );
    if (!/^(type|nullable)-changed$/.test(edit.kind) || isText) return [...summed, [exposed, rest]];
    if (pair.side === 'response') return [...summed, [edit.effect?.widens === true ? breaks : exposed, rest]];
    const lost = edit.narrows?.keywords.kinds;
    return [
      ...summed,
      lost === undefined || !statesType(pair.schemas[1])
        ? [exposed, rest]
        : [breaks, this.callsWith(place, lost & ~Kind.null)],
    ];
  }

  private callsWith({ kinds }: Place, wanted: Kinds): number {
    return this.total([...kinds].map(([kind, counter]) => (kind & wanted ? counter.of(this.sender) : 0)));
  }

  /** In a list or a map one call may have several values, and then only the largest count is sure. */
  private total(counts: number[]): number {
    const mayRepeat = this.way.some(({ step }) => step.to === 'item' || step.to === 'values');
    return counts.reduce((total, calls) => (mayRepeat ? Math.max(total, calls) : total + calls), 0);
  }

  /** The calls that may have had a field which the pair's old schema does not declare. */
  private undeclaredIn(pair: Pair, place: Place): number {
    const { calls, unrecorded } = place.other();
    return Math.max(calls.of(this.sender), unrecorded.of(this.sender), this.foreignFieldsIn(pair, place, false));
  }

  /** A place has the fields of all its variants, and a pattern may apply to any field. */
  private foreignFieldsIn({ schemas: [old] }: Pair, { fields }: Place, isAnyField: boolean): number {
    const isOwn = (name: string): boolean => !isAnyField && alternativesOf(old).every((one) => one.declares(name));
    const counts = [...fields].map(([name, { calls, unrecorded }]) =>
      isOwn(name) ? 0 : calls.of(this.sender) + unrecorded.of(this.sender),
    );
    return Math.max(0, ...counts);
  }

  private mark(alarm: Alarm, level: Level, calls: number): void {
    if (calls && level !== Level.clear && this.graph.isOnWay(alarm, this.use, this.way))
      this.report(alarm.change, [level, calls]);
  }
}
