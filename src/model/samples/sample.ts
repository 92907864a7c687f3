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
  /** The body as it is sent, where that is neither JSON nor the string itself. */
  text?: string;
  /** The body is the content of a file. */
  file?: boolean;
  /** The body as form fields, where its media type is a form. */
  form?: SampleFormField[];
  /** The request needs a client certificate. */
  certificate?: string;
}

export interface SampleFormField {
  name: string;
  value: string;
  /** It is an upload. */
  file?: boolean;
  /** The media type of a part that is not plain text. */
  type?: string;
}
