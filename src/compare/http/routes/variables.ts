import type { Operation } from '../../../model/operation.js';
import {
  type PathVariable,
  parseTemplate,
  type Segment,
  segmentsFit,
  type Template,
  templateSegments,
  withBraces,
} from '../../../model/paths.js';
import type { ServerVariable } from '../../../model/types.js';
import { type Both, both, eachVersion } from '../../../support/both.js';

/** A variable in an endpoint's path or in its server's URL. */
export interface UrlVariable extends PathVariable {
  variable?: ServerVariable;
}

/** The template with every `:name` read as a variable, even one that declares no parameter. */
export function looseTemplate({ template }: Operation): Template {
  if (!/[:<]/.test(template.address)) return template;
  const { literals, names } = template;
  return parseTemplate(
    literals.map((text, index) => withBraces(text) + (index < names.length ? `{${names[index]}}` : '')).join(''),
  );
}

/** The variables that stand at one place in both URLs, if the URLs fit each other. They are lined up from the end. */
export function alignedVariables(operations: Both<Operation>): Both<UrlVariable>[] | undefined {
  const paths = both(operations, (operation) => templateSegments(looseTemplate(operation)));
  const length = Math.max(paths[0].length, paths[1].length);
  const [old, next] = eachVersion((index) => [...baseSegments(operations[index]), ...paths[index]].slice(-length));
  if (old.length !== next.length || !old.every(({ text }, index) => segmentsFit(text, next[index]?.text ?? '')))
    return undefined;
  return old.flatMap(({ variables }, index) =>
    variables.flatMap((own, position): Both<UrlVariable>[] => {
      const other = next[index]?.variables[position];
      return other ? [[own, other]] : [];
    }),
  );
}

/** The base path with its variables as `{}`: a variable is the same in the server's URL as in the path. */
export function baseAddress({ servers: [server] }: Operation): string {
  return server?.base ? (server.template?.base.address ?? server.base) : '';
}

function baseSegments({ servers: [server] }: Operation): Segment<UrlVariable>[] {
  if (!server?.base) return [];
  const variableOf = ({ name }: UrlVariable): UrlVariable => ({
    name,
    variable: server.template?.variables.find((one) => one.name === name),
  });
  const segments = templateSegments(server.template?.base ?? parseTemplate(server.base));
  return segments.map(({ text, variables }) => ({ text, variables: variables.map(variableOf) }));
}
