/** The path of a file or a folder, a glob, `-` for standard input, a stream of bytes, or a parsed HAR, pact or usage summary. */
export type Recording = string | AsyncIterable<Uint8Array | string> | object;

export const TRAFFIC_FIELDS = ['method', 'target', 'query', 'status', 'client', 'host', 'time', 'count'] as const;
export type TrafficField = (typeof TRAFFIC_FIELDS)[number];

export interface TrafficOptions {
  traffic: readonly Recording[];
  /** Only the clients whose name starts so. */
  client?: string;
  /** The request header that names a client. */
  clientHeader?: string;
  /** Where a log's records keep a part of a call, such as `{ status: 'result.code' }`. */
  trafficField?: Partial<Record<TrafficField, string>>;
  /** Other names of the API's host. `*` stands for any text. */
  trafficHost?: readonly string[];
  /** Called as a recording is read, with the count of calls so far. */
  onProgress?: (file: string, calls: number) => void;
}

export interface VerdictOptions extends TrafficOptions {
  /** With fewer matched calls than this, `unused` means too little and an `InputError` is thrown. Pacts need no minimum. */
  minCalls?: number;
}
