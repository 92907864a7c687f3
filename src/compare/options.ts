export interface CompareOptions {
  /** Leave out descriptions, summaries, titles and examples. */
  ignoreDescriptions?: boolean;
  /** Leave out `x-` keys. */
  ignoreExtensions?: boolean;
  /** Compare only operations that match one of these: a path glob, `tag:NAME`, an `x-` marker or an operationId. */
  include?: readonly string[];
  /** Leave out operations that match one of these. A marker also leaves out the parameters and fields that carry it. */
  exclude?: readonly string[];
  /** Reads the old paths under each key as under its value: `{ '/api/v1': '/api/v2' }`. */
  mapPrefix?: Readonly<Record<string, string>>;
  /**
   * Look also for the edits that only generated code shows.
   * @internal
   */
  generatedCode?: boolean;
  /**
   * How much to build for each break, where the output shows less than all: nothing, counterexamples without samples, or
   * one counterexample for each group.
   * @internal
   */
  evidence?: 'none' | 'proofs' | 'group-proofs';
}
