export const URL_ENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

export function normaliseMediaType(written: string): string {
  const [essence = '', ...parameters] = written
    .toLowerCase()
    .split(';')
    .map((part) => part.replace(/[\s"]/g, ''));
  return [essence, ...parameters.filter((parameter) => parameter && parameter !== 'charset=utf-8').sort()].join(';');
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

export function isForm(type: string): boolean {
  return type.startsWith(URL_ENCODED) || type.startsWith('multipart/');
}
