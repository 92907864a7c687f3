const MAX_TEXT_CHARS = 5000;
const MAX_NAME_CHARS = 200;

/** Words that name a successor whatever else the sentence says. */
const SUCCESSION =
  /\b(?:in favou?r of|(?:replaced|superseded) (?:by|with)|renamed(?: to)?|(?:migrate|moved|switch) to)\s/gi;
/** "Use X" also gives plain instructions, as in "use /login to get a token". */
const USE = /(?<!(?:not|never|n['’]t|no longer) )\buse\s/gi;
const FILLER = /^(?:\s|(?:the|our|new|value|field|parameter|property|endpoint)\s|[`"'“‘*[])*/i;
const RETIRING = /\b(?:instead|deprecat|legacy|obsolete|no longer|removed|retired|closing down|sunset)/i;

export function sentencesOf(text: string | undefined): string[] {
  return (text ?? '').slice(0, MAX_TEXT_CHARS).split(/(?<=[.!?])\**\s+|\n\s*(?:\n|[-*] )/);
}

/** The text that follows each "use", "replaced by" or the like, from the first letter of what it names. */
function pointersIn(sentences: readonly string[]): string[] {
  return sentences.flatMap((sentence, index) => {
    const isAboutRetiring = RETIRING.test(sentence) || RETIRING.test(sentences[index - 1] ?? '');
    const after = (words: RegExp): string[] =>
      [...sentence.matchAll(words)].map((match) => sentence.slice(match.index + match[0].length));
    // In "for X, use Y instead" and "if X, use Y instead", Y does another job.
    const isConditional = /^\W*(?:for|if|to|when)\b[^,]*,/i.test(sentence);
    const rests = [...after(SUCCESSION), ...(isAboutRetiring && !isConditional ? after(USE) : [])];
    return rests.map((rest) => rest.replace(FILLER, '').slice(0, MAX_NAME_CHARS));
  });
}

/** The one name that the sentences tell their reader to go over to. */
export function pointedTo(sentences: readonly string[], names: readonly string[]): string | undefined {
  const named = pointersIn(sentences).flatMap((rest) => {
    const fitting = names.filter((name) => name && rest.startsWith(name) && endsName(rest.slice(name.length)));
    return fitting.sort((a, b) => b.length - a.length).slice(0, 1);
  });
  return new Set(named).size === 1 ? named[0] : undefined;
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
