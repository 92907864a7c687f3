import type { Change } from '../../rules/change.js';
import { count, listOf, numeral } from '../../rules/words.js';

const MAX_NAMED_CLIENTS = 3;

/** What the traffic shows of a change, in one line. Client names are untrusted text, which each format must escape. */
export function usageOf({ usage }: Pick<Change, 'usage'>): string | undefined {
  if (!usage) return undefined;
  const { verdict, calls, clients } = usage;
  if (verdict === 'unused') return 'Unused: no recorded call is touched by it';
  if (calls === 0) return 'Exposed: the recorded traffic cannot show who uses it';
  const names = clients.map((client) => `${client.name} (${numeral(client.calls)})`);
  const from =
    clients.length === 1
      ? `, all from ${clients[0]?.name}`
      : clients.length
        ? `, from ${listOf(names, MAX_NAMED_CLIENTS)}`
        : '';
  return `${verdict === 'breaks' ? 'Breaks' : 'Exposed'}: ${count(calls, 'recorded call')}${from}`;
}
