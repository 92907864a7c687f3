import type { Sample } from '../../model/samples/sample.js';

/** A whole body or parameter value that one version takes and the other refuses. */
export interface Counterexample {
  endpoint: string;
  /** `body`, `query`, `path`, `header`, `cookie`, or `schema` in a description without operations. */
  in: string;
  name?: string;
  value: unknown;
  /** A JSON Pointer to the part of `value` that matters. */
  pointer?: string;
  mediaType?: string;
  status?: string;
}

/** One exchange, valid in the old version and in the new, and differing only where it must. */
export interface Example {
  endpoint: string;
  before: Sample;
  after: Sample;
  /** A JSON Pointer to the edited part of the body. */
  pointer?: string;
}

/** A request of the old version that the same endpoint no longer takes in any form. */
export interface Withdrawn {
  endpoint: string;
  request: Sample;
  /** The like request to the endpoint that replaces a removed one. */
  successor?: Sample;
  /** A JSON Pointer to the part of the body that is refused now. */
  pointer?: string;
}

/** A value, variant, field or parameter that goes, and the one that the descriptions put in its place. */
export interface Replacement<Value = unknown> {
  old: Value;
  new: Value;
}

/** What shows a break. */
export interface Evidence {
  counterexample?: Counterexample;
  example?: Example;
  /** Stands where an `example` would have to make up a replacement. */
  withdrawn?: Withdrawn;
  replacements?: Replacement[];
  /** What is new and may be a replacement, though nothing says so. */
  guesses?: Replacement[];
}

/** Without the proof, which takes the solver, it gives only the replacements and the guesses. */
export type EvidenceBuilder = (withProof: boolean) => Evidence;

/** Inline copies of one edit are alike, so a few tries are as good as all. */
const MAX_TRIED = 3;

/** The first candidate that has a proof, or else the first that has a sample, or else the first. */
export function bestEvidence<T extends { evidence?: EvidenceBuilder }>(
  candidates: readonly T[],
  withProof = true,
): { from?: T; evidence: Evidence } {
  const found: { from: T; evidence: Evidence }[] = [];
  for (const from of candidates.filter(({ evidence }) => evidence).slice(0, MAX_TRIED)) {
    const evidence = from.evidence?.(withProof) ?? {};
    if (evidence.counterexample) return { from, evidence };
    found.push({ from, evidence });
  }
  const shown = found.find(
    ({ evidence }) => evidence.example ?? evidence.withdrawn ?? evidence.replacements ?? evidence.guesses,
  );
  return shown ?? { from: candidates[0], evidence: {} };
}
