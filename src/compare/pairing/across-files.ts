import type { Api } from '../../model/api.js';
import type { Operation } from '../../model/operation.js';
import type { Dialect } from '../../model/types.js';
import type { Both } from '../../support/both.js';
import { groupBy, split } from '../../support/collections.js';
import { formatPosition, InputError } from '../../support/errors.js';
import { type Match, matchOperations } from '../http/routes.js';

interface ServedAddress {
  operation: Operation;
  /** The method and the whole path. */
  route: string;
  /** Empty where the description names no host. */
  host: string;
}

/** Refuses an endpoint that two files describe, since nothing says which of them is right. */
export function refuseDoubles({ documents, operations }: Api, selects: (operation: Operation) => boolean): void {
  if (documents.length === 1) return;
  for (const addresses of groupBy(operations.filter(selects).flatMap(addressesOf), ({ route }) => route).values()) {
    for (const [index, { operation, host }] of addresses.entries()) {
      const isDouble = (other: ServedAddress): boolean =>
        other.operation.dialect !== operation.dialect && (!host || !other.host || other.host === host);
      const first = addresses.slice(0, index).find(isDouble)?.operation;
      if (!first) continue;
      const [one, other] = [first, operation].map((each) => fileAndLineOf(each, documents));
      throw new InputError(
        `${operation.label} is in both ${one} and ${other}. In a composed API an endpoint stands in one file: remove one, or leave it out with --exclude`,
      );
    }
  }
}

/** Services on hosts of their own may each have a `GET /health`, so those are paired by their hosts first. */
export function matchAcrossFiles(versions: Both<Operation[]>): Match[] {
  const labelOf = ({ method, template }: Operation): string => `${method} ${template.address}`;
  const shared = new Set(
    versions.flatMap((operations) =>
      [...groupBy(operations, labelOf)].flatMap(([label, alike]) =>
        alike.some(({ dialect }) => dialect !== alike[0]?.dialect) ? [label] : [],
      ),
    ),
  );
  const sharing = (operations: Operation[]): Operation[] => operations.filter((one) => shared.has(labelOf(one)));
  const byHost = split(sharing(versions[0]), sharing(versions[1]), (operation) => {
    const [address] = addressesOf(operation);
    return `${address?.host} ${address?.route}`;
  });
  const byFile = split(byHost.removed, byHost.added, (one) => `${one.dialect.root.source.url} ${labelOf(one)}`);
  const pairs = [...byHost.kept, ...byFile.kept];
  const paired = new Set(pairs.flat());
  const rest = (operations: Operation[]): Pick<Api, 'operations'> => ({
    operations: operations.filter((one) => !paired.has(one)),
  });
  return [
    ...matchOperations(rest(versions[0]), rest(versions[1])),
    ...pairs.map(([old, next]) => ({ old, new: next })),
  ];
}

function addressesOf(operation: Operation): ServedAddress[] {
  const { kind, method, template, path } = operation;
  const servers = kind === 'endpoint' && operation.servers.length ? operation.servers : [{ origin: '', base: '' }];
  // Overloads of one path are told apart by a query string.
  const overload = /\?.*/.exec(path)?.[0] ?? '';
  return servers.map(({ origin, base }) => ({
    operation,
    route: `${kind} ${method} ${base}${template.address}${overload}`,
    host: origin.replace(/^.*\/\//, ''),
  }));
}

function fileAndLineOf({ dialect, pathItems }: Operation, documents: readonly Dialect[]): string {
  const { name } = dialect.root.source;
  if (name === undefined) return `description ${documents.indexOf(dialect) + 1}`;
  const { file, line } = pathItems[0]?.location ?? {};
  return file === name ? formatPosition({ file, line }) : name;
}
