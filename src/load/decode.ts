import { isUtf8 } from 'node:buffer';
import { InputError, type Notice } from './error.js';

// Node 20 decodes the "windows-1252" label as Latin-1, which differs in 0x80-0x9F.
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

const BINARY_SIGNATURES: [hex: string, what: string][] = [
  ['1f8b', 'a gzip archive; unpack it first'],
  ['504b0304', 'a zip archive; unpack it first'],
  ['255044462d', 'a PDF document'],
  ['89504e47', 'a PNG image'],
  ['fffe0000', 'UTF-32 text; save it as UTF-8'],
  ['0000feff', 'UTF-32 text; save it as UTF-8'],
];

/** Turns a file's bytes into text, whichever way an editor saved it. */
export function decode(bytes: Buffer, file: string, notices: Notice[]): string {
  const head = bytes.toString('hex', 0, 8);
  const binary = BINARY_SIGNATURES.find(([hex]) => head.startsWith(hex));
  if (binary) throw new InputError(`not an OpenAPI description: it looks like ${binary[1]}`, { file });
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(head)) return new TextDecoder('utf-16le').decode(bytes);
  if (/^(feff|00(?!00)..00(?!00)..)/.test(head)) return new TextDecoder('utf-16be').decode(bytes);
  if (bytes.subarray(0, 1024).includes(0)) {
    throw new InputError('not an OpenAPI description: it looks like binary data', { file });
  }
  const text = bytes.toString('utf8');
  if (!text.includes('\ufffd') || isUtf8(bytes)) return text;
  notices.push({
    message: 'The file is not valid UTF-8 and was read as Windows-1252',
    location: { pointer: '', file },
  });
  return bytes
    .toString('latin1', head.startsWith('efbbbf') ? 3 : 0)
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}
