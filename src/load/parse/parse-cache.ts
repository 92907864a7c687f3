import type { Source } from '../source.js';

interface ParsedVersion {
  bytes: Buffer;
  source: Source;
  /** It is a whole description that refers to no other file. */
  isSelfContained?: boolean;
}

/**
 * Lets a file be parsed once for all the revisions that have it unchanged. It keeps the last version of each file, which
 * is what the next revision or the work tree is likely to have.
 */
export class ParseCache {
  private readonly lastVersions = new Map<string, ParsedVersion>();

  /** The file at `url` if its bytes were parsed before, under the name that it has in this revision. */
  find(bytes: Buffer, url: string, name: string, isEntry: boolean): Source | undefined {
    const last = this.lastVersions.get(url);
    if (!last || last.source.isEdited || !last.bytes.equals(bytes)) return undefined;
    // The comparison takes one object in both versions for unchanged, with all that it refers to. Where another file
    // could make that untrue, each revision gets a copy.
    const { value } = last.source;
    return last.source.withValue(isEntry && last.isSelfContained ? value : structuredClone(value), name);
  }

  add(bytes: Buffer, source: Source): void {
    this.lastVersions.set(source.url, { bytes, source });
  }

  markSelfContained(source: Source): void {
    const last = this.lastVersions.get(source.url);
    if (last?.source === source) last.isSelfContained = true;
  }
}
