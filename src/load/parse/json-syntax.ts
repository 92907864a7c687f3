const SPACE = /[ \t\r\n]*/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

interface Fault {
  offset: number;
  reason: string;
}

/** Finds the first fault in text that `JSON.parse` refused, because its own message often has no position. */
export function findSyntaxError(text: string): Fault {
  let at = 0;
  const take = (token: RegExp): boolean => {
    token.lastIndex = at;
    if (!token.test(text)) return false;
    at = token.lastIndex;
    return true;
  };
  const takeChar = (char: string): boolean => {
    take(SPACE);
    if (text[at] !== char) return false;
    at++;
    return true;
  };
  const expected = (what: string): Fault => {
    const found = at < text.length ? JSON.stringify(text[at]) : 'the end of the file';
    return { offset: at, reason: `expected ${what} but found ${found}` };
  };
  const restOfString = (): Fault | undefined => {
    while (text[at] !== '"') {
      if (!(text.charCodeAt(at) >= 0x20)) return expected('a closing quote');
      if (text[at] !== '\\') at++;
      else if (!take(ESCAPE)) return { offset: at, reason: 'unknown escape sequence' };
    }
    at++;
    return undefined;
  };
  const restOfList = (closer: string, item: () => Fault | undefined): Fault | undefined => {
    if (takeChar(closer)) return undefined;
    do {
      const fault = item();
      if (fault) return fault;
    } while (takeChar(','));
    return takeChar(closer) ? undefined : expected(`"," or "${closer}"`);
  };
  const objectMember = (): Fault | undefined => {
    if (!takeChar('"')) return expected('a key in double quotes');
    return restOfString() ?? (takeChar(':') ? value() : expected('":"'));
  };
  const value = (): Fault | undefined => {
    if (takeChar('{')) return restOfList('}', objectMember);
    if (takeChar('[')) return restOfList(']', value);
    if (takeChar('"')) return restOfString();
    return take(LITERAL) ? undefined : expected('a value');
  };
  const fault = value();
  take(SPACE);
  return fault ?? expected('the end of the file');
}
