import { fileURLToPath, pathToFileURL } from 'node:url';
import { MissingError, type Notice } from '../support/errors.js';
import type { Gap } from './gaps.js';
import { MAX_FILE_BYTES, MAX_REMOTE_FILES, URL_TIMEOUT_SECONDS } from './limits.js';
import { decodeFile } from './parse/decode.js';
import { parseSource } from './parse/parse.js';
import { requireOpenApi } from './parse/recognise.js';
import { Linker } from './refs/link.js';
import type { Failure, FileRequest } from './refs/resolver.js';
import type { Source } from './source.js';
import { diskOrigin } from './sources/disk.js';
import { readStream } from './sources/files.js';
import { type Credentials, credentialsFor, publicUrl } from './sources/http/credentials.js';
import { asRevisionPath, type Origin } from './sources/origin.js';
import { Spec } from './spec.js';

export interface LoadOptions {
  /** Let `$ref` read http(s) URLs. */
  allowRemoteRefs?: boolean;
  /** A further folder that `$ref` may read files from. */
  refRoot?: string;
  /** Request headers for a spec at a URL. They are sent only to that URL's origin, and never printed. */
  headers?: Record<string, string>;
  /** Seconds that one URL may take. */
  timeout?: number;
}

const HTTP = /^https?:\/\//i;

/** Reads a description from a file, `-` (standard input), an http(s) URL, or `REV:path` in git. */
export async function loadSpec(input: string | URL, options: LoadOptions = {}): Promise<Spec> {
  const address = String(input).startsWith('file://') ? fileURLToPath(input) : String(input);
  if (HTTP.test(address)) return new Loader(options, undefined, credentialsFor(address, options.headers)).load(address);
  return loadFrom(await originOf(address, options.refRoot), options);
}

/** @internal */
export function loadFrom(origin: Origin, options: LoadOptions): Promise<Spec> {
  return new Loader(options, origin).load(pathToFileURL(origin.path).href);
}

async function originOf(input: string, refRoot: string | undefined): Promise<Origin> {
  if (input === '-') {
    const readEntry = (): Promise<Buffer> => readStream(process.stdin, MAX_FILE_BYTES, 'stdin');
    return { ...diskOrigin('stdin', refRoot), readEntry };
  }
  const inGit = asRevisionPath(input);
  if (!inGit) return diskOrigin(input, refRoot);
  const { locateInRevision, revisionOrigin } = await import('./sources/git/revision-origin.js');
  const { snapshot, absolute, notice } = await locateInRevision(inGit.revision, inGit.path);
  return { ...revisionOrigin(snapshot, absolute, inGit.revision, refRoot), notice };
}

class Loader {
  private readonly notices: Notice[] = [];
  private readonly gaps: Gap[] = [];
  private downloads = 0;

  constructor(
    private readonly options: LoadOptions,
    private readonly origin?: Origin,
    private readonly credentials?: Credentials,
  ) {}

  async load(url: string): Promise<Spec> {
    const entry = this.origin
      ? this.parseLocal(await this.origin.readEntry(), url, this.origin.name, true)
      : await this.fetch(url);
    if (this.origin?.notice)
      this.notices.push({ message: this.origin.notice, location: { pointer: '', file: entry.name } });
    requireOpenApi(entry, this.notices);
    const linking = new Linker(entry, this.notices, this.gaps).link();
    let step = linking.next();
    if (step.done) this.origin?.parseCache?.markSelfContained(entry);
    while (!step.done) step = linking.next(await this.answer(step.value));
    return new Spec(step.value, this.notices, this.gaps);
  }

  private async answer(request: FileRequest): Promise<Source | Failure> {
    try {
      return await this.readReferenced(request);
    } catch (error) {
      if (error instanceof MissingError) return { cause: error.message, isMissing: true };
      throw error;
    }
  }

  private async readReferenced({ url, from }: FileRequest): Promise<Source | Failure> {
    const refusal = (cause: string): Failure => ({ cause, isRefusal: true });
    if (HTTP.test(url)) {
      if (!this.options.allowRemoteRefs) return refusal('it is a URL; allow that with --allow-remote-refs');
      if (++this.downloads > MAX_REMOTE_FILES) return refusal(`past the limit of ${MAX_REMOTE_FILES} remote files`);
      return this.fetch(url);
    }
    if (!url.startsWith('file:')) return { cause: 'no schema has that $id', isMissing: true };
    if (!this.origin || HTTP.test(from.source.url)) return refusal('a remote file may not read a local one');
    const path = localPath(url);
    if (path === undefined) return refusal('it is not a path on this machine');
    const cause = this.origin.refuse(path);
    if (cause) return refusal(cause);
    const bytes = await this.origin.read(path);
    const gap = this.origin.gapAt?.(path);
    if (gap) this.gaps.push({ ...gap, at: from });
    return this.parseLocal(bytes, url, this.origin.nameOf(path), false);
  }

  private async fetch(address: string): Promise<Source> {
    const { download } = await import('./sources/http/download.js');
    const { bytes, charset, url } = await download(
      address,
      this.options.timeout ?? URL_TIMEOUT_SECONDS,
      this.credentials,
    );
    return this.parse(bytes, url, publicUrl(address), charset);
  }

  private parseLocal(bytes: Buffer, url: string, name: string, isEntry: boolean): Source {
    const cache = this.origin?.parseCache;
    const known = cache?.find(bytes, url, name, isEntry);
    if (known) return known;
    const noticesBefore = this.notices.length;
    const source = this.parse(bytes, url, name);
    // A notice names the file in its revision, so a file that gives one is parsed each time.
    if (this.notices.length === noticesBefore) cache?.add(bytes, source);
    return source;
  }

  private parse(bytes: Buffer, url: string, name: string, charset?: string): Source {
    const { text, isUtf8 } = decodeFile(bytes, name, this.notices, { charset });
    return parseSource(text, url, name, this.notices, isUtf8 ? bytes : undefined);
  }
}

function localPath(url: string): string | undefined {
  try {
    const path = fileURLToPath(url.replace(/%(?![\da-f]{2})/gi, '%25'));
    return path.includes('\0') ? undefined : path;
  } catch {
    return undefined;
  }
}
