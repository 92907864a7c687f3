import type { PassedOver, Referable } from '../../model/types.js';
import { type Both, both } from '../../support/both.js';
import type { Scope } from '../scope.js';
import type { Subject } from '../subject.js';

/** Whether either is behind a reference that leads nowhere. One that is mended cannot be compared with what it was. */
export function isUnreadable(
  scope: Scope,
  subject: Subject,
  parts: Both<Pick<Referable, 'at'>>,
  what: string,
): boolean {
  const [old, next] = both(parts, ({ at }) => ({ written: at, at }));
  if (old.at.brokenReference && !next.at.brokenReference) {
    const details = { undecided: `its reference "${old.at.brokenReference}" led nowhere in the old version` };
    scope.report(subject, { kind: 'not-compared', after: what, details, old: old.at, new: next.at });
  }
  return scope.isUnreadable(subject, [old, next]);
}

/** Tells of what the new version writes that cannot be read, unless the old version wrote the same. */
export function reportPassedOver(scope: Scope, subject: Subject, [old, next]: Both<PassedOver[]>): void {
  for (const { at, what, why } of next) {
    if (!old.some((before) => scope.context.same(before.at, at)))
      scope.report(subject, { kind: 'not-compared', after: what, details: { undecided: why }, new: at });
  }
}
