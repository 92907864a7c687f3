import type { Example, Withdrawn } from '../../compare/evidence/evidence.js';
import type { Diff } from '../../diff/diff.js';
import type { Sample } from '../../model/samples/sample.js';
import { isProvedRenaming } from '../../rules/catalogue/members.js';
import { bringsNewValues } from '../../rules/catalogue.js';
import { type Change, isRule } from '../../rules/change.js';
import { bare, code, type Line, say } from '../../rules/text.js';
import { isKnownFormat } from '../../schema/formats.js';
import { uniqueBy } from '../../support/collections.js';
import { fromPointer } from '../../support/json.js';
import type { Block } from '../notes/prose.js';
import { endpointNames } from '../telling/places.js';
import { exampleDiff, requestText, sampleLines } from './sample-text.js';
import type { Step } from './steps.js';

const MAX_SAMPLES = 3;
const LIMITS_PASSED_BY_PADDING = ['pattern', 'maxLength', 'maxItems', 'maxProperties'];

interface Shown {
  /** Of samples with one key, the first stands for all. */
  key: string;
  /** How many lines it marks as edited. */
  edits: number;
  blocks: Block[];
}

/** One sample for each part of a message that the step touches: the query, a request body, a response. */
export function samplesOf({ alarms, bundle }: Step, diff: Diff): Block[] {
  const all = alarms.flatMap((change) => shownFor(change, diff, bundle.groups.length > 1) ?? []);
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

function movesField(change: Change): boolean {
  return change.move !== undefined || isRule(change, 'field-renamed');
}

/** `isOneOfMany`: the step has other edits too, so the caption says which one this is. */
function shownFor(change: Change, diff: Diff, isOneOfMany: boolean): Shown | undefined {
  const key = change.side === 'response' ? 'received' : change.move ? 'moved' : (change.subject.in ?? 'body');
  const { example, counterexample, withdrawn } = change;
  if (withdrawn) return { key, edits: 0, blocks: withdrawnBlocks(change, withdrawn) };
  if (!example || !isWorthShowing(change)) return undefined;
  const path = fromPointer(example.pointer ?? counterexample?.pointer ?? '');
  const edited = { path, isMoved: movesField(change) || isRule(change, 'discriminator-changed') };
  const name = path.findLast((step) => !/^\d+$/.test(step)) ?? (change.subject.in && change.subject.name);
  const message = [...sampleCaption(example, change, diff), ...(isOneOfMany && name ? say`, for ${code(name)}` : [])];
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
    return {
      key,
      edits,
      blocks: [{ paragraph: say`${message}, before (-) and after (+)${conditionOf(change)}:` }, { diff: lines }],
    };
  // Two equal requests are worth showing only if they hold the edited value, as for a new format.
  const holdsEdit = !isRule(change, 'security-changed') && !isRule(change, 'default-changed');
  if (example.after.url === undefined || !holdsEdit) return undefined;
  const isMadeUp = isRule(change, 'format-changed') && change.after !== undefined && !isKnownFormat(change.after);
  const remark = isMadeUp && name ? say`. Put a real ${code(change.after ?? '')} value in ${code(name)}` : [];
  return {
    key,
    edits,
    blocks: [{ paragraph: say`${message}, for the new version${remark}:` }, command(example.after)],
  };
}

/** A received sample would only repeat a new value, or be padding and gibberish made up to pass an old limit. */
function isWorthShowing(change: Change): boolean {
  if (change.side !== 'response') return true;
  if (isRule(change, 'constraint-changed')) return !LIMITS_PASSED_BY_PADDING.includes(change.details.keyword);
  return !(bringsNewValues(change) && isRule(change, 'enum-value-added', 'field-added', 'extra-fields-changed'));
}

/** A sample of a guessed renaming must not read as advice. */
function conditionOf(change: Change): Line {
  const isGuess = (isRule(change, 'field-renamed') || isRule(change, 'parameter-renamed')) && !isProvedRenaming(change);
  return isGuess ? say`, if ${code(change.after)} does replace ${code(change.before)}` : [];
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
  const target = details?.replacement ? bare(details.replacement) : 'its new address';
  const lead: Line = ['Request to ', bare(endpoint), ' (-), and to ', target, ' (+):'];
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
