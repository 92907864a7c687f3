import { count, listOf, numeral } from '../rules/words.js';
import { groupBy } from '../support/collections.js';
import { type ClientCalls, totalCalls } from '../traffic/clients.js';
import type { DeprecatedUse, EndpointUse, Misfit, UsageSummary } from '../traffic/usage/summary.js';
import { oneLine } from './escape.js';

const SHOWN_CLIENTS = 5;

type Row = [calls: number | undefined, text: string];

/** What `usage` prints for people. */
export function usageReport(summary: UsageSummary): string {
  const { clients, operations, deprecated, neverCalled, misfits } = summary;
  const sections: [string, Row[]][] = [
    ['Clients', clients.map(({ name, calls }) => [calls, name])],
    [
      'Operations',
      operations.map((use) => [use.calls, `${use.endpoint}${lastCallOf(use)}: ${callersOf(use.clients)}`]),
    ],
    ['Deprecated and still in use', deprecated.map(deprecationRow)],
    ['Never called', neverCalled.map((endpoint) => [undefined, endpoint])],
    ['Calls that do not fit the spec', misfitRows(misfits, 'request')],
    ['Responses that do not fit the spec', misfitRows(misfits, 'response')],
  ];
  const width = numeral(summary.calls).length;
  const lineOf = ([calls, text]: Row): string =>
    `  ${calls === undefined ? '' : `${numeral(calls).padStart(width)}  `}${oneLine(text)}`;
  const blocks = sections
    .filter(([, rows]) => rows.length)
    .map(([title, rows]) => [title, ...rows.map(lineOf)].join('\n'));
  return `${[oneLine(headingOf(summary)), ...blocks].join('\n\n')}\n`;
}

/** The summary as a file to commit: the evidence has one line an operation, so that it stays small and diffs by operation. */
export function usageJson({ evidence, ...report }: UsageSummary): string {
  const lines = (entries: string[]): string => entries.map((entry) => `\n      ${entry}`).join(',');
  const senders = lines(evidence.senders.map((sender) => JSON.stringify(sender)));
  const operations = lines(
    Object.entries(evidence.operations).map((entry) => entry.map((part) => JSON.stringify(part)).join(': ')),
  );
  const head = JSON.stringify(report, null, 2).slice(0, -'\n}'.length);
  const doubted = evidence.doubted
    ? `,\n    "doubted": [${lines(evidence.doubted.map((key) => JSON.stringify(key)))}\n    ]`
    : '';
  return `${head},\n  "evidence": {\n    "senders": [${senders}\n    ],\n    "operations": {${operations}\n    }${doubted}\n  }\n}\n`;
}

function headingOf({ spec, from, to, calls, matched, otherHosts, unreadable }: UsageSummary): string {
  const days = from && (from === to ? `, on ${from}` : `, from ${from} to ${to}`);
  return [
    `${[spec.title ?? 'API', spec.version].join(' ').trim()}: ${numeral(matched)} of ${count(calls, 'recorded call')} matched${days ?? ''}.`,
    otherHosts ? ` ${numeral(otherHosts)} went to other hosts.` : '',
    unreadable ? ` ${count(unreadable, 'record')} could not be read.` : '',
  ].join('');
}

function callersOf(clients: ClientCalls[]): string {
  const names = clients.map(({ name, calls }) => (clients.length > 1 ? `${name} (${numeral(calls)})` : name));
  return listOf(names, SHOWN_CLIENTS);
}

function lastCallOf({ lastCall }: EndpointUse): string {
  return lastCall ? `, last on ${lastCall}` : '';
}

function deprecationRow(use: DeprecatedUse): Row {
  const { what, endpoint, sunset, calls, clients } = use;
  const thing = what === 'endpoint' ? endpoint : `${what} of ${endpoint}`;
  return [calls, `${thing}${sunset ? ` (sunset ${sunset})` : ''}${lastCallOf(use)}: ${callersOf(clients)}`];
}

/** One row a cause, with the endpoints that have it. */
function misfitRows(misfits: Misfit[], side: Misfit['side']): Row[] {
  const causes = groupBy(
    misfits.filter((misfit) => misfit.side === side),
    ({ cause }) => cause,
  );
  const rows = [...causes].map(([cause, group]): [number, string] => {
    const endpoints = group.flatMap(({ endpoint }) => endpoint ?? []);
    const callers = [
      ...groupBy(
        group.flatMap(({ clients }) => clients),
        ({ name }) => name,
      ),
    ]
      .map(([name, counts]) => ({ name, calls: totalCalls(counts) }))
      .sort((a, b) => b.calls - a.calls);
    return [
      totalCalls(group),
      `${cause}${endpoints.length ? `, at ${listOf(endpoints, 3)}` : ''}: ${callersOf(callers)}`,
    ];
  });
  return rows.sort(([a], [b]) => b - a);
}
