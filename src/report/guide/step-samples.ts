import type { Example, Withdrawn } from '../../compare/evidence/evidence.js';
import type { Diff } from '../../diff/diff.js';
import type { Sample } from '../../model/samples/sample.js';
import type { Change } from '../../rules/change.js';
import { bare, type Line } from '../../rules/text.js';
import { partAt } from '../../schema/examples/parts.js';
import { uniqueBy } from '../../support/collections.js';
import { canonical, fromPointer, type Json } from '../../support/json.js';
import type { Block } from '../notes/prose.js';
import { endpointNames } from '../telling/places.js';
import { exampleDiff, requestText, sampleLines } from './sample-text.js';
import { bringsNewValues, type Step } from './steps.js';

const MAX_SAMPLES = 3;

interface Shown {
  /** Of samples with one key, the first stands for all. */
  key: string;
  /** How many lines it marks as edited. */
  edits: number;
  blocks: Block[];
}

/** One sample for each part of a message that the step touches: the query, a request body, a response. */
export function samplesOf({ alarms }: Step, diff: Diff): Block[] {
  const all = alarms.flatMap((change) => shownFor(change, diff) ?? []);
  // Where several fields move or are renamed together, one sample may show them all.
  const isCompound = alarms.some(movesField);
  const fullest = (key: string): Shown[] =>
    all
      .filter((one) => one.key === key)
      .sort((a, b) => (isCompound ? b.edits - a.edits : Number(!a.edits) - Number(!b.edits)));
  const keys = uniqueBy(all, ({ key }) => key).map(({ key }) => key);
  const requestsFirst = keys.sort((a, b) => Number(a === 'received') - Number(b === 'received'));
  return requestsFirst.slice(0, MAX_SAMPLES).flatMap((key) => fullest(key)[0]?.blocks ?? []);
}

function movesField({ move, rule }: Change): boolean {
  return move !== undefined || rule === 'field-renamed';
}

function shownFor(change: Change, diff: Diff): Shown | undefined {
  const key = change.side === 'response' ? 'received' : change.move ? 'moved' : (change.subject.in ?? 'body');
  const { example, counterexample } = change;
  const withdrawn =
    example && makesUpReplacement(change, example)
      ? { endpoint: example.endpoint, request: example.before }
      : change.withdrawn;
  if (withdrawn) return { key, edits: 0, blocks: withdrawnBlocks(change, withdrawn) };
  // A sample would only repeat a new value.
  if (!example || (bringsNewValues(change) && change.rule === 'enum-value-added')) return undefined;
  const path = fromPointer(example.pointer ?? counterexample?.pointer ?? '');
  const edited = { path, isMoved: movesField(change) || change.rule === 'discriminator-changed' };
  const message = sampleCaption(example, change, diff);
  if (bringsNewValues(change)) {
    const text = sampleLines(example.after, undefined, edited).join('\n');
    return {
      key,
      edits: 0,
      blocks: [
        { paragraph: [...message, ', with a new variant:'] },
        { code: text, language: example.after.text ? 'xml' : 'js' },
      ],
    };
  }
  const lines = exampleDiff(example.before, example.after, edited);
  const edits = lines.filter((line) => !line.startsWith(' ')).length;
  if (edits)
    return { key, edits, blocks: [{ paragraph: [...message, ', before (-) and after (+):'] }, { diff: lines }] };
  if (example.after.url === undefined) return undefined;
  return { key, edits, blocks: [{ paragraph: [...message, ', for the new version:'] }, command(example.after)] };
}

function command(request: Sample): Block {
  return { code: requestText(request), language: 'sh' };
}

function withdrawnBlocks({ details, severity }: Change, { endpoint, request, successor }: Withdrawn): Block[] {
  if (!successor)
    return [
      {
        paragraph: [
          'A request to ',
          bare(endpoint),
          ` that ${severity === 'error' ? 'no longer works' : 'may no longer work'}:`,
        ],
      },
      command(request),
    ];
  const lead: Line = ['Request to ', bare(endpoint), ' (-), and to ', bare(details?.replacement ?? ''), ' (+):'];
  return [{ paragraph: lead }, { diff: exampleDiff(request, successor) }];
}

function sampleCaption({ endpoint, after }: Example, { side, subject }: Change, diff: Diff): Line {
  if (!endpoint) return ['Payload'];
  const name = endpointNames([endpoint], diff);
  if (after.url !== undefined) return ['Request to ', ...name];
  const of = subject.via === 'callback' ? 'the callback of ' : '';
  if (!after.status) return [`Payload of ${of}`, ...name];
  return [side === 'request' ? `Reply ${after.status} to ${of}` : `Response ${after.status} of `, ...name];
}

/** Version 0.1.0 saved examples in which any value that was left stood in for a removed one. */
function makesUpReplacement(
  { side, details, replacements, counterexample }: Change,
  { before, after, pointer }: Example,
): boolean {
  if (side !== 'request' || !details?.removed?.length || replacements || !counterexample || before.url === undefined)
    return false;
  const path = fromPointer(pointer ?? counterexample.pointer ?? '');
  const wholeOf = ({ body, parameters }: Sample): Json | undefined =>
    (counterexample.name === undefined ? body : parameters?.find(({ name }) => name === counterexample.name)?.value) as
      | Json
      | undefined;
  const substitute = partAt(wholeOf(after), path);
  const sentBefore = [partAt(wholeOf(before), path.slice(0, -1))].flat().map(canonical);
  return substitute !== undefined && !sentBefore.includes(canonical(substitute));
}
