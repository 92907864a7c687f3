import { isDefined } from '../../support/collections.js';
import type { Json } from '../../support/json.js';
import { snakeCase } from '../../support/names.js';
import { type JsonType, typeOf } from '../kinds.js';
import type { Schema } from '../schema.js';

export interface SampleOptions {
  /** Prefer a schema's `default` to a made-up value. */
  useDefaults?: boolean;
  /** Make up values that suit the field's name. */
  useFaker?: boolean;
  seed?: number;
}

/** Stands for a hash of the field's name, so that `old_password` and `new_password` differ, as do two ids. */
const NAME_HASH = '{hash}';

// Domains, addresses and phone numbers come from the ranges reserved for documentation.
const UUIDS = [
  '3fa85f64-5717-4562-b3fc-2c963f66afa6',
  '7c9e6679-7425-40de-944b-e07fc1f90ae7',
  '9b2f1c3e-8a4d-4f6b-a1c5-0d7e3b9f2a41',
];
const EMAILS = ['jane.doe@example.com', 'sam.lee@example.com', 'ada.park@example.com'];
const URLS = ['https://example.com/resource', 'https://example.com/docs', 'https://example.com/items/1'];
const TIMESTAMPS = ['2024-01-15T09:30:00Z', '2024-06-03T14:05:00Z', '2025-02-21T18:45:00Z'];
const DATES = TIMESTAMPS.map((timestamp) => timestamp.slice(0, 10));
const IPS = ['192.0.2.1', '198.51.100.7', '203.0.113.42'];
const PHONES = ['+12025550143', '+12025550178', '+12025550112'];
const UNIX_TIMES = [1705311000, 1717423500, 1740163500];
const PASSWORDS = [`example-Pw1!${NAME_HASH}`];
const FULL_NAMES = ['Jane Doe', 'Sam Lee', 'Ada Park'];

// Tested against the name of a field's object and the names of its fields, as in "create_user_request name email".
const IN_PERSON =
  /^\S*(user|person|people|customer|contact|author|member|employee|holder|recipient)s?(_(create|update|request|response|input|dto))* /;
const IN_ADDRESS = /address|[ _](city|country|postal|zip|street)/;
const IN_OBJECT = / /;
/** Keys on the way to a schema that say nothing of what it describes. */
const STRUCTURAL =
  /^(properties|items|schema|content|requestBody|responses|(all|any|one)Of|\d+|get|put|post|patch)$|^\w+\/|^\*/;

const BY_FORMAT: Suggestions = [
  [/^uuid$/, UUIDS],
  [/email$/, EMAILS],
  [/^(uri|url|iri)(-reference|-template)?$/, URLS],
  [/date-?time$/, TIMESTAMPS],
  [/^u?int\d+$/, ['42', '1001']],
  [/^date$/, DATES],
  [/^time$/, ['09:30:00Z', '14:05:00Z']],
  [/^duration$/, ['P3D', 'PT15M']],
  [/hostname$/, ['api.example.com', 'www.example.com']],
  [/^ipv4$/, IPS],
  [/^ipv6$/, ['2001:db8::1', '2001:db8::42']],
  [/^(byte|base64url)$/, ['ZXhhbXBsZQ==']],
  [/^binary$/, ['file contents']],
  [/^password$/, PASSWORDS],
  [/^regex$/, ['^[a-z]+$']],
  [/^json-pointer$/, ['/items/0']],
  [/^json-pointer-uri-fragment$/, ['#/items/0']],
  [/^relative-json-pointer$/, ['0/items']],
  [/^decimal$/, ['19.99']],
  [/^phone/, PHONES],
  [/^unix-?time$/, UNIX_TIMES],
];

type Suggestions = [key: RegExp, values: Json[], onlyIn?: RegExp][];

