import { sole, unique } from '../../support/collections.js';

const MAX_SEARCHED_CHARS = 5000;

/**
 * The one sentence of English that is trusted, at the start of a clause: "Use `x` instead", "Deprecated; please use the x
 * field instead". Any other is quoted to the reader, who will not mistake "not replaced by" for "replaced by".
 */
const USE_INSTEAD = /(?:^\W*|[;:,.–—-]\**\s+)(?:please,? )?use (.{1,200}?) instead(?: of (\S+))?/gi;
const FILLER = /^(?:\s|(?:the|our|new|value|field|parameter|property|endpoint)\s|[`"'“‘*[])*/i;
/** What may follow the name: its closing marks, a link's target, a noun. */
const CLOSING = /^[`"'”’*\]]*(?:\([^()]*\))?(?: (?:value|field|parameter|property|endpoint|operation))?$/i;
/** In "For X, use Y instead", Y does another job. */
const CONDITION = /^\W*(?:for|if|to|when|unless)\b/i;

export function sentencesOf(text: string | undefined): string[] {
  return (text ?? '').slice(0, MAX_SEARCHED_CHARS).split(/(?<=[.!?])\**\s+|\n\s*(?:\n|[-*] )/);
}

/** The one of `names` that the sentences say to use instead of the thing called `own`. */
export function pointedTo(sentences: readonly string[], names: readonly string[], own?: string): string | undefined {
  const pointers = sentences.flatMap((sentence) =>
    CONDITION.test(sentence) ? [] : [...sentence.matchAll(USE_INSTEAD)],
  );
  const named = pointers.flatMap(([, phrase = '', other]) => {
    const isAboutOwn = other === undefined || /^(this|it)\b/.test(other) || mentions(other, own ?? '');
    const rest = phrase.replace(FILLER, '');
    return isAboutOwn
      ? names.filter((name) => name && rest.startsWith(name) && CLOSING.test(rest.slice(name.length)))
      : [];
  });
  return sole(unique(named));
}

function endsName(rest: string): boolean {
  return !/^[.:/-]?[\w{]/.test(rest);
}

export function mentions(sentence: string, name: string): boolean {
  return (
    name !== '' &&
    sentence.split(name).some((before, index, parts) => {
      const rest = parts[index + 1];
      return rest !== undefined && !/\w[.:/-]?$/.test(before) && endsName(rest);
    })
  );
}
