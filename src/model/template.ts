/** A path with variables. */
export interface Template {
  /** The path with each `{variable}` as `{}`. Change ids are made from it, so it knows no other spelling. */
  shape: string;
  /** The path with every variable as `{}`, however it is spelt: two paths with one address are the same URL. */
  address: string;
  names: string[];
  /** What each variable must match, where the template says. */
  patterns: (string | undefined)[];
  /** The text before, between and after the variables. */
  literals: string[];
}

/** Also reads what generators leave in, such as `{id:[0-9]{3}}` and `{path*}`. */
const VARIABLE = /\{((?:[^{}]|\{[^{}]*\})*)\}/;
/** Express's `:id`, `:id?` and `:id(\d+)`, and Flask's `<int:id>`. */
const ROUTER_VARIABLE = /(?<=[/.-]):(\w+)(?:\(([^()/]+)\))?(?:\?(?=\/|$))?|<(?:\w+:)?(\w+)>/g;

/** `:name` may as well be plain text, so it is a variable only where `isDeclared` knows a path parameter of that name. */
export function parseTemplate(path: string, isDeclared: (name: string) => boolean = () => false): Template {
  const rooted = path.startsWith('/') ? path : `/${path}`;
  const braced = withBraces(rooted, isDeclared);
  const pieces = braced.split(VARIABLE);
  const literals = pieces.filter((_, index) => index % 2 === 0);
  const variables = pieces.filter((_, index) => index % 2 === 1);
  const names = variables.map((name) => name.replace(/^[+*]|\s*[:=].*$|[+*]$/gs, ''));
  const address = literals.join('{}');
  const shape = braced === rooted ? address : parseTemplate(rooted).shape;
  return { shape, address, names, patterns: variables.map(patternOf), literals };
}

/** The path with a router's variables written as OpenAPI writes them. */
export function withBraces(path: string, isVariable: (name: string) => boolean = () => true): string {
  return path.replace(ROUTER_VARIABLE, (text, colon?: string, pattern?: string, angled?: string) => {
    const name = colon ?? angled ?? '';
    return isVariable(name) ? `{${name}${pattern ? `:${pattern}` : ''}}` : text;
  });
}

/** `{id:[0-9]+}` holds a regular expression, and `{name=shelves/*}` a gRPC path. */
function patternOf(variable: string): string | undefined {
  const [, mark, text = ''] = /([:=])\s*(.+)$/s.exec(variable) ?? [];
  const wildcard = (token: string): string => (token === '**' ? '.+' : token === '*' ? '[^/]+' : `\\${token}`);
  return mark && `^(?:${mark === ':' ? text : text.replace(/\*\*?|[^\w/]/g, wildcard)})$`;
}

/** For path parameters whose names are not in the template: the variables that they stand for, by name or else by order. */
export function bindStrays(variables: readonly string[], declared: readonly string[]): Map<string, string> {
  const loosely = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const free = new Set(variables.filter((name) => !declared.includes(name)));
  const bound = new Map<string, string>();
  const strays = free.size ? declared.filter((name) => !variables.includes(name)) : [];
  for (const stray of strays) {
    const variable = [...free].find((name) => loosely(name) === loosely(stray));
    if (variable !== undefined && free.delete(variable)) bound.set(stray, variable);
  }
  const left = strays.filter((stray) => !bound.has(stray));
  if (left.length === free.size) for (const [index, name] of [...free].entries()) bound.set(left[index] ?? '', name);
  return bound;
}

/** The text that matches only itself in a regular expression. */
export function literally(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
