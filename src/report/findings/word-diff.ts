import { diffWordsWithSpace } from 'diff';
import { type Change, isRule } from '../../rules/change.js';

export interface WordDiffPart {
  text: string;
  mark?: 'added' | 'removed';
}

/** Beyond this many edits two texts are simply different, and finding the edits takes long. */
const MAX_EDITS = 300;

/** The words that came and went in an edited description. */
export function wordDiffOf(change: Change): WordDiffPart[] | undefined {
  const { before, after } = change;
  if (!isRule(change, 'description-changed') || typeof before !== 'string' || typeof after !== 'string')
    return undefined;
  const parts = diffWordsWithSpace(before.trim(), after.trim(), { maxEditLength: MAX_EDITS });
  if (!parts)
    return [
      { text: before, mark: 'removed' },
      { text: after, mark: 'added' },
    ];
  return joinRuns(
    parts.map(({ value, added, removed }) => ({
      text: value,
      mark: added ? 'added' : removed ? 'removed' : undefined,
    })),
  );
}

/** Edits with only a space between them read as one. */
function joinRuns(pieces: WordDiffPart[]): WordDiffPart[] {
  const joined: WordDiffPart[] = [];
  let [removed, added] = ['', ''];
  const flush = (): void => {
    if (removed) joined.push({ text: removed, mark: 'removed' });
    if (added) joined.push({ text: added, mark: 'added' });
    [removed, added] = ['', ''];
  };
  for (const [index, piece] of pieces.entries()) {
    const isGap = !piece.mark && piece.text === ' ' && removed !== '' && added !== '' && index < pieces.length - 1;
    if (piece.mark === 'removed' || isGap) removed += piece.text;
    if (piece.mark === 'added' || isGap) added += piece.text;
    if (piece.mark || isGap) continue;
    flush();
    joined.push(piece);
  }
  flush();
  return joined;
}
