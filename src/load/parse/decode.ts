import { isUtf8 } from 'node:buffer';
import { InputError, type Notice } from '../../support/errors.js';
import { OPENAPI_DESCRIPTION } from './recognise.js';

// Node 20 decodes the "windows-1252" label as Latin-1, which differs in 0x80-0x9F.
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

const UTF8_SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;

const BINARY_SIGNATURES: [hex: string, what: string][] = [
  ['1f8b', 'a gzip archive; unpack it first'],
  ['504b0304', 'a zip archive; unpack it first'],
  ['255044462d', 'a PDF document'],
  ['89504e47', 'a PNG image'],
  ['fffe0000', 'UTF-32 text; save it as UTF-8'],
  ['0000feff', 'UTF-32 text; save it as UTF-8'],
];

interface Expectation {
  /** What a server says, which a byte-order mark overrules. */
  charset?: string;
  /** What the file should be, for the error if it is no text. */
  wanted?: string;
}

/** Turns a file's bytes into text, whichever way an editor saved it. */
export function decodeFile(
  bytes: Buffer,
  file: string,
  notices: Notice[],
  { charset, wanted = OPENAPI_DESCRIPTION }: Expectation = {},
): { text: string; isUtf8?: boolean; isGuess?: boolean } {
  const head = bytes.toString('hex', 0, 8);
  const binary = BINARY_SIGNATURES.find(([hex]) => head.startsWith(hex));
  if (binary) throw new InputError(`not ${wanted}: it looks like ${binary[1]}`, { file });
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(head)) return { text: new TextDecoder('utf-16le').decode(bytes) };
  if (/^(feff|00(?!00)..00(?!00)..)/.test(head)) return { text: new TextDecoder('utf-16be').decode(bytes) };
  const declared = head.startsWith('efbbbf') ? undefined : encodingNamed(charset);
  if (bytes.subarray(0, 1024).includes(0)) {
    if (declared?.startsWith('utf-16')) return { text: new TextDecoder(declared).decode(bytes) };
    throw new InputError(`not ${wanted}: it looks like binary data`, { file });
  }
  // Many servers call every text Latin-1, so that label only confirms the guess below.
  if (declared && !/^(utf-|windows-1252)/.test(declared)) return { text: new TextDecoder(declared).decode(bytes) };
  if (isUtf8(bytes)) return { text: bytes.toString('utf8'), isUtf8: true };
  if (declared !== 'windows-1252')
    notices.push({
      message: 'The file is not valid UTF-8 and was read as Windows-1252; if it has another encoding, save it as UTF-8',
      location: { pointer: '', file },
    });
  return { text: fromMixedBytes(bytes), isGuess: true };
}

/** One stray byte in UTF-8 must not garble the rest, and Windows-1252 text hardly ever forms a UTF-8 sequence. */
export function fromMixedBytes(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(UTF8_SEQUENCE_OR_BYTE, (run) =>
      run.length > 1 ? Buffer.from(run, 'latin1').toString('utf8') : WINDOWS_1252.charAt(run.charCodeAt(0) - 0x80),
    );
}

function encodingNamed(label: string | undefined): string | undefined {
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    // An unknown label is ignored, and the encoding is detected as for a file.
    return undefined;
  }
}
