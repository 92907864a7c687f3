/** A segment that only names the API or its version. */
const VERSION = /^(api|rest|v\d[\w.]*|\d[\d.-]*)$/i;

export function isVariable(segment: string): boolean {
  return segment.startsWith('{');
}

export function isVersion(segment: string): boolean {
  return VERSION.test(segment);
}

/** Whether a segment names a resource or an action. */
export function isName(segment: string): boolean {
  return segment !== '' && !isVariable(segment) && !isVersion(segment);
}

/** Without what some descriptions add to tell two operations of one path apart. */
export function segmentsOf(path: string): string[] {
  return path
    .replace(/[?#].*/s, '')
    .split('/')
    .slice(1);
}

export function shapeOf(path: string): string[] {
  return segmentsOf(path).map((segment) => (isVariable(segment) ? '{}' : segment));
}
