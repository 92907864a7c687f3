import type { Edge, Pair, Use } from '../../compare/schemas/graph/pair.js';
import type { Change } from '../../rules/change.js';
import { kindsIn } from '../../schema/alternatives.js';
import { discriminatorIn, propertyOf } from '../../schema/discriminator.js';
import { Kind, kindOf } from '../../schema/kinds.js';
import { conjuncts, NEVER, schemaOf } from '../../schema/schema.js';
import { remember } from '../../support/collections.js';
import { isObject, type Json, type JsonObject, member } from '../../support/json.js';
import { holdsRedaction, isRedacted } from '../call.js';
import { ABSENT, type Part, type Reading, UNKNOWN } from '../match/exchange.js';
import { valueFor } from '../match/parameters.js';
import { accepts, hasTags, isScalar } from '../match/validity.js';
import type { Alarm, EditGraph } from './edit-graph.js';
import { judgeExpected, judgeSent, reread, type Sighting, statesType } from './edits.js';
import { inDoubt, Level } from './level.js';

/** Follows one recorded body or parameter down the pair graph, and marks each alarm that it comes to. */
export class ValueWalk {
  private readonly isSent: boolean;
  private readonly way: Edge[] = [];
  private visited?: Map<Pair, Set<Json>>;
  private part?: Part;
  private hasRedaction = false;
  /** The unions on the way. A rival is another variant of the same type, which may take what one no longer does. */
  private readonly unions: { pair: Pair; value: Json; hasRivals: boolean; isRefused?: boolean }[] = [];
  /** Whether a validator of the new version refuses the whole. */
  private isRefused = false;
  /** How often an edit was found to refuse a part. */
  private causes = 0;

  constructor(
    private readonly graph: EditGraph,
    private readonly use: Use,
    private readonly root: Pair,
    private readonly report: (change: Change, level: Level) => void,
  ) {
    this.isSent = root.side === 'request';
  }

  follow(reading: Reading): void {
    const { root } = this;
    if (reading === UNKNOWN) this.exposeBelow(root);
    else if (reading === ABSENT) this.exposeDefaults(root);
    else {
      this.part = reading;
      this.hasRedaction = holdsRedaction(reading.value);
      const [old, next] = root.schemas;
      this.isRefused = this.isSent && !accepts(next, valueFor(reading, next), true);
      this.visit(root, valueFor(reading, old), true);
    }
  }

  private visit(pair: Pair, value: Json, isSure: boolean): void {
    if (!isScalar(value) && !this.isFirstVisit(pair, value)) return;
    const { isText, isInexact } = this.part as Part;
    const sighting = { value, pair, isText, isInexact, isDecisive: () => this.isDecisive() };
    // Nothing can be said of a value that was blanked out, or that neither version takes.
    if (
      (this.hasRedaction && isRedacted(value)) ||
      (this.isForeign(pair, value) && !accepts(pair.schemas[1], reread(sighting)))
    ) {
      this.exposeBelow(pair);
      return;
    }
    const { causes } = this;
    for (const alarm of this.graph.alarmsAt(pair)) {
      // Redaction leaves the names of fields, so only an edit to a field can still be judged.
      const isHidden = alarm.edit.field === undefined && this.hasRedaction && holdsRedaction(value);
      const level = isHidden ? Level.exposed : (this.isSent ? judgeSent : judgeExpected)(alarm.edit, sighting);
      this.mark(alarm, isSure ? level : inDoubt(level));
    }
    for (const edge of this.graph.edgesFrom(pair)) {
      // A union may include itself, and a scalar is not among the visited.
      if (
        isScalar(value) &&
        this.way.slice(this.way.findLastIndex(({ step }) => step.to !== 'self') + 1).includes(edge)
      )
        continue;
      this.way.push(edge);
      this.cross(edge, value, isSure);
      this.way.pop();
    }
    // If the new version refuses a part and no one edit says why, none in that part is cleared.
    if (this.isRefused && this.causes === causes && isLost(sighting)) this.exposeBelow(pair);
  }

