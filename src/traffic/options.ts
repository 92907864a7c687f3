/** A file's path, `-` for standard input, a stream of bytes, or a parsed HAR, pact or usage summary. */
export type Recording = string | AsyncIterable<Uint8Array | string> | object;

export interface TrafficOptions {
  traffic: readonly Recording[];
  /** Only the clients whose name starts so. */
  client?: string;
  /** The request header that names a client. */
  clientHeader?: string;
  /** Called as a recording is read, with the count of calls so far. */
  onProgress?: (file: string, calls: number) => void;
}

export interface VerdictOptions extends TrafficOptions {
  /** With fewer matched calls than this, `unused` means too little and an `InputError` is thrown. Pacts need no minimum. */
  minCalls?: number;
}
