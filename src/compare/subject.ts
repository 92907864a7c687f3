/** The thing that a change is about. */
export interface Subject {
  kind: 'api' | 'endpoint' | 'parameter' | 'header' | 'body' | 'response' | 'field' | 'schema' | 'component' | 'tag';
  /** `User.address.zip`, `limit`, `404`, `DELETE /users/{id}`. */
  name?: string;
  /** A parameter's location, or a component's section. */
  in?: string;
  /** For a field of a named schema: that schema, and the path below it. */
  schema?: string;
  field?: string;
  /** It is written inline in a 4xx or 5xx response. */
  error?: boolean;
  /** Set where the API calls the client, so that a request is received and its response sent. */
  via?: 'webhook' | 'callback';
}

/** Particulars of a change. Which of them are set depends on its rule. */
export interface Details<Value> {
  /** The keyword that was edited. */
  keyword?: string;
  /** What was added to, or removed from, a list. */
  added?: Value[];
  removed?: Value[];
  /** The values that a new field or parameter takes. */
  values?: Value[];
  required?: boolean;
  /** The object takes no fields but those it declares. */
  closed?: boolean;
  /** The field is still there, but `readOnly` or `writeOnly` keeps it from this side. */
  hidden?: boolean;
  /** The list of values is declared open, so clients expect new ones. */
  extensible?: boolean;
  /** One version names no server. */
  unstated?: boolean;
  success?: boolean;
  /** What to use in its place. */
  replacement?: string;
  /** A new endpoint that may be its replacement, though nothing says so. */
  guess?: string;
  /** The ways to authenticate that are left. */
  remaining?: string[];
  sunset?: string;
  /** Why its effect could not be decided. */
  undecided?: string;
}
