import type { Example, Withdrawn } from '../../compare/evidence/evidence.js';
import type { Diff } from '../../diff/diff.js';
import type { Sample } from '../../model/samples/sample.js';
import type { Change } from '../../rules/change.js';
import { bare, type Line } from '../../rules/text.js';
import { uniqueBy } from '../../support/collections.js';
import { fromPointer } from '../../support/json.js';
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
  const { example, counterexample, withdrawn } = change;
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
  // Two equal requests are worth showing only if they hold the edited value, as for a new format.
  const holdsEdit = change.rule !== 'security-changed' && change.rule !== 'default-changed';
  if (example.after.url === undefined || !holdsEdit) return undefined;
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
