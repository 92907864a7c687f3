import type { Fact } from '../../compare/fact.js';
import type { Operation } from '../../model/operation.js';
import { isUnderPrefix } from '../../model/paths.js';
import type { Server } from '../../model/types.js';
import type { Call } from '../call.js';
import { hostnameOf } from '../match/hosts.js';
import type { MatchedCall } from '../match/matched-call.js';
import { Impact } from './impact.js';

/** A path without the old prefix was rewritten by a gateway, which may or may not follow the change. */
export function judgeBasePath({ call }: MatchedCall, { before, details }: Fact): Impact {
  return isUnderPrefix(call.path, before === '/' ? '' : String(before)) && !details?.unstated
    ? Impact.breaks
    : Impact.exposed;
}

export function judgeServer({ call, operation }: MatchedCall, next: Operation): Impact {
  if (!call.host || !next.servers.length) return Impact.exposed;
  const [before, after] = [operation, next].map(({ servers }) => servers.filter((server) => isAt(call, server))) as [
    Server[],
    Server[],
  ];
  if (before.length === 0) return Impact.exposed;
  if (before.every(({ origin, base }) => after.some((server) => server.origin === origin && server.base === base)))
    return Impact.clear;
  return after.length === 0 && (call.scheme || before.every(({ origin }) => !sharesHost(origin, next)))
    ? Impact.breaks
    : Impact.exposed;
}

function isAt({ scheme, host = '', path }: Call, { origin, base }: Server): boolean {
  const [, declared, authority] =
    /^(?:(\w+):)?(?:\/\/)?(.*)$/.exec(origin.includes('//') ? origin : `//${origin}`) ?? [];
  return (
    authority === host.replace(/:(80|443)$/, '') &&
    (!scheme || !declared || scheme === declared) &&
    isUnderPrefix(path, base)
  );
}

function sharesHost(origin: string, { servers }: Operation): boolean {
  return servers.some((server) => hostnameOf(server.origin) === hostnameOf(origin));
}
