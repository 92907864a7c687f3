import type { Json } from '../support/json.js';
import type { Details } from './subject.js';

/** A value's JSON types. Without any, no value is valid. */
export interface ValueType {
  /** `integer` stands in place of `number` where there are no fractions. */
  names: string[];
  isAny?: boolean;
  format?: string;
  /** The one type of a list's items. */
  items?: string;
}

/** What any change may carry. `before`, `after` and `details` are JSON fields, and go into ids. */
export interface Values {
  before?: Json;
  after?: Json;
  details?: Details<Json>;
  /** The types that `before` and `after` spell out. */
  types?: { before?: ValueType; after?: ValueType };
  /** The items to name in a sentence, where `before` and `after` hold more than what changed. */
  shown?: { before: string[]; after: string[] };
}

type Added<T> = { before?: undefined; after: T };
type Removed<T> = { before: T; after?: undefined };
type Swapped<T> = { before: T; after: T };
/** A keyword that was set, changed or dropped. */
type KeywordValues<T> = { before?: T; after?: T };
type WithKeyword = { details: { keyword: string } };
type Nothing = { before?: undefined; after?: undefined };
type NewMember = Added<string> & { types: { after: ValueType } };
type OldMember = Removed<string> & { types: { before: ValueType } };
type ListEdit = KeywordValues<Json[]> & { details: { added: Json[]; removed: Json[] } };

/** Each rule's id, with the values that its changes carry. */
export interface Payloads {
  'endpoint-added': Nothing;
  'endpoint-removed': Nothing;
  /** Labels, such as `GET /users`. */
  'endpoint-moved': Swapped<string>;
  'webhook-added': Nothing;
  'webhook-removed': Nothing;
  'callback-added': Added<string>;
  'callback-removed': Removed<string>;
  'base-path-changed': Swapped<string>;
  'server-added': KeywordValues<string>;
  'server-removed': KeywordValues<string>;
  'server-changed': KeywordValues<string>;
  /** The ways to authenticate. */
  'security-changed': Swapped<string[]>;
  'security-scheme-changed': { details: { added: string[]; removed: string[] } };

  'parameter-added': NewMember;
  'parameter-removed': OldMember;
  'parameter-renamed': Swapped<string>;
  /** Locations, such as `query`. */
  'parameter-moved': Swapped<string>;
  /** A flag for `allowReserved` and `allowEmptyValue`; else a style or a media type. */
  'serialization-changed': (Swapped<boolean> | Swapped<string>) & WithKeyword;
  /** Media types. */
  'body-added': Added<string>;
  'body-removed': Removed<string>;
  'media-type-added': Added<string>;
  /** `after` has those that are left. */
  'media-type-removed': { before: string; after: string[] };
  'status-added': Added<string>;
  'status-removed': Removed<string>;
  'status-changed': Swapped<string>;
  'header-added': NewMember;
  'header-removed': OldMember;
  'link-added': Added<string>;
  'link-removed': Removed<string>;
  'link-changed': WithKeyword;

  'field-added': NewMember;
  'field-removed': OldMember;
  'field-renamed': Swapped<string>;
  'became-required': KeywordValues<boolean>;
  'became-optional': KeywordValues<boolean>;
  /** Whether undeclared fields are allowed. */
  'extra-fields-changed': Swapped<boolean>;

  'type-changed': Swapped<string> & { types: Swapped<ValueType> };
  /** Whether null is valid. */
  'nullable-changed': Swapped<boolean>;
  'type-spelled-out': KeywordValues<string>;
  'format-changed': KeywordValues<string>;
  'enum-value-added': ListEdit;
  'enum-value-removed': ListEdit;
  'enum-changed': ListEdit;
  'constraint-changed': WithKeyword;
  'default-changed': KeywordValues<Json>;
  'xml-changed': KeywordValues<Json>;

  'variant-added': { details: { added: string[] } };
  /** `after` has the variants that are left. */
  'variant-removed': { after: string[]; details: { removed: string[] } };
  /** Whether some values match two variants. */
  'variants-overlap': KeywordValues<boolean>;
  'discriminator-changed': KeywordValues<string> & WithKeyword;
  'schema-changed': WithKeyword;
  'schema-impossible': KeywordValues<Json>;
  /** The reference. */
  'reference-broken': KeywordValues<string>;
  /** What could not be compared. */
  'not-compared': Added<string> & { details: { undecided: string } };

  deprecated: Nothing;
  undeprecated: Nothing;
  'sunset-changed': KeywordValues<string>;
  'stability-changed': WithKeyword;
  'operation-id-changed': WithKeyword;
  'tags-changed': WithKeyword;
  'path-parameter-renamed': Swapped<string>;
  'component-added': Added<string>;
  'component-removed': Removed<string>;
  'component-renamed': Swapped<string>;
  /** The names of parameters. */
  'arguments-changed': Swapped<string[]> & { details: { keyword: 'path' | 'required' | 'respelt' } };
  /** The component's name. */
  'inline-type-named': Added<string>;
  'info-changed': WithKeyword;
  'description-changed': WithKeyword;
  'example-changed': KeywordValues<Json>;
  'extension-changed': WithKeyword;
}

export type RuleId = keyof Payloads;

export type PayloadValues<Id extends RuleId> = { details?: Details<Json> } & Omit<Values, keyof Payloads[Id]> &
  Payloads[Id];

/** The values of a change, told apart by `kind`. */
export type Payload<Id extends RuleId = RuleId> = { [One in Id]: { kind: One } & PayloadValues<One> }[Id];