  private cross(edge: Edge, value: Json, isSure: boolean): void {
    const { step, child } = edge;
    switch (step.to) {
      case 'field': {
        const inner = isObject(value) ? member(value, step.name) : undefined;
        if (inner !== undefined) this.visit(child, inner, isSure);
        else if (isObject(value)) this.exposeDefaults(child);
        return;
      }
      case 'item':
        if (!Array.isArray(value)) return;
        for (const item of value.slice(step.index, step.isRest ? undefined : step.index + 1))
          this.visit(child, item, isSure);
        return;
      case 'values': {
        const spared = schemaOf(step.selector(NEVER));
        for (const [name, inner] of isObject(value) ? Object.entries(value) : [])
          if (!accepts(spared, { [name]: null })) this.visit(child, inner, isSure);
        return;
      }
      case 'self': {
        const belongs = this.belongs(edge, value);
        if (belongs === false) return;
        this.unions.push({ pair: edge.parent, value, hasRivals: Boolean(edge.precondition?.('narrows')) });
        this.visit(child, value, isSure && belongs === true);
        this.unions.pop();
        return;
      }
      default:
        // A subtype describes the same object. A moved value, or JSON in a string, has no one place in both versions.
        if (step.to === 'related' && isObject(value)) this.visitSubtype(edge, value, isSure);
        else this.exposeBelow(child);
    }
  }

  /** Only a subtype with a tag of its own shows whether an object is of it. */
  private visitSubtype({ parent, child }: Edge, value: JsonObject, isSure: boolean): void {
    const name = propertyOf(discriminatorIn(parent.schemas[0])) ?? '';
    const tag = member(value, name);
    const isOwn =
      tag === undefined || isRedacted(tag) ? undefined : hasTags(conjuncts(child.schemas[0]), { [name]: tag });
    if (isOwn !== false) this.visit(child, value, isSure && isOwn === true);
  }

  /** Whether a value is of the variant that an edge leads to. Nothing if it may be. */
  private belongs({ child, parent, parentSchemas: [variant], precondition }: Edge, value: Json): boolean | undefined {
    const isWrapper = variant === parent.schemas[0];
    if (!isWrapper && (value === null || !(kindOf(value) & child.kinds & kindsIn(child.schemas[0])))) return false;
    if (!precondition) return true;
    if (this.hasRedaction && holdsRedaction(value)) return hasTags(conjuncts(variant), withoutRedacted(value));
    if (accepts(variant, value)) return true;
    const isTagged = hasTags(conjuncts(variant), value);
    // A pact's value is seldom whole, so its tag is all there is to go by.
    if (isTagged !== undefined) return isTagged && this.isSent ? undefined : isTagged;
    return this.isSent && accepts(parent.schemas[0], value) ? false : undefined;
  }

  private isForeign({ schemas: [old] }: Pair, value: Json): boolean {
    return isScalar(value)
      ? accepts(old, value) === false && value !== null
      : !(kindsIn(old) & kindOf(value) & (Kind.array | Kind.object));
  }

  private isDecisive(): boolean {
    const { isText } = this.part as Part;
    return this.unions.every((union) => {
      const [, next] = union.pair.schemas;
      if (this.isSent && !statesType(next, kindOf(union.value))) return false;
      if (!union.hasRivals) return true;
      union.isRefused ??= accepts(next, reread({ ...union, isText })) === false;
      return this.isSent && union.isRefused;
    });
  }

  private isFirstVisit(pair: Pair, value: Json): boolean {
    this.visited ??= new Map();
    const values = remember(this.visited, pair, () => new Set());
    return values.size < values.add(value).size;
  }

  private exposeBelow(pair: Pair): void {
    for (const alarm of this.graph.alarmsBelow(pair)) this.mark(alarm, Level.exposed);
  }

  private exposeDefaults(pair: Pair): void {
    for (const alarm of this.isSent ? this.graph.alarmsBelow(pair) : [])
      if (alarm.edit.kind === 'default-changed') this.mark(alarm, Level.exposed);
  }

  private mark(alarm: Alarm, level: Level): void {
    if (level === Level.clear || !this.graph.isOnWay(alarm, this.use, this.way)) return;
    // A removed field is used, whether or not it is refused.
    if (level === Level.breaks && alarm.edit.effect?.narrows !== false) this.causes++;
    this.report(alarm.change, level);
  }
}

function withoutRedacted(value: Json): Json {
  return isObject(value) ? Object.fromEntries(Object.entries(value).filter(([, inner]) => !isRedacted(inner))) : value;
}

function isLost(sighting: Sighting): boolean {
  const { value, pair } = sighting;
  const [old, next] = pair.schemas;
  const renewed = reread(sighting);
  if (accepts(next, renewed, true)) return false;
  return accepts(old, value, true) !== false || (!accepts(next, renewed) && accepts(old, value) !== false);
}
