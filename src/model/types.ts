import type { Cursor } from '../load/cursor.js';
import type { Side } from '../schema/read/reader.js';
import type { Schema } from '../schema/schema.js';

/** What the readers of one description share. */
export interface Dialect {
  root: Cursor;
  isSwagger: boolean;
  schema(at: Cursor, side: Side): Schema;
  notice(message: string, at: Cursor): void;
}

/** Something that may stand behind a `$ref`. */
export interface Referable {
  /** Where it is listed: the reference, if there is one. */
  written: Cursor;
  /** Where it is defined. */
  at: Cursor;
}

/** How a value becomes text in a URL, a header or a form. */
export interface Serialisation {
  style: string;
  explode: boolean;
  allowReserved: boolean;
  /** Set where `content` takes the place of a style. */
  mediaType?: string;
  /** Swagger's formats for the lists inside a list. */
  inner?: string;
}

/** A parameter or a header. */
export interface Parameter extends Referable {
  name: string;
  in: string;
  required: boolean;
  allowEmptyValue: boolean;
  serialisation: Serialisation;
  schema: Schema;
}

export interface Encoding {
  at: Cursor;
  contentType?: string;
  serialisation: Serialisation;
  headers: Parameter[];
}

export interface Media {
  at: Cursor;
  /** In lower case, without a UTF-8 `charset`. */
  type: string;
  schema: Schema;
  /** The schema of each item of a stream. */
  itemSchema?: Schema;
  encodings: Map<string, Encoding>;
}

export interface Body extends Referable {
  /** Unknown for a Swagger form with required fields, which OpenAPI 3 may spell either way. */
  required: boolean | undefined;
  content: Media[];
}

export interface Response extends Referable {
  /** `200`, `2XX` or `default`. */
  status: string;
  content: Media[];
  /** What a Swagger download `produces` where it gives no schema. */
  impliedContent?: Media[];
  headers: Parameter[];
  links: Cursor[];
}

/** What an operation exchanges. */
export interface Messages {
  parameters: Parameter[];
  /** Parameter references that lead nowhere. */
  unreadable: Cursor[];
  body?: Body;
  responses: Response[];
}

export interface Server {
  at: Cursor;
  /** Scheme and host. Empty for a relative URL; without a scheme where Swagger names none. */
  origin: string;
  /** The path that prefixes every endpoint, without a trailing slash. */
  base: string;
}

/** One thing that a client presents: a key, a token from one OAuth flow, a certificate. */
export interface Credential {
  /** The scheme's definition. */
  at: Cursor;
  /** What it is, whatever the scheme is named. */
  identity: string;
  /** What it may also stand for. */
  alias?: string;
  /** Where an API key goes. */
  key?: { in: string; name: string };
  label: string;
  urls: Record<string, string>;
  scopes: string[];
  /** Where it goes in a request, with a placeholder for the secret. */
  sample?: { in: string; name: string; value: string };
}

/** Any one of `options` lets a request in, and an option needs all of its credentials. */
export interface Security {
  at: Cursor;
  options: Credential[][];
}
