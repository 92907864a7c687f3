import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../../support/errors.js';
import { MAX_FILE_BYTES, tooLarge } from '../../limits.js';
import { errorIn, type Reply } from './command.js';

/** `ID TYPE SIZE`. Any other header, such as `ID missing`, has no content after it. */
const HEADER = /^[\da-f]+ \w+ (\d+)$/;

interface ObjectRequest {
  id: string;
  file?: string;
  settle(reply: Promise<Reply>): void;
}

/**
 * Reads objects through one `git cat-file --batch`, since starting git takes far longer than reading a file. The process
 * ends once nothing more is asked of it, so there is nothing to close.
 */
export class ObjectReader {
  private readonly waiting: ObjectRequest[] = [];
  private isRunning = false;

  constructor(private readonly start: () => ChildProcessWithoutNullStreams) {}

  /** `file` is what to call the object in an error. */
  read(id: string, file?: string): Promise<Reply> {
    if (!this.isRunning) void this.run();
    return new Promise((settle) => this.waiting.push({ id, file, settle }));
  }

  /** Each round sends all the requests that were made before the event loop turned. */
  private async run(): Promise<void> {
    this.isRunning = true;
    let batch: Batch | undefined;
    for (await setImmediate(); this.waiting.length > 0; await setImmediate()) {
      if (!batch?.isOpen) batch = new Batch(this.start());
      const round = this.waiting.splice(0);
      batch.ask(round.map(({ id }) => id));
      for (const request of round) {
        // A failed request ends the process, so the rest go to a new one.
        if (!batch.isOpen) this.waiting.push(request);
        else {
          const reply = batch.nextAnswer(request.file);
          request.settle(reply);
          await reply.catch(() => undefined);
        }
      }
    }
    batch?.close();
    this.isRunning = false;
  }
}

/** One process, which answers in the order of the requests. */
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

  ask(ids: readonly string[]): void {
    this.child.stdin.write(`${ids.join('\n')}\n`);
  }

  async nextAnswer(file: string | undefined): Promise<Reply> {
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
