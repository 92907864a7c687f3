import type { Sample, SampleFormField } from '../../model/samples/sample.js';
import { shellQuote } from '../escape.js';

/** The schemes whose header curl works out from a name and a password. */
const LOGINS = new Map([
  ['basic', '-u'],
  ['digest', '--digest -u'],
]);

/** A request as a command for a POSIX shell, one argument a line. */
export function curlOf(sample: Sample, endsWithHeaders = false): string {
  const { method = 'GET', url = '', headers = [], certificate } = sample;
  const body = bodyArguments(sample);
  const verb = method === 'HEAD' ? '--head ' : method === 'GET' && body.length === 0 ? '' : `-X ${shellQuote(method)} `;
  // curl reads brackets and braces in a URL as ranges.
  const address = `${/[[\]{}]/.test(url) ? '--globoff ' : ''}${shellQuote(url)}`;
  const certificates = certificate ? [`--cert ${shellQuote(certificate)}`] : [];
  const head = [...certificates, ...headers.map(headerArgument)];
  return [`curl ${verb}${address}`, ...(endsWithHeaders ? [...body, ...head] : [...head, ...body])].join(' \\\n  ');
}

function headerArgument([name, value]: [string, string]): string {
  const login = name.toLowerCase() === 'authorization' && LOGINS.get(value.split(' ')[0]?.toLowerCase() ?? '');
  if (login) return `${login} YOUR_USERNAME:YOUR_PASSWORD`;
  return `-H ${shellQuote(value ? `${name}: ${value}` : `${name};`)}`;
}

function bodyArguments({ mediaType, body, text, file, form }: Sample): string[] {
  if (mediaType === undefined || body === undefined) return [];
  const header = headerArgument(['Content-Type', mediaType]);
  if (file) return [header, '--data-binary @FILE'];
  if (form && mediaType.startsWith('multipart/')) {
    // A multipart body needs a part to be sent at all, and curl adds the boundary to a type that it is given.
    const parts = form.map(partArgument);
    return mediaType.startsWith('multipart/form-data') || parts.length === 0 ? parts : [header, ...parts];
  }
  if (form) return form.length ? form.map(fieldArgument) : ["-d ''"];
  const sent = text ?? (typeof body === 'string' && !/json/.test(mediaType) ? body : JSON.stringify(body, null, 2));
  return [header, `${sent.startsWith('@') ? '--data-raw' : '-d'} ${shellQuote(sent)}`];
}

function fieldArgument({ name, value }: SampleFormField): string {
  // curl encodes the value but not the name.
  const key = name.replace(/[^\w.~[\]-]/gu, (char) => new URLSearchParams({ '': char }).toString().slice(1));
  return `${/^[\w.~:/@-]*$/.test(value) && key ? '-d' : '--data-urlencode'} ${shellQuote(`${key}=${value}`)}`;
}

function partArgument({ name, value, file, type }: SampleFormField): string {
  const typed = type ? `;type=${type}` : '';
  if (file) return `-F ${shellQuote(`${name}=@${value}${typed}`)}`;
  // To -F, a leading @, < or quote, a semicolon, and space at either end have a meaning.
  const isPlain = !/^[@<"(\s]|;|\s$/.test(value);
  if (!type && !isPlain) return `--form-string ${shellQuote(`${name}=${value}`)}`;
  return `-F ${shellQuote(`${name}=${isPlain ? value : `"${value.replace(/["\\]/g, '\\$&')}"`}${typed}`)}`;
}
