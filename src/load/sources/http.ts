import { InputError, MissingError, messageOf } from '../../support/errors.js';
import { MAX_REDIRECTS, MAX_URL_BYTES, tooLarge } from '../limits.js';
import { readStream } from './files.js';

export interface Download {
  bytes: Buffer;
  /** Where redirects ended, which is what relative references resolve against. */
  url: string;
}

/** A URL without its credentials and query, which may hold secrets and must stay out of reports. */
export function publicUrl(url: string): string {
  if (!URL.canParse(url)) return url;
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

export async function download(address: string, timeoutSeconds: number): Promise<Download> {
  const file = publicUrl(address);
  const signal = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));
  try {
    let url = new URL(address);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await request(url, signal);
      const location = response.headers.get('location');
      const announced = Number(response.headers.get('content-length'));
      if (response.ok && announced <= MAX_URL_BYTES) {
        const bytes = response.body ? await readStream(response.body, MAX_URL_BYTES, file) : Buffer.alloc(0);
        return { bytes, url: url.href.replace(/#.*/, '') };
      }
      await response.body?.cancel();
      if (response.ok) throw new InputError(`the content is ${tooLarge(MAX_URL_BYTES)}`, { file });
      if (!location || response.status >= 400) {
        const Failure = response.status === 404 ? MissingError : InputError;
        throw new Failure(`the server answered ${response.status} ${response.statusText}`.trim(), { file });
      }
      url = new URL(location, url);
      if (!/^https?:$/.test(url.protocol)) throw new InputError(`redirected to a ${url.protocol} URL`, { file });
    }
    throw new InputError(`more than the limit of ${MAX_REDIRECTS} redirects`, { file });
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (signal.aborted) throw new InputError(`timed out after ${timeoutSeconds} s (see --timeout)`, { file });
    throw new InputError(`cannot be fetched: ${messageOf((error as Error).cause ?? error)}`, { file });
  }
}

function request(url: URL, signal: AbortSignal): Promise<Response> {
  const headers: Record<string, string> = { accept: 'application/json, application/yaml, */*;q=0.8' };
  if (url.username) {
    const credentials = `${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`;
    headers.authorization = `Basic ${Buffer.from(credentials).toString('base64')}`;
  }
  return fetch(url.origin + url.pathname + url.search, { signal, headers, redirect: 'manual' });
}
