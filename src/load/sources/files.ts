import {
  closeSync,
  createReadStream,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError, MissingError, messageOf } from '../../support/errors.js';
import { MAX_FILE_BYTES, tooLarge } from '../limits.js';

export async function readFile(path: string, file: string): Promise<Buffer> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const stats = fstatSync(descriptor);
    if (stats.isDirectory()) throw new InputError('is a folder, not a file', { file });
    if (stats.size > MAX_FILE_BYTES) throw new InputError(`the file is ${tooLarge(MAX_FILE_BYTES)}`, { file });
    if (stats.isFile()) return readFileSync(descriptor);
    // A pipe, as in `<(command)`, has no size to check beforehand.
    const stream = createReadStream('', { fd: descriptor });
    descriptor = undefined;
    return await readStream(stream, MAX_FILE_BYTES, file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') throw new MissingError('no such file', { file });
    throw new InputError(`cannot be read: ${code === 'EACCES' ? 'permission denied' : messageOf(error)}`, { file });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export async function readStream(stream: AsyncIterable<Uint8Array>, limit: number, file: string): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > limit) throw new InputError(`the content is ${tooLarge(limit)}`, { file });
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The path with symbolic links resolved, as far as it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    const absolute = resolve(path);
    const parent = dirname(absolute);
    return parent === absolute ? absolute : join(realPath(parent), basename(absolute));
  }
}

export function isInside(path: string, folder: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

export function isSpecialFile(path: string): boolean {
  return existsSync(path) && !statSync(path).isFile();
}

/** The path of one of `names`, in the nearest folder at or above `start` that has one. */
export function findUpwards(start: string, names: string[]): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    const found = names.map((name) => join(folder, name)).find((path) => existsSync(path));
    if (found || folder === dirname(folder)) return found;
  }
}

/** The top of the git work tree around a folder. */
export function workTreeOf(folder: string): string | undefined {
  const marker = findUpwards(realPath(folder), ['.git']);
  return marker && dirname(marker);
}

/** The work tree whose revisions are read for a folder. In a submodule that is the outer one, unless the user is in there too. */
export function projectOf(folder: string): string | undefined {
  const top = workTreeOf(folder);
  if (!top || isInside(realPath('.'), top)) return top;
  const outer = workTreeOf(dirname(top));
  return outer && outer !== top && isSubmoduleOf(outer, top) ? projectOf(outer) : top;
}

function isSubmoduleOf(outer: string, folder: string): boolean {
  const list = join(outer, '.gitmodules');
  const paths = existsSync(list) ? readFileSync(list, 'utf8').matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gm) : [];
  return [...paths].some(([, path = '']) => resolve(outer, path) === folder);
}

export function isLfsPointer(bytes: Buffer): boolean {
  return bytes.length < 1024 && bytes.toString('latin1').startsWith('version https://git-lfs.github.com/spec/');
}

/** The absolute path as git knows it: links above the work tree are resolved, and links inside it are left for git to follow. */
export function pathInWorkTree(file: string): string {
  const marker = findUpwards(dirname(resolve(file)), ['.git']);
  const top = dirname(marker ?? resolve(file));
  return join(realPath(top), relative(top, resolve(file)));
}

export function slashed(path: string): string {
  return path.split(sep).join('/');
}
