/** A sample request (it has a `url`), or a message that the client receives. */
export interface Sample {
  method?: string;
  url?: string;
  status?: string;
  headers?: [name: string, value: string][];
  /** The values behind the URL and the headers. */
  parameters?: { in: string; name: string; value: unknown }[];
  mediaType?: string;
  body?: unknown;
  /** The body as form fields, where its media type is a form. `file` marks an upload. */
  form?: { name: string; value: string; file?: boolean }[];
  /** The request needs a client certificate. */
  certificate?: string;
}
