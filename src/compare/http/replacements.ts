import type { Operation } from '../../model/operation.js';
import { isVersion, segmentsOf } from '../../model/paths.js';
import { groupBy, remember, sole } from '../../support/collections.js';
import { pointedTo, sentencesOf } from '../evidence/pointers.js';
import type { Details } from '../subject.js';
import { isEndpoint } from './routes.js';

export type EndpointSuccessor = Pick<Details<never>, 'replacement' | 'guess'>;

/** Finds the endpoint to use in place of one that is gone or deprecated. */
export class Replacements {
  /** By each way that a description may name it. */
  private readonly byName = new Map<string, Operation[]>();
  private readonly byAddress: Map<string, Operation[]>;
  private readonly addedBySummary: Map<string | undefined, Operation[]>;

  constructor(all: readonly Operation[], added: ReadonlySet<Operation | undefined>) {
    const current = all.filter((one) => isEndpoint(one) && !one.at.flag('deprecated'));
    for (const operation of current) {
      for (const name of new Set(waysToName(operation))) remember(this.byName, name, () => []).push(operation);
    }
    this.byAddress = groupBy(current, unversioned);
    this.addedBySummary = groupBy(
      current.filter((operation) => added.has(operation)),
      writtenSummary,
    );
  }

  /** The author's word and a later version are evidence. The same summary is only a guess. */
  of(operation: Operation): EndpointSuccessor {
    const later = this.byAddress.get(unversioned(operation))?.filter((other) => isLater(other, operation));
    const [named, inLaterVersion, guess] = [this.named(operation), later ?? [], this.withSameSummary(operation)].map(
      (all) => sole(all.filter((other) => other.label !== operation.label))?.label,
    );
    const replacement = named ?? inLaterVersion;
    return replacement ? { replacement } : { guess };
  }

  /** The endpoints that its summary or description says to use. A path without a method means the same method. */
  private named({ at, method }: Operation): Operation[] {
    const sentences = [...sentencesOf(at.text('summary')), ...sentencesOf(at.text('description'))];
    const name = pointedTo(sentences, [...this.byName.keys()]) ?? '';
    const all = this.byName.get(name) ?? [];
    return name.startsWith('/') ? all.filter((other) => other.method === method) : all;
  }

  /** The new endpoints with the same summary, unless it is a common one such as "Get by id". */
  private withSameSummary(operation: Operation): Operation[] {
    const summary = writtenSummary(operation);
    const withSameSummary = summary?.includes(' ') ? (this.addedBySummary.get(summary) ?? []) : [];
    const items = withSameSummary.length ? (operation.pathItems[0]?.parent?.members() ?? []) : [];
    const sharing = items.flatMap((item) => item.resolve().members()).filter((at) => at.text('summary') === summary);
    return sharing.length > 1 ? [] : withSameSummary;
  }
}

function writtenSummary({ at }: Operation): string | undefined {
  return at.text('summary');
}

/** A single word would match prose by chance, so an id counts only if it looks like code: `listPots`, `list_pots`. */
function waysToName(operation: Operation): string[] {
  const { label, path, id = '', servers } = operation;
  const summary = writtenSummary(operation) ?? '';
  const base = servers[0]?.base ?? '';
  const addresses = [label, path, `${operation.method} ${base}${path}`, base + path];
  return [...addresses, ...(/.[A-Z_./-]/.test(id) ? [id] : []), ...(summary.includes(' ') ? [summary] : [])];
}

/** The path without its version, wherever that stands: `/farm/crates` for `/farm/v1/crates`. */
function unversioned({ method, template }: Operation): string {
  return `${method} ${segmentsOf(template.address).filter((segment) => !isVersion(segment))}`;
}

/** Whether a path is in a later version than another: `/v2` after `/v1`, `/v1` after `/v1beta1` and after none. */
function isLater(operation: Operation, than: Operation): boolean {
  const [own, other] = [operation, than].map((one) => {
    const [, number = '', stage = '', round = '0'] =
      /(\d[\d.-]*)([a-z]*)(\d*)/i.exec(segmentsOf(one.template.address).filter(isVersion).join('/')) ?? [];
    const numbers = number.split(/[.-]/).map((part) => part.padStart(8, '0'));
    return `${numbers.join('.')} ${stage || '~'} ${round.padStart(8, '0')}`;
  }) as [string, string];
  return own > other;
}
