import { InputError } from '../../../support/errors.js';

/** Request headers, by their names in lower case. */
export type HeaderFields = Record<string, string>;

/** Secrets, and the one origin that may see them. */
export interface Credentials {
  origin: string;
  headers: HeaderFields;
}

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** A URL without its credentials and query, which may hold secrets and must stay out of reports. */
export function publicUrl(url: string): string {
  if (!URL.canParse(url)) return url.replace(/(?<=\/\/).*@/s, '').replace(/[?#].*/s, '');
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

/** What the user gave for a URL that they named: its user and password, and headers, which win. */
export function credentialsFor(address: string, headers: Readonly<HeaderFields> = {}): Credentials {
  if (!URL.canParse(address)) {
    const hint = address.includes('@') ? '; in a password, write / as %2F, ? as %3F and # as %23' : '';
    throw new InputError(`not a valid URL${hint}`, { file: publicUrl(address) });
  }
  const url = new URL(address);
  const authorization = basicAuthorization(url);
  const given = Object.entries(headers).map(([name, value]) => checkedHeader(name, value));
  return { origin: url.origin, headers: { ...(authorization && { authorization }), ...Object.fromEntries(given) } };
}

/** The errors quote no value, and no name that is not a name: either may be the secret. */
function checkedHeader(name: string, value: unknown): [string, string] {
  if (!HEADER_NAME.test(name))
    throw new InputError("a header's name has a space or another character that HTTP forbids");
  const text = typeof value === 'string' ? value.trim() : undefined;
  if (text === undefined || /\p{Cc}/u.test(text.replaceAll('\t', '')))
    throw new InputError(`the value of the header "${name}" must be one line of text`);
  // Node sends one byte for each character.
  return [name.toLowerCase(), Buffer.from(text).toString('latin1')];
}

/** The `Authorization` value for a URL's user and password. Either may be empty, and a `%` that starts no escape is itself. */
export function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return `Basic ${Buffer.from(bytes, 'latin1').toString('base64')}`;
}
