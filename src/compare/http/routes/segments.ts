import type { Operation } from '../../../model/operation.js';
import { literally, parseTemplate, type Template, withBraces } from '../../../model/template.js';
import type { ServerVariable } from '../../../model/types.js';
import { matches } from '../../../schema/patterns/pattern.js';
import { type Both, both } from '../../../support/both.js';
import { unlessUndecided } from '../../../support/deadline.js';

/** A variable of a URL's path, whether the endpoint's path has it or its server's URL. */
export interface Slot {
  name: string;
  pattern?: string;
  variable?: ServerVariable;
}

/** What stands between two slashes. */
export interface Segment {
  /** With each variable as `{}`. */
  text: string;
  slots: Slot[];
}

export function slotsOf({ names, patterns }: Template): Slot[] {
  return names.map((name, index) => ({ name, pattern: patterns[index] }));
}

export function segmentsOf(template: Template): Segment[] {
  const slots = slotsOf(template);
  const texts = template.address.split('/').slice(1);
  return texts.map((text) => ({ text, slots: slots.splice(0, text.split('{}').length - 1) }));
}

/** The template with every `:name` taken for a variable, for when the other version shows that it is one. */
export function looseTemplate({ template }: Operation): Template {
  if (!/[:<]/.test(template.address)) return template;
  const { literals, names } = template;
  return parseTemplate(
    literals.map((text, index) => withBraces(text) + (index < names.length ? `{${names[index]}}` : '')).join(''),
  );
}

/** The values that a segment's variables take in a segment of plain text, if the two fit. */
export function valuesIn(pattern: string, plain: string): string[] | undefined {
  if (pattern === '{}') return plain ? [plain] : undefined;
  const source = `^${pattern.split('{}').map(literally).join('(.+?)')}$`;
  // The bounded match goes first, since a regular expression that fails may take very long to.
  return unlessUndecided(() => matches(source, plain), false) ? new RegExp(source).exec(plain)?.slice(1) : undefined;
}

/** Whether two segments can be the same text. */
export function fit(a: string, b: string): boolean {
  const [pattern, plain] = a.includes('{}') ? [a, b] : [b, a];
  return a === b || (pattern.includes('{}') && !plain.includes('{}') && valuesIn(pattern, plain) !== undefined);
}

/** The variables that stand at one place in both URLs, if the URLs fit each other. They are lined up from the end. */
export function alignedSlots(operations: Both<Operation>): Both<Slot>[] | undefined {
  const paths = both(operations, (operation) => segmentsOf(looseTemplate(operation)));
  const length = Math.max(paths[0].length, paths[1].length);
  const [old, next] = both([0, 1] as const, (index) =>
    [...baseSegments(operations[index]), ...paths[index]].slice(-length),
  );
  if (old.length !== next.length || !old.every(({ text }, index) => fit(text, next[index]?.text ?? '')))
    return undefined;
  return old.flatMap(({ slots }, index) =>
    slots.flatMap((slot, position): Both<Slot>[] => {
      const other = next[index]?.slots[position];
      return other ? [[slot, other]] : [];
    }),
  );
}

/** The base path with its variables as `{}`: a variable is the same in the server's URL as in the path. */
export function baseAddress({ servers: [server] }: Operation): string {
  return server?.base ? (server.template?.base.address ?? server.base) : '';
}

function baseSegments({ servers: [server] }: Operation): Segment[] {
  if (!server?.base) return [];
  const variableOf = ({ name }: Slot): Slot => ({
    name,
    variable: server.template?.variables.find((one) => one.name === name),
  });
  const segments = segmentsOf(server.template?.base ?? parseTemplate(server.base));
  return segments.map(({ text, slots }) => ({ text, slots: slots.map(variableOf) }));
}
