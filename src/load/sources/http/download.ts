import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { brotliDecompressSync, gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { InputError, MissingError, messageOf } from '../../../support/errors.js';
import { MAX_REDIRECTS, MAX_URL_BYTES, tooLarge } from '../../limits.js';
import { readStream } from '../files.js';
import { basicAuthorization, type Credentials, type HeaderFields, publicUrl } from './credentials.js';
import { proxyFor } from './proxy.js';
import { networkFault, sendRequest } from './request.js';

export interface Download {
  bytes: Buffer;
  /** As the response declares it. */
  charset?: string;
  /** Where redirects ended, which is what relative references resolve against. */
  url: string;
}

const ACCEPT = { accept: 'application/json, application/yaml, */*;q=0.8', 'accept-encoding': 'gzip, br' };

/** Each throws on data that ends too soon. */
const UNPACKERS = new Map<string, typeof gunzipSync>([
  ['gzip', gunzipSync],
  ['x-gzip', gunzipSync],
  ['br', brotliDecompressSync],
  // Some servers leave out the zlib header, whose first byte ends in 8.
  [
    'deflate',
    (bytes, options) => (((bytes as Buffer)[0] ?? 0) % 16 === 8 ? inflateSync : inflateRawSync)(bytes, options),
  ],
]);

/** `credentials` are sent to their own origin, and follow redirects for as long as those stay there. */
export async function download(address: string, timeoutSeconds: number, credentials?: Credentials): Promise<Download> {
  const file = publicUrl(address);
  const signal = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));
  let proxy: URL | undefined;
  try {
    let url = new URL(address);
    let secrets = url.origin === credentials?.origin ? credentials.headers : undefined;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const authorization = basicAuthorization(url);
      const own = { ...(authorization && { authorization }), ...secrets };
      const plain = url.origin + url.pathname + url.search;
      const advice = accessAdvice(own, url.origin, secrets !== undefined);
      proxy = proxyFor(url);
      const response = await sendRequest(url, proxy, { headers: { ...ACCEPT, ...own }, signal });
      const outcome = await receive(response, file, advice);
      if (typeof outcome !== 'string') return { ...outcome, url: plain };
      const next = new URL(outcome, plain);
      if (!/^https?:$/.test(next.protocol)) throw new InputError(`redirected to a ${next.protocol} URL`, { file });
      secrets = next.origin === url.origin && (secrets || authorization) ? own : undefined;
      url = next;
    }
    throw new InputError(`more than the limit of ${MAX_REDIRECTS} redirects`, { file });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const route = proxy ? ` through the proxy ${proxy.origin}` : '';
    if (signal.aborted) throw new InputError(`timed out${route} after ${timeoutSeconds} s (see --timeout)`, { file });
    throw new InputError(`cannot be fetched${route}: ${networkFault(error)}`, { file });
  }
}

/** The content, or where the response redirects to. */
async function receive(
  response: IncomingMessage,
  file: string,
  advice: string,
): Promise<Omit<Download, 'url'> | string> {
  const { statusCode: status = 0, headers } = response;
  if (status < 300 && Number(headers['content-length'] ?? 0) <= MAX_URL_BYTES) {
    const charset = /;\s*charset\s*=\s*["']?([^\s"';,]+)/i.exec(headers['content-type'] ?? '')?.[1];
    return {
      bytes: unpack(await readStream(response, MAX_URL_BYTES, file), headers['content-encoding'], file),
      charset,
    };
  }
  response.destroy();
  if (status < 300) throw new InputError(`the content is ${tooLarge(MAX_URL_BYTES)}`, { file });
  const { location } = headers;
  if (location && status < 400) return asUrlText(location);
  const answer = `the server answered ${status} ${response.statusMessage ?? ''}`.trim();
  if (status === 404) throw new MissingError(answer, { file });
  throw new InputError(status === 401 || status === 403 ? `${answer}; ${advice}` : answer, { file });
}

function unpack(packed: Buffer, contentEncoding: string | undefined, file: string): Buffer {
  const encodings = contentEncoding?.toLowerCase().match(/[\w-]+/g) ?? ([] as string[]);
  return encodings.reduceRight((bytes, encoding) => {
    try {
      return UNPACKERS.get(encoding)?.(bytes, { maxOutputLength: MAX_URL_BYTES }) ?? bytes;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
        throw new InputError(`the content is ${tooLarge(MAX_URL_BYTES)}`, { file });
      throw new InputError(`the ${encoding} data is cut short or damaged (${messageOf(error)})`, { file });
    }
  }, packed);
}

function accessAdvice(sent: HeaderFields, origin: string, isNamedOrigin: boolean): string {
  if (!isNamedOrigin) return `--header is sent only to the origin of a URL that you name, so not to ${origin}`;
  return Object.keys(sent).length
    ? 'check the credentials in --header or in the URL'
    : "if it is private, add --header 'Authorization: Bearer TOKEN'";
}

/** Node gives a header as one character for each byte, and servers write `Location` in UTF-8 without escaping it. */
function asUrlText(location: string): string {
  const bytes = Buffer.from(location, 'latin1');
  return bytes.toString('latin1') === location && isUtf8(bytes) ? bytes.toString('utf8') : location;
}
