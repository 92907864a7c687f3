/** No string has two of these. */
const EXCLUSIVE = new Set(['date', 'date-time', 'time', 'duration', 'uuid', 'email', 'ipv4', 'ipv6']);

const DAY = '20[2-9]\\d-(0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])';
const CLOCK = '([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d{1,9})?(Z|[+-](0\\d|1[0-2]):00)';
const SUBDOMAINS = '([a-z]{1,50}\\.)*';

/** Patterns for some of a format's strings, the most realistic first, so that a search can meet other limits as well. */
const SOME_STRINGS = new Map([
  ['date', [`^${DAY}$`]],
  ['date-time', [`^${DAY}T${CLOCK}$`]],
  ['time', [`^${CLOCK}$`]],
  ['uuid', ['^[\\da-fA-F]{8}(-[\\da-fA-F]{4}){3}-[\\da-fA-F]{12}$']],
  ['email', [`^[a-z]{1,50}@${SUBDOMAINS}example\\.com$`, `^[a-zA-Z\\d]{1,50}@${SUBDOMAINS}[a-z]+\\.[a-z]{2,}$`]],
  ['hostname', [`^${SUBDOMAINS}example\\.com$`, `^${SUBDOMAINS}[a-z]{1,50}$`]],
  ['ipv4', ['^(1?\\d|1\\d\\d)(\\.([1-9]?\\d|1\\d\\d)){3}$']],
  ['uri', ['^https?://example\\.com(/[a-z][\\w.-]*)*$', '^[a-z]+://[a-z][a-z\\d.-]*(/[\\w.-]*)*$']],
]);

const LEAP_YEAR = '\\d\\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00';
const DAY_OF_YEAR = '(0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31';
const FULL_DATE = `(\\d{4}-(${DAY_OF_YEAR})|(${LEAP_YEAR})-02-29)`;
const MINUTE = '([01]\\d|2[0-3]):[0-5]\\d';
const FULL_TIME = `${MINUTE}:([0-5]\\d|60)(\\.\\d+)?([zZ]|[+-]${MINUTE})`;
const BYTE = '(25[0-5]|2[0-4]\\d|[01]?\\d\\d?)';

/** Patterns for all of a format's strings, and as few others as is easily written. */
const ALL_STRINGS = new Map([
  ['date', `^${FULL_DATE}$`],
  ['date-time', `^${FULL_DATE}[tT\\s]${FULL_TIME}$`],
  ['time', `^${FULL_TIME}$`],
  ['duration', '^P[\\dYMWDTHS]{2,}$'],
  ['uuid', '^[\\da-fA-F]{8}(-[\\da-fA-F]{4}){3}-[\\da-fA-F]{12}$'],
  ['email', '^[!-~][ -~]*@[!-?A-~]+$'],
  ['hostname', '^[a-zA-Z\\d]([a-zA-Z\\d.-]{0,251}[a-zA-Z\\d])?$'],
  ['ipv4', `^${BYTE}(\\.${BYTE}){3}$`],
  ['ipv6', '^[\\da-fA-F:.]{2,45}$'],
  ['uri', '^[a-zA-Z][a-zA-Z\\d+.-]*:[!-~]+$'],
  ['uri-reference', '^[!-~]*$'],
]);

export function excludeEachOther(formats: readonly string[]): boolean {
  return new Set(formats.filter((format) => EXCLUSIVE.has(format))).size > 1;
}

export function patternsWithin(format: string): string[] {
  return SOME_STRINGS.get(format) ?? [];
}

/** A pattern that every string of the format matches, so that the format implies whatever this pattern implies. */
export function patternAround(format: string): string | undefined {
  return ALL_STRINGS.get(format);
}
