import type { Operation } from '../../model/operation.js';
import { groupBy, remember } from '../../support/collections.js';
import { isEndpoint, versionPrefix } from './routes.js';

/** Finds the endpoint that evidently takes the place of one that is gone or deprecated. */
export class Replacements {
  private readonly byPath: Map<string, Operation[]>;
  private readonly byTrait: Map<string, Operation[]>;

  constructor(all: readonly Operation[], added: ReadonlySet<Operation | undefined>) {
    const current = (operations: readonly Operation[]): Operation[] =>
      operations.filter((one) => isEndpoint(one) && !one.at.flag('deprecated'));
    this.byPath = groupBy(current(all), (operation) => operation.path);
    this.byTrait = new Map();
    for (const operation of current(all)) {
      for (const trait of traitsOf(operation, added.has(operation)))
        remember(this.byTrait, trait, () => []).push(operation);
    }
  }

  of(operation: Operation): string | undefined {
    const text = `${operation.at.text('summary') ?? ''} ${operation.at.text('description') ?? ''}`;
    const [, method = operation.method, path = ''] =
      /\b(?:[Uu]se|in favou?r of|[Rr]eplaced by|[Mm]igrate to)\s+(?:the\s+)?[`"']?(?:([A-Z]+)\s+)?(\/[^\s`"',)]*[^\s`"',).])/.exec(
        text,
      ) ?? [];
    const named = this.byPath.get(path)?.filter((other) => other.method === method) ?? [];
    const candidates = [named, ...traitsOf(operation, true).map((trait) => this.byTrait.get(trait) ?? [])];
    return candidates
      .map((all) => all.filter((other) => other.label !== operation.label))
      .find((all) => all.length === 1)?.[0]?.label;
  }
}

/** A shared summary counts only for an endpoint that is new: old ones may share it by chance. */
function traitsOf(operation: Operation, withSummary: boolean): string[] {
  const summary = withSummary ? operation.at.text('summary') : undefined;
  const unversioned = `${operation.method} ${operation.template.shape.slice(versionPrefix(operation).length)}`;
  return summary ? [unversioned, `summary ${summary}`] : [unversioned];
}
