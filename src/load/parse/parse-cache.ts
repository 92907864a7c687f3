import type { Notice } from '../../support/errors.js';
import type { Source } from '../source.js';

/**
 * Parses a file once for all the revisions that have it unchanged. It keeps the last version of each file, which is what
 * the next revision or the work tree is likely to have.
 */
export class ParseCache {
  private readonly lastVersions = new Map<string, { bytes: Buffer; source: Source }>();

  /** The file at `url`, under the name that it has in this revision. `parse` adds to `notices`. */
  get(bytes: Buffer, url: string, name: string, notices: readonly Notice[], parse: () => Source): Source {
    const last = this.lastVersions.get(url);
    // Later stages tell the old version's objects from the new one's by identity, so each revision gets a copy.
    if (last && !last.source.isEdited && last.bytes.equals(bytes)) return last.source.copy(name);
    const noticesBefore = notices.length;
    const source = parse();
    // A notice names the file in its revision, so a file that gives one is parsed each time.
    if (notices.length === noticesBefore) this.lastVersions.set(url, { bytes, source });
    return source;
  }
}
