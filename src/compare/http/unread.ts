import type { Part } from '../../load/gaps.js';
import type { PassedOver, Referable } from '../../model/types.js';
import { type Both, both } from '../../support/both.js';
import { notCompared } from '../change-id.js';
import type { Scope } from '../scope.js';
import type { Subject } from '../subject.js';

/** Whether either version is behind a broken reference. Reports one that newly broke, or that was mended. */
export function isUnreadable(scope: Scope, subject: Subject, parts: Both<Pick<Referable, 'at'>>, part: Part): boolean {
  const [old, next] = both(parts, ({ at }) => at);
  const [before, after] = [old.brokenReference, next.brokenReference];
  if (after && before !== after) scope.report(subject, { kind: 'reference-broken', after, new: next });
  const why = `its reference "${before}" led nowhere in the old version`;
  if (before && !after) scope.report(subject, { ...notCompared(part, why), old, new: next });
  return before !== undefined || after !== undefined;
}

/** Reports the parts of the new version that cannot be read, unless the old version had them too. */
export function reportPassedOver(scope: Scope, subject: Subject, [old, next]: Both<PassedOver[]>): void {
  for (const { at, part, why } of next) {
    if (!old.some((before) => scope.context.same(before.at, at)))
      scope.report(subject, { ...notCompared(part, why), new: at });
  }
}
