import type { Cursor } from '../../../load/cursor.js';
import type { Keywords } from '../../schema.js';
import type { KeywordContext } from '../keywords.js';

/** A way of writing a schema whose letter is not what its author means. The manual and the tests are fed from these. */
export interface Idiom {
  /** What is written. */
  written: string;
  /** What it is taken to mean. */
  meant: string;
  /** Who writes it. */
  writers: string;
  /** A schema in this idiom, in OpenAPI 3.0, and one that says the same by the letter, in 3.1. Both are YAML. */
  example: [written: string, meant: string];
  /** Turns the keywords of one schema object into what was meant. */
  rewrite(keywords: Keywords, at: Cursor, context: KeywordContext): void;
}
