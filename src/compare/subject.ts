import type { Sample } from '../model/samples/sample.js';

/** The thing that a change is about, as a client knows it. */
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
  /** The old version did not say. */
  unstated?: boolean;
  success?: boolean;
  /** What to use in its place. */
  replacement?: string;
  sunset?: string;
  /** Why its effect could not be decided. */
  undecided?: string;
}

/** A whole body or parameter value that one version takes and the other refuses. */
export interface Counterexample {
  endpoint: string;
  /** `body`, `query`, `path`, `header`, `cookie`, or `schema` in a description without operations. */
  in: string;
  name?: string;
  value: unknown;
  /** A JSON Pointer to the part of `value` that matters. */
  pointer?: string;
  mediaType?: string;
  status?: string;
}

/** One exchange, valid in the old version and in the new, and differing only where it must. */
export interface Example {
  endpoint: string;
  before: Sample;
  after: Sample;
}

export interface Evidence {
  counterexample?: Counterexample;
  example?: Example;
}
