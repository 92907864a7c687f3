import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { InputError } from '../../../support/errors.js';
import { MAX_FILE_BYTES, tooLarge } from '../../limits.js';
import { errorIn, type Reply } from './command.js';

/** `ID TYPE SIZE`. Any other header, such as `ID missing`, has no content after it. */
const HEADER = /^[\da-f]+ \w+ (\d+)$/;

/**
 * Reads objects through one `git cat-file --batch`, since starting git takes far longer than reading a file. The process
 * ends once nothing more is asked of it, so there is nothing to close.
 */
export class ObjectReader {
  private batch?: Batch;
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  constructor(private readonly start: () => ChildProcessWithoutNullStreams) {}

  /** `file` is what to call the object in an error. */
  read(id: string, file?: string): Promise<Reply> {
    this.waiting++;
    const reply = this.queue.then(() => {
      if (!this.batch?.isOpen) this.batch = new Batch(this.start());
      return this.batch.read(id, file);
    });
    const afterwards = (): void => {
      // A caller that wants another object asks for it before the event loop turns.
      if (--this.waiting === 0) setImmediate(() => this.waiting === 0 && this.batch?.close());
    };
    this.queue = reply.then(afterwards, afterwards);
    return reply;
  }
}

/** One process, which answers one request at a time. */
class Batch {
  isOpen = true;
  private readonly chunks: AsyncIterator<Buffer>;
  private readonly ended: Promise<unknown>;
  private unread: Buffer = Buffer.alloc(0);
  private stderr = '';

  constructor(private readonly child: ChildProcessWithoutNullStreams) {
    this.chunks = child.stdout[Symbol.asyncIterator]();
    this.ended = new Promise((done) => child.on('close', done).on('error', done));
    child.stderr.on('data', (chunk) => {
      this.stderr += chunk;
    });
    // If git has died, the missing answer says so.
    child.stdin.on('error', () => undefined);
  }

  async read(id: string, file: string | undefined): Promise<Reply> {
    this.child.stdin.write(`${id}\n`);
    while (!this.unread.includes('\n')) if (!(await this.receive(this.unread.length + 1))) return this.failure();
    const start = this.unread.indexOf('\n') + 1;
    const size = Number(HEADER.exec(this.unread.toString('latin1', 0, start - 1))?.[1] ?? Number.NaN);
    if (size > MAX_FILE_BYTES) {
      this.close();
      throw new InputError(`the file is ${tooLarge(MAX_FILE_BYTES)}`, { file });
    }
    if (Number.isNaN(size) || !(await this.receive(start + size + 1))) return this.failure();
    const output = this.unread.subarray(start, start + size);
    this.unread = this.unread.subarray(start + size + 1);
    return { output };
  }

  close(): void {
    this.isOpen = false;
    this.child.stdin.end();
    this.child.stdout.destroy();
  }

  /** Waits until `length` bytes are unread. False if git ended first. */
  private async receive(length: number): Promise<boolean> {
    if (this.unread.length >= length) return true;
    const parts = [this.unread];
    for (let size = this.unread.length; size < length; ) {
      const { done, value } = await this.chunks.next();
      if (done) return false;
      parts.push(value);
      size += value.length;
    }
    this.unread = Buffer.concat(parts);
    return true;
  }

  private async failure(): Promise<Reply> {
    this.close();
    await this.ended;
    return { error: errorIn(this.stderr) };
  }
}
