/** A path with `{variables}`. */
export interface Template {
  /** The path with every variable as `{}`: two paths of one shape are the same URL. */
  shape: string;
  names: string[];
  /** What each variable must match, where the template says. */
  patterns: (string | undefined)[];
  /** The text before, between and after the variables. */
  literals: string[];
}

/** Also reads what generators leave in, such as `{id:[0-9]{3}}` and `{path*}`. */
const VARIABLE = /\{((?:[^{}]|\{[^{}]*\})*)\}/;

export function parseTemplate(path: string): Template {
  const pieces = (path.startsWith('/') ? path : `/${path}`).split(VARIABLE);
  const literals = pieces.filter((_, index) => index % 2 === 0);
  const names = pieces
    .filter((_, index) => index % 2 === 1)
    .map((name) => name.replace(/^[+*]|\s*[:=].*$|[+*]$/gs, ''));
  const patterns = pieces.filter((_, index) => index % 2 === 1).map(patternOf);
  return { shape: literals.join('{}'), names, patterns, literals };
}

/** `{id:[0-9]+}` holds a regular expression, and `{name=shelves/*}` a gRPC path. */
function patternOf(variable: string): string | undefined {
  const [, mark, text = ''] = /([:=])\s*(.+)$/s.exec(variable) ?? [];
  const wildcard = (token: string): string => (token === '**' ? '.+' : token === '*' ? '[^/]+' : `\\${token}`);
  return mark && `^(?:${mark === ':' ? text : text.replace(/\*\*?|[^\w/]/g, wildcard)})$`;
}
