import type { Cursor } from '../../../load/cursor.js';
import type { Keywords } from '../../schema.js';
import type { KeywordContext } from '../keywords.js';

export interface IdiomContext extends KeywordContext {
  /** The schema is being read for values that the client receives. */
  isReceived: boolean;
}

/**
 * A way of writing a schema whose letter is not what its author means. The manual and the tests are fed from these.
 * One without `respell` or `rewrite` depends on the other version too, so src/compare applies it.
 */
export interface Idiom {
  /** What is written. */
  written: string;
  /** What it is taken to mean. */
  meant: string;
  /** Who writes it. */
  writers: string;
  /** A schema in this idiom, and one that says the same by the letter. Both are YAML. */
  example: [written: string, meant: string];
  /** It holds only for what the client receives. */
  isReceivedOnly?: true;
  /** For a dialect that OpenAPI's validators know too: puts one schema object's letter into 2020-12's terms. */
  respell?(keywords: Keywords, at: Cursor, context: KeywordContext): void;
  /** For a meaning that no validator shares: what one schema object demands instead, or nothing if it does not apply. */
  rewrite?(keywords: Keywords, at: Cursor, context: IdiomContext): Keywords | undefined;
}