/** Tested against the name in snake_case; the first match wins. */
const BY_NAME: Suggestions = [
  [/(^|_)e_?mail(_?address)?s?$/, EMAILS],
  [/(^|_)ip(v4)?(_?address)?$/, IPS],
  [/(^|_)(user_?name|login|handle)$/, ['jane_doe', 'sam_lee', 'ada_park']],
  [/(^|_)(first|given)_?name$/, ['Jane', 'Sam', 'Ada']],
  [/(^|_)(last|family|sur)_?name$/, ['Doe', 'Lee', 'Park']],
  [/^(owner|org|organi[sz]ation|tenant|workspace)$/, ['acme', 'globex']],
  [/^(repo|repository|project)$|(^|_)slug$/, ['website', 'billing']],
  [/(^|_)file_?name$/, ['report.pdf']],
  [/^(customer|contact)_?name$/, FULL_NAMES],
  [/^((full|display)_?)?name$/, FULL_NAMES, IN_PERSON],
  [/^((full|display)_?)?name$/, ['Example name', 'Sample name', 'Another name'], IN_OBJECT],
  [/(^|_)((tele)?phone|mobile)(_?number)?$/, PHONES],
  [/(^|_)(url|uri|link|href|website|homepage)s?$/, URLS],
  [/(^|_)(address|street|line_?1)$/, ['123 Main Street', '48 Harbor Road']],
  [/(^|_)city$/, ['Springfield', 'Riverside']],
  [/(^|_)(state|province)$/, ['CA', 'NY', 'TX'], IN_ADDRESS],
  [/(^|_)(zip|postal|post)(_?code)?$/, ['94105', '10001', 94105]],
  [/(^|_)country(_?code)?$/, ['US', 'DE', 'JP']],
  [/(^|_)currency(_?code)?$/, ['USD', 'EUR']],
  [/^(id|uuid|guid)s?$/, [...UUIDS, 42, 1001, 2087]],
  [/_(id|uuid|guid)s?$/, [`${NAME_HASH}-5717-4562-b3fc-2c963f66afa6`, 42, 1001, 2087]],
  [/_at$|^(created|updated)(at)?$|(^|_)timestamp$/, [...TIMESTAMPS, ...UNIX_TIMES]],
  [/(^|_)(date|birthday)$/, DATES],
  [/(^|_)(price|amount|total|cost|balance)$/, [19.99, 49.5, 1999, '19.99']],
  [/(^|_)(description|summary|comment|message|note)$/, ['A short description.', 'Some example text.']],
  [/(^|_)(pass(word|phrase)|pwd|secret)$/, PASSWORDS],
  [/(^|_)(token|api_?key)$/, [`example_token_${NAME_HASH}`]],
  [/(^|_)(limit|count|size|per_page)$/, [10, 20]],
  [/(^|_)age$/, [34, 27]],
];

const PLAIN: Partial<Record<JsonType, Json[]>> = { string: ['example'], number: [1], boolean: [true, false] };

/** Realistic candidates for a value. Whoever takes one checks it against the schema. */
export class RealisticValues {
  constructor(private readonly options: SampleOptions = {}) {}

  /** The values that the schemas themselves offer, best first. */
  offered(schemas: readonly Schema[]): Json[] {
    const written = (key: string): Json[] => schemas.map((schema) => schema.at?.raw(key)).filter(isDefined);
    const examples = written('examples').flatMap((list) => (Array.isArray(list) ? list : []));
    const defaults = this.options.useDefaults === false ? [] : written('default');
    // Generators write the text "null" where the author gave no value.
    return [...written('example'), ...examples, ...defaults].filter((value) => value !== 'null');
  }

  suggest(type: JsonType, schemas: readonly Schema[], name: string | undefined): Json[] {
    const lookUp = (table: Suggestions, key: string): Json[] => {
      const row = table.find(([pattern, , onlyIn]) => pattern.test(key) && (!onlyIn || mayBeIn(onlyIn, schemas)));
      const values = row?.[1].filter(isOfType) ?? [];
      return this.rotate(values, name ?? '').map((value) =>
        typeof value === 'string' ? withHash(value, name) : value,
      );
    };
    const isOfType = (value: Json): boolean => typeOf(value) === type;
    // AWS gives any sensitive text the format `password`, so a name says more.
    const formats = schemas
      .flatMap(({ keywords }) => keywords.format ?? [])
      .filter((one) => !name || one !== 'password');
    return [
      ...this.offered(schemas).filter(isOfType),
      ...schemas.flatMap(({ keywords }) => keywords.values?.find(isOfType) ?? []),
      ...formats.flatMap((format) => lookUp(BY_FORMAT, format)),
      ...(name && this.options.useFaker !== false ? lookUp(BY_NAME, snakeCase(name)) : []),
      ...(PLAIN[type] ?? []),
    ];
  }

  /** The seed and the name alone choose, so that a field's value does not depend on the fields before it. */
  private rotate(values: Json[], name: string): Json[] {
    const { seed } = this.options;
    if (seed === undefined || values.length < 2) return values;
    const shift = (hashOf(`${seed} ${name}`) >>> 8) % values.length;
    return [...values.slice(shift), ...values.slice(0, shift)];
  }
}

function hashOf(text: string): number {
  let hash = 2166136261;
  for (const char of text) hash = Math.imul(hash ^ char.charCodeAt(0), 16777619);
  return hash >>> 0;
}

function withHash(value: string, name = ''): string {
  return value.replace(NAME_HASH, () => hashOf(name).toString(16).padStart(8, '0'));
}

/** A `name` is a person's only in a person. A schema that stands alone, outside any spec, may be anything. */
function mayBeIn(surroundings: RegExp, schemas: readonly Schema[]): boolean {
  const object = schemas.find(({ at }) => at?.parent?.key === 'properties')?.at?.parent?.parent;
  const path = (object ?? schemas.find(({ at }) => at)?.at)?.segments;
  const owner = path?.findLast((key) => !STRUCTURAL.test(key));
  if (path && owner === undefined) return true;
  const names = object ? [(owner ?? '').replace(/\/\{.*?\}/g, ''), ...object.get('properties').keys()] : [];
  return surroundings.test(names.map(snakeCase).join(' '));
}
