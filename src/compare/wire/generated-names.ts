/** Names that depend on the order in which a generator met the schemas: Fastify's `def-1`, zod's `__schema0`. */
const NUMBERED = /^(def-|_*schema_?|model_?|anonymous_?(schema_?)?|inline_?(response|object|model)[_\d]*)\d+$/i;

const MADE_UP = [
  NUMBERED,
  /^inline_?(response|object|model)/i,
  // FastAPI: a form body, a generic, and a model that differs between requests and responses.
  /^Body_|_$|-(Input|Output)$/,
  // drf-spectacular.
  /^Patched\p{Lu}|^Paginated\w+List$/u,
  // Generics, qualified names, pointers and media types: `Page«User»`, `app__models__User`.
  /[«<[`/]|__/,
  /_?[1-5]\d\d_?(response|ApplicationJson)/i,
  // A second schema of one name, or a digest.
  /[-_]\d{1,2}$|[\da-f]{16}/,
];

export function isNumbered(name: string): boolean {
  return NUMBERED.test(name);
}

/** Whether a generator made the component's name up, so that no client has heard of it. */
export function isGenerated(name: string): boolean {
  return MADE_UP.some((pattern) => pattern.test(name));
}

/** What to call a component: its own name or, if a generator made that up, a title that looks like a name. */
export function publicName(name: string, title: string | undefined): string | undefined {
  if (!isGenerated(name)) return name;
  return title && /^\p{L}[\p{L}\d_.-]{0,59}$/u.test(title) && !isGenerated(title) ? title : undefined;
}
