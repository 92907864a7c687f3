import type { Subject } from '../subject.js';

/** Where a client meets a value. */
export interface Place {
  /** `body`, `query`, `path`, `header` or `cookie`. */
  in: string;
  side?: 'request' | 'response';
  /** The named schema that is a whole body, or each item of a list. Without it the path starts at the message. */
  resource?: string;
  /** Field names, `[]` for a list's items and `*` for a map's values. Outside a body it starts with the parameter. */
  path: string[];
  /** The tag of the nearest variant on the way. */
  variant?: Tag;
  /** It is in 4xx and 5xx responses only. */
  error?: boolean;
  via?: Subject['via'];
  /** The endpoints that take or return the resource or, without one, whose message holds the path. */
  endpoints: string[];
}

/** The field and its values by which a variant is known. Without such a field, `field` is empty and the value is the schema's name. */
export interface Tag {
  field: string;
  values: string[];
}

export function isField(step: string): boolean {
  return step !== '*' && !/^\[\d*\]$/.test(step);
}

/** `User.tags[].name`. */
export function pathText(path: readonly string[], resource = ''): string {
  return path.reduce(
    (text, step) => (text && (isField(step) || step === '*') ? `${text}.${step}` : text + step),
    resource,
  );
}
