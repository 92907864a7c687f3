import { InputError } from '../../support/errors.js';
import { isObject, type Json, type JsonObject } from '../../support/json.js';
import { OUTCOMES } from '../call.js';
import { COUNTERS, type UsageSummary } from './summary.js';
import { DEEPEST_NODE } from './usage-node.js';

type Test = (value: Json | undefined) => boolean;

const isText: Test = (value) => typeof value === 'string';
const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const isDay: Test = (value) => typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value);
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const arrayOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const mapOf =
  (test: Test): Test =>
  (value) =>
    isObject(value) && Object.values(value).every(test);
const objectWith =
  (tests: Record<string, Test>): Test =>
  (value) =>
    isObject(value) && Object.entries(tests).every(([key, test]) => test(value[key]));

const isSender = objectWith({
  client: isText,
  outcome: (value) => OUTCOMES.some((outcome) => outcome === value),
  isPact: (value) => typeof value === 'boolean',
});

/** A summary is committed and merged like any file, and one that was damaged must not make a change look unused. */
export function requireSummary(document: JsonObject, file: string): UsageSummary {
  if (document.formatVersion !== 1)
    throw new InputError('is a usage summary in a format that this version of specdelta does not know', { file });
  const { evidence } = document;
  const senders = isObject(evidence) && Array.isArray(evidence.senders) ? evidence.senders : [];
  const tests: Record<string, Test> = {
    ...{ calls: isCount, matched: isCount, otherHosts: isCount, unreadable: isCount },
    ...{ client: optional(isText), from: optional(isDay), to: optional(isDay) },
    misfits: arrayOf(
      objectWith({
        endpoint: optional(isText),
        side: (value) => value === 'request' || value === 'response',
        cause: isText,
        clients: arrayOf(objectWith({ name: isText, calls: isCount })),
      }),
    ),
    evidence: objectWith({
      senders: arrayOf(isSender),
      operations: mapOf(nodeTest(senders.length)),
      doubted: optional(arrayOf(isText)),
    }),
  };
  const [damaged] = Object.entries(tests).find(([key, test]) => !test(document[key])) ?? [];
  if (damaged)
    throw new InputError(`the "${damaged}" of this usage summary is damaged; write it again with "usage"`, { file });
  return document as unknown as UsageSummary;
}

function nodeTest(senders: number): Test {
  const isCounts: Test = (value) =>
    mapOf(isCount)(value) &&
    Object.keys(value as JsonObject).every((key) => /^\d+$/.test(key) && Number(key) < senders);
  const counts = optional(isCounts);
  let isNode: Test = () => false;
  for (let depth = 0; depth <= DEEPEST_NODE + 1; depth++) {
    isNode = objectWith({
      ...Object.fromEntries(COUNTERS.map((name) => [name, counts])),
      lastCall: optional(isDay),
      shape: optional(isText),
      kinds: optional(mapOf(isCounts)),
      values: optional(
        arrayOf(objectWith({ value: (value) => value !== undefined, calls: counts, unrecorded: counts })),
      ),
      fields: optional(mapOf(isNode)),
      items: optional(isNode),
      others: optional(isNode),
    });
  }
  return isNode;
}
