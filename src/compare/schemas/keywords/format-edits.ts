import type { Alternative } from '../../../schema/alternatives.js';
import {
  integerRange,
  isKnownFormat,
  isNarrowerFormat,
  isVersionedUuid,
  normaliseFormat,
  valuesWithFormat,
} from '../../../schema/formats.js';
import { Kind, type Kinds } from '../../../schema/kinds.js';
import { allOf, not, type Schema, schemaOf } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import { split, unique } from '../../../support/collections.js';
import { covers } from '../../../support/media-type.js';
import { withoutStyle } from '../../../support/names.js';
import type { Direction } from '../../edit.js';
import { oriented } from '../graph/pair.js';
import type { KeywordVisit } from '../graph/visit.js';
import { judgeConstraint, placesOfKeys } from './judge.js';

/** `format` is judged by convention: servers may or may not enforce it. */
export function compareFormats(visit: KeywordVisit): void {
  const { alternatives, kinds } = visit;
  const formats = both(alternatives, (alternative) => unique(alternative.all('format')));
  const { removed, added } = split(...formats, withoutStyle);
  const [before, after] = [removed[0], added[0]];
  if (before === after) {
    compareContentMediaTypes(visit);
    compareContentEncodings(visit);
  }
  if (before === after || !(kinds & (Kind.string | Kind.number))) return;
  // A format that came or went with its type is part of that change.
  const appliesTo = (alternative: Alternative): Kinds => alternative.kinds & (Kind.string | Kind.number);
  if (
    appliesTo(alternatives[0]) !== appliesTo(alternatives[1]) &&
    visit.pair.edits.some((edit) => edit.kind === 'type-changed')
  ) {
    if (!(kinds & Kind.string) || appliesTo(alternatives[before ? 0 : 1]) & ~kinds) return;
  }
  const isSwap = before !== undefined && after !== undefined && isKnownFormat(before) && isKnownFormat(after);
  const beyond = (format: string | undefined): Schema | undefined =>
    format === undefined ? undefined : allOf(schemaOf({ kinds }), not(schemaOf({ format })));
  const narrows = mayBreakFormat(visit, 'narrows', [before, after]);
  const widens = mayBreakFormat(visit, 'widens', [before, after]);
  // Authors make this edit to use the registered name, so the values most likely stay.
  const isRespelt = before === 'url' && after === 'uri';
  // Nothing can show that a value has a format which no validator knows.
  const proof = (own: string | undefined, other: string | undefined): Schema | undefined =>
    own === undefined || isKnownFormat(own) ? beyond(other) : undefined;

  visit.report({
    kind: 'format-changed',
    before,
    after,
    effect: { narrows, widens, reshapes: isSwap && !isRespelt },
    narrows: proof(before, after),
    widens: proof(after, before),
    isConvention: true,
    ...placesOfKeys(visit, 'format', 'contentEncoding', 'contentMediaType'),
    near: alternatives[1].at,
  });
}

/** Whether some values of one version may lack the format that the other names. */
function mayBreakFormat(visit: KeywordVisit, direction: Direction, formats: Both<string | undefined>): boolean {
  const [own, other] = oriented(visit.alternatives, direction);
  const [had, needed] = oriented(formats, direction);
  if (needed === undefined) return false;
  // `uuid4` is read as `uuid`, but takes no `uuid1`.
  const written = String(other.written('format')?.value);
  if (had !== undefined && isNarrowerFormat(had, isVersionedUuid(written) ? written : needed)) return false;
  // Bounds say nothing of precision, which `double` to `float` loses, nor of fractions, which `int32` refuses.
  const hasFractions = visit.kinds & Kind.fraction && !integerRange(had) && !own.values?.every(Number.isInteger);
  const isAboutPrecision = integerRange(needed) ? hasFractions : had !== undefined;
  if (visit.kinds & Kind.number && isAboutPrecision) return true;
  const sure = valuesWithFormat(needed, visit.kinds);
  // Listed values speak for themselves where the format cannot be checked.
  if (!sure) return !own.values || !other.values;
  return judgeConstraint(visit, oriented([undefined, sure], direction)).effect[direction] !== false;
}

function compareContentMediaTypes({ alternatives, report }: KeywordVisit): void {
  const [old, next] = both(alternatives, (alternative) => alternative.written('contentMediaType'));
  const [before, after] = both([old, next], (at) => String(at?.value).toLowerCase());
  if (!old || !next || before === after) return;
  const effect = { narrows: !covers(after, before), widens: !covers(before, after), reshapes: true };
  report({ kind: 'format-changed', before, after, effect, old, new: next });
}

/** How binary data is written as text. `format: byte` says so too. */
function encodingOf(alternative: Alternative): string | undefined {
  const written = alternative.written('contentEncoding')?.value;
  const encoding = typeof written === 'string' ? normaliseFormat(written.toLowerCase()) : alternative.all('format')[0];
  return encoding && /^(byte|base\d+\w*|quoted-printable)$/.test(encoding) ? encoding : undefined;
}

/** Without a `format`, the encoding is compared as one. */
function compareContentEncodings({ alternatives, kinds, report }: KeywordVisit): void {
  const [before, after] = both(alternatives, encodingOf);
  if (before === after || !(kinds & Kind.string)) return;
  const [old, next] = both(alternatives, (alternative) => alternative.written('contentEncoding'));
  const unencoded = alternatives[0].all('format').includes('binary') ? 'binary' : undefined;
  const [from, to] = both([before, after], (encoding) => (encoding === 'byte' ? 'base64' : (encoding ?? unencoded)));
  const effect = { narrows: to !== undefined, widens: from !== undefined, reshapes: Boolean(from && to) };
  report({ kind: 'format-changed', before: from, after: to, effect, old, new: next, near: alternatives[1].at });
}
