export interface Location {
  /** A JSON Pointer into `file`. */
  pointer: string;
  file?: string;
  line?: number;
  column?: number;
}

/** Something that was guessed or not analysed. */
export interface Notice {
  message: string;
  location?: Location;
}

export type Position = Omit<Location, 'pointer'>;

export function formatPosition({ file, line, column }: Position): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

/** Input that specdelta cannot work with. The message names the place and the cause. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(
    readonly reason: string,
    readonly position: Position = {},
  ) {
    const place = formatPosition(position);
    super(place ? `${place}: ${reason}` : reason);
  }
}

/** The file, revision path or URL does not exist. */
export class MissingError extends InputError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
