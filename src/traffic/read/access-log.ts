import { addressOf, type Call, UNRECORDED } from '../call.js';
import { dayOf } from './values.js';

/** From the time on, so that any prefix will do. Of the user agent only the first product is taken. */
const LINE =
  /\[(\d\d\/\w{3}\/\d{4})[^\]]{0,32}\] "([A-Z-]+) ([^ ]+)(?: HTTP\/[\d.]+)?" (\d{3}|-)(?: [\d-]+ "[^"\\]*(?:\\.[^"\\]*)*" "([^ "]*))?/;
/** Apache's `vhost_combined` starts with the host and port. */
const VIRTUAL_HOST = /^([a-z][\w.-]*):\d+ /i;

/** Reads the common and combined formats of nginx and Apache. */
export class AccessLog {
  private written = '';
  private day?: string;

  read(line: string): Call | undefined {
    const parts = LINE.exec(line);
    const address = parts && addressOf(unescaped(parts[3] as string));
    if (!address) return undefined;
    if (parts[1] !== this.written) {
      this.written = parts[1] as string;
      this.day = dayOf(this.written);
    }
    return {
      method: parts[2] as string,
      path: address.path,
      query: address.query,
      host: address.host ?? (line.charCodeAt(0) > 0x39 ? VIRTUAL_HOST.exec(line)?.[1]?.toLowerCase() : undefined),
      status: Number(parts[4]) || 0,
      day: this.day,
      userAgent: parts[5],
      request: UNRECORDED,
    };
  }
}

/** Both servers write a byte that is not printable as `\xHH`. */
function unescaped(target: string): string {
  return target.includes('\\') ? target.replace(/\\(x|["\\])/g, (_, mark) => (mark === 'x' ? '%' : mark)) : target;
}
