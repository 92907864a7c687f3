import type { Line } from '../../rules/text.js';

/** One edit in a client's words. */
export interface Telling {
  /** One sentence, without its full stop. */
  text: Line;
  /** What is too much for the sentence: each endpoint of a family, further places, long lists of values. */
  details: Line[];
  /** Whole sentences on the endpoints that it reaches, where the text does not name them. */
  reach?: Line;
  /** The text names the resource or the message, so a reader can do without `reach`. */
  isSelfContained?: boolean;
}
