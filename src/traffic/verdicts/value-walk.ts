import type { Edge, Pair, Use } from '../../compare/schemas/graph/pair.js';
import type { Change } from '../../rules/change.js';
import { kindsIn } from '../../schema/alternatives.js';
import { discriminatorIn, propertyOf } from '../../schema/discriminator.js';
import { Kind, kindOf } from '../../schema/kinds.js';
import { conjuncts, NEVER, schemaOf } from '../../schema/schema.js';
import { remember } from '../../support/collections.js';
import { isObject, type Json, type JsonObject, member } from '../../support/json.js';
import { holdsRedaction, isRedacted } from '../call.js';
import { ABSENT, type Reading, type SentValue, UNKNOWN } from '../match/matched-call.js';
import { valueFor } from '../match/parameters.js';
import { accepts, hasTags, isScalar } from '../match/validity.js';
import type { BreakingEdit, EditGraph } from './edit-graph.js';
import { judgeExpected, judgeSent, type RecordedValue, reread, statesType } from './edits.js';
import { atMostExposed, Impact } from './impact.js';

/** Follows one recorded body or parameter down the pair graph, and judges each breaking edit that it reaches. */
export class ValueWalk {
  private readonly isSent: boolean;
  private readonly way: Edge[] = [];
  private visited?: Map<Pair, Set<Json>>;
  private part?: SentValue;
  private hasRedaction = false;
  /** The unions above the value. With `hasOverlap`, another variant may accept what the edited one now refuses. */
  private readonly unions: { pair: Pair; value: Json; hasOverlap: boolean; isRefused?: boolean }[] = [];
  /** Whether a validator of the new version refuses the whole. */
  private isRefused = false;
  /** How often an edit was found to refuse a part. */
  private causes = 0;

  constructor(
    private readonly graph: EditGraph,
    private readonly use: Use,
    private readonly root: Pair,
    private readonly report: (change: Change, impact: Impact) => void,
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
    const { isText, isInexact } = this.part as SentValue;
    const recorded = { value, pair, isText, isInexact, isDecisive: () => this.isDecisive() };
    // Nothing can be said of a value that was blanked out, or that neither version takes.
    if (
      (this.hasRedaction && isRedacted(value)) ||
      (this.fitsNoOldType(pair, value) && !accepts(pair.schemas[1], reread(recorded)))
    ) {
      this.exposeBelow(pair);
      return;
    }
    const { causes } = this;
    for (const breaking of this.graph.breakingAt(pair)) {
      // Redaction leaves the names of fields, so only an edit to a field can still be judged.
      const isHidden = breaking.edit.field === undefined && this.hasRedaction && holdsRedaction(value);
      const impact = isHidden ? Impact.exposed : (this.isSent ? judgeSent : judgeExpected)(breaking.edit, recorded);
      this.mark(breaking, isSure ? impact : atMostExposed(impact));
    }
    for (const edge of this.graph.edgesFrom(pair)) {
      // A union may include itself, and `visited` does not track scalars.
      if (
        isScalar(value) &&
        this.way.slice(this.way.findLastIndex(({ step }) => step.to !== 'self') + 1).includes(edge)
      )
        continue;
      this.way.push(edge);
      this.cross(edge, value, isSure);
      this.way.pop();
    }
    // The new version refuses this value and no single edit explains it, so no edit inside it is cleared.
    if (this.isRefused && this.causes === causes && isNewlyRefused(recorded)) this.exposeBelow(pair);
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
        const otherFields = schemaOf(step.selector(NEVER));
        for (const [name, inner] of isObject(value) ? Object.entries(value) : [])
          if (!accepts(otherFields, { [name]: null })) this.visit(child, inner, isSure);
        return;
      }
      case 'self': {
        const belongs = this.belongs(edge, value);
        if (belongs === false) return;
        this.unions.push({ pair: edge.parent, value, hasOverlap: Boolean(edge.precondition?.('narrows')) });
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

  private fitsNoOldType({ schemas: [old] }: Pair, value: Json): boolean {
    return isScalar(value)
      ? accepts(old, value) === false && value !== null
      : !(kindsIn(old) & kindOf(value) & (Kind.array | Kind.object));
  }

  private isDecisive(): boolean {
    const { isText } = this.part as SentValue;
    return this.unions.every((union) => {
      const [, next] = union.pair.schemas;
      if (this.isSent && !statesType(next, kindOf(union.value))) return false;
      if (!union.hasOverlap) return true;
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
    for (const breaking of this.graph.breakingBelow(pair)) this.mark(breaking, Impact.exposed);
  }

  private exposeDefaults(pair: Pair): void {
    for (const breaking of this.isSent ? this.graph.breakingBelow(pair) : [])
      if (breaking.edit.kind === 'default-changed') this.mark(breaking, Impact.exposed);
  }

  private mark(breaking: BreakingEdit, impact: Impact): void {
    if (impact === Impact.clear || !this.graph.isOnWay(breaking, this.use, this.way)) return;
    // Sending a removed field breaks even where the new schema accepts it, so that explains no refusal.
    if (impact === Impact.breaks && breaking.edit.effect?.narrows !== false) this.causes++;
    this.report(breaking.change, impact);
  }
}

function withoutRedacted(value: Json): Json {
  return isObject(value) ? Object.fromEntries(Object.entries(value).filter(([, inner]) => !isRedacted(inner))) : value;
}

function isNewlyRefused(recorded: RecordedValue): boolean {
  const { value, pair } = recorded;
  const [old, next] = pair.schemas;
  const renewed = reread(recorded);
  if (accepts(next, renewed, true)) return false;
  return accepts(old, value, true) !== false || (!accepts(next, renewed) && accepts(old, value) !== false);
}
