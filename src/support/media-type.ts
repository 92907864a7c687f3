export const URL_ENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';
export const JSON_TYPE = 'application/json';
export const OCTET_STREAM = 'application/octet-stream';

function essenceAndParameters(written: string): string[] {
  return written
    .toLowerCase()
    .split(';')
    .map((part) => part.replace(/[\s"]/g, ''));
}

export function normaliseMediaType(written: string): string {
  const [essence = '', ...parameters] = essenceAndParameters(written);
  return [essence, ...parameters.filter((parameter) => parameter && !/^charset=utf-?8$/.test(parameter)).sort()].join(
    ';',
  );
}

/** The character set that a media type names. JSON that names none is UTF-8. */
export function charsetOf(written: string): string | undefined {
  const [essence = '', ...parameters] = essenceAndParameters(written);
  const named = parameters.find((parameter) => parameter.startsWith('charset='))?.slice('charset='.length);
  return named?.replace(/^utf8$/, 'utf-8') ?? (essence.endsWith('json') ? 'utf-8' : undefined);
}

/** Whether a media range such as `image/*`, or a type without parameters, includes a type. */
export function covers(range: string, type: string): boolean {
  const [before, after] = range.split('*');
  if (after === undefined) return type === range || type.startsWith(`${range};`);
  return range === '*/*' || (type.startsWith(before ?? '') && (type.split(';')[0] ?? '').endsWith(after));
}

export function isJson(type: string): boolean {
  return /[/+]json($|;)|^\*\/\*$/.test(type);
}

/** By the end of the type: `application/vnd.openxmlformats-officedocument.spreadsheetml.sheet` is a zip file. */
export function isXml(type: string): boolean {
  return /xml\s*($|;)/.test(type);
}

/** Rows of text. */
export function isTable(type: string): boolean {
  return /[/+-]([ct]sv|tab-separated-values)($|;)/.test(type);
}

export function isEventStream(type: string): boolean {
  return covers('text/event-stream', type);
}

/** Items one after another, with no list around them. */
export function isStream(type: string): boolean {
  return isEventStream(type) || /[/+-](ndjson|jsonl|json-?lines|json-seq)($|;)|\/stream\+json/.test(type);
}

const FILE_TYPES = [
  /^(image|audio|video|font|model)\//,
  /^text\/(html|markdown|css|calendar|vcard|vtt|rtf)\b/,
  /^application\/(x-)?(octet-stream|binary|pdf|g?zip|tar|7z|bzip2?|rtf|msword|download|force-download)\b/,
  /^application\/vnd\.(ms-|openxmlformats|oasis\.opendocument)/,
];

/** Bytes with no JSON types in them. A type that is not known here may be JSON under another name. */
export function isFileType(type: string): boolean {
  return isTable(type) || (FILE_TYPES.some((pattern) => pattern.test(type)) && !isJson(type));
}

/** Whether values in it have types as JSON's do. A range may stand for such a type. */
export function hasTypedValues(type: string): boolean {
  return isForm(type) || isXml(type) || /json|ya?ml|cbor|msgpack|bson|proto|^(\*|application)\/\*/.test(type);
}

export function isMultipart(type: string): boolean {
  return type.startsWith('multipart/');
}

export function isForm(type: string): boolean {
  return type.startsWith(URL_ENCODED) || isMultipart(type);
}
