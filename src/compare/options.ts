export interface CompareOptions {
  /** Leave out descriptions, summaries, titles and examples. */
  ignoreDescriptions?: boolean;
  /** Leave out `x-` keys. */
  ignoreExtensions?: boolean;
  /** Compare only operations that match one of these: a path glob, `tag:NAME`, or an `x-` marker. */
  include?: readonly string[];
  /** Leave out operations that match one of these. A marker also leaves out the parameters and fields that carry it. */
  exclude?: readonly string[];
  /**
   * How much to build for each break, where the output shows less than all: nothing, or counterexamples without samples.
   * @internal
   */
  evidence?: 'none' | 'proofs';
}
