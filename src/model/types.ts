import type { Cursor } from '../load/cursor.js';
import type { Gap } from '../load/gaps.js';
import type { Side } from '../schema/read/reader.js';
import type { Schema } from '../schema/schema.js';
import type { Template } from './paths.js';

/** What the readers of one description share. */
export interface Dialect {
  root: Cursor;
  isSwagger: boolean;
  /** Swagger 2.0 or OpenAPI 3.0. */
  isLegacy: boolean;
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
  /** Set only for a query parameter or a Swagger form field. */
  allowEmptyValue?: boolean;
  serialisation: Serialisation;
  schema: Schema;
  /** Set where `content` describes it. */
  media?: Media;
}

/** How one field of a form, or one part of a multipart body, is written. */
export interface Encoding {
  at: Cursor;
  /** A comma-separated list, as written. Without it, the value's type decides. */
  contentType?: string;
  serialisation: Serialisation;
  /** It states a style, so it is written like a query parameter and its content types are ignored. */
  isStyled: boolean;
  /** A style on a part, which 3.0 ignores and the other versions obey. */
  ignoredStyle?: Serialisation;
  /** Set only for Swagger's form fields. */
  allowEmptyValue?: boolean;
  headers: Parameter[];
  /** Those of a part that is itself a form or multipart. */
  encodings: Map<string, Encoding>;
}

export interface Media {
  at: Cursor;
  /** In lower case, without a UTF-8 `charset`. */
  type: string;
  /** The character set, UTF-8 included, where it is known. */
  charset?: string;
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

/** A part of an operation that is not read. */
export type PassedOver = Gap & { at: Cursor };

/** What an operation exchanges. */
export interface Messages {
  parameters: Parameter[];
  /** Parameter references that lead nowhere. */
  unreadable: Cursor[];
  /** What is passed over because it stands twice in a list of parameters, or in one of them. */
  repeated: PassedOver[];
  /** What is passed over because it has the wrong shape. */
  misshapen: PassedOver[];
  /** A required `Authorization` header, which OpenAPI 3 keeps out of the parameters. */
  authorization?: Parameter;
  body?: Body;
  responses: Response[];
}

export interface Server {
  at: Cursor;
  /** Scheme and host. Empty for a relative URL; without a scheme where Swagger names none. */
  origin: string;
  /** The path that prefixes every endpoint, without a trailing slash. */
  base: string;
  /** Set where the URL is one of those that a template stands for. */
  template?: ServerTemplate;
}

export interface ServerVariable {
  at: Cursor;
  name: string;
  /** Unset where it takes any value. */
  values?: string[];
}

/** A server URL with variables. */
export interface ServerTemplate {
  url: string;
  variables: ServerVariable[];
  /** The URL that the defaults give. */
  usual: string;
  /** Set where a variable takes any value: a regular expression for all of its URLs. */
  pattern?: string;
  /** The base path with its variables. */
  base: Template;
  /** Its variables give more than `MAX_URLS_PER_SERVER` URLs, so only the first were listed. */
  isCut: boolean;
}

/** One thing that a client presents: a key, a token from one OAuth flow, a certificate. */
export interface Credential {
  /** The scheme's definition. */
  at: Cursor;
  /** The scheme's name. */
  name: string;
  /** The names of all the schemes that its version defines. */
  defined: readonly string[];
  /** What sort of scheme it is. `unknown` has no definition. */
  kind: 'key' | 'http' | 'bearer' | 'oauth' | 'openId' | 'certificate' | 'unknown';
  /** Equal for credentials that are the same on the wire, whatever their schemes are named. */
  identity: string;
  /** Another `identity` that it may have: Swagger writes a bearer token as an API key. */
  alias?: string;
  /** Where an API key goes. */
  key?: { in: string; name: string };
  /** The HTTP scheme, such as `Basic`, or the OAuth2 flow. */
  scheme?: string;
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
  /** There are more options than these. */
  isCut?: boolean;
}
