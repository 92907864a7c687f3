import { pathOf } from '../../diff/groups/paths.js';
import { isName, segmentsOf } from '../../model/paths.js';

/** The first name in an endpoint's path, such as `customers`, or the first word of a webhook's name. */
export function resourceOf(label: string): string | undefined {
  const path = pathOf(label);
  return (path.startsWith('/') ? segmentsOf(path).find(isName) : path)?.replace(/(?<=.)[.:].*/s, '');
}
