export const MAX_FILE_BYTES = 256 * 1024 * 1024;
export const MAX_DEPTH = 500;
/** Values that YAML aliases may add to a file, beyond one for each of its characters. */
export const MAX_ALIAS_EXPANSION = 2_000_000;
export const MAX_URL_BYTES = 128 * 1024 * 1024;
export const URL_TIMEOUT_SECONDS = 30;
export const MAX_REDIRECTS = 5;
export const MAX_REMOTE_FILES = 1000;

export const TOO_DEEP = `nesting is deeper than the limit of ${MAX_DEPTH} levels`;
export const TOO_MANY_ALIASES = `YAML aliases expand past the alias limit of ${MAX_ALIAS_EXPANSION} values`;

export function tooLarge(limit: number): string {
  return `larger than the size limit of ${limit / 1024 / 1024} MiB`;
}
