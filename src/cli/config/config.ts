import { readdirSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { GateOptions } from '../../diff/gate.js';
import type { DifferOptions } from '../../diff/options.js';
import { Cursor } from '../../load/cursor.js';
import type { Source } from '../../load/source.js';
import { findUpwards, isInside, isSpecialFile, realPath, slashed, workTreeOf } from '../../load/sources/files.js';
import type { Format } from '../../report/formats.js';
import type { Acceptance } from '../../rules/accepted.js';
import { isDate } from '../../rules/lifecycle.js';
import { compact } from '../../support/collections.js';
import { InputError, messageOf, type Notice } from '../../support/errors.js';
import { canonical, isObject, type Json } from '../../support/json.js';
import { readData } from '../inputs/text.js';
import { suggest } from '../near-miss.js';
import { CONFIG_SHAPE, ENTRY_SHAPE, type Shape } from './config-schema.js';

export const CONFIG_NAMES = ['specdelta.yaml', 'specdelta.yml'];
export const YAML_FILE = /\.ya?ml$/i;

export interface AcceptedEntry extends Acceptance {
  description?: string;
  spec?: string;
  /** Set by `accept --base`: finds the entry in git's history, to tell whether it is spent. */
  once?: string;
  /** Its own file, if it is not in the config file. */
  file?: string;
}

export interface Config extends DifferOptions, Partial<GateOptions> {
  /** Files, folders and globs, from the current folder. */
  specs?: string[];
  base?: string;
  format?: Format;
  validate?: boolean;
  groupByTag?: boolean;
  examples?: boolean;
  timeout?: number;
  /** Those in the config file, then those in `acceptedDir`. */
  accepted?: readonly AcceptedEntry[];
  acceptedDir?: string;
}

/** A pull request can edit the config file, so what runs a command or widens a spec's reach must come from the pipeline. */
const FLAG_ONLY = new Map([
  ['allowRemoteRefs', '--allow-remote-refs'],
  ['refRoot', '--ref-root'],
  ['generate', '--generate'],
  ['header', '--header'],
]);

/** Flags that say what to compare, or belong to one run. */
const WITHOUT_KEY = [
  'compose',
  'mapPrefix',
  'traffic',
  'trafficField',
  'trafficHost',
  'client',
  'clientHeader',
  'allowUnused',
  'minCalls',
  'template',
  'output',
];

export function findConfig(): string | undefined {
  const found = findUpwards('.', CONFIG_NAMES);
  return found && relative('.', found);
}

export async function readConfig(file: string): Promise<Config> {
  const written = ((await readChecked(file, CONFIG_SHAPE, 'the config')) ?? {}) as Config;
  const top = workTreeOf(dirname(file)) ?? realPath(dirname(file));
  const requireInside = (path: string, key = 'acceptedDir'): void => {
    // A pull request could otherwise have any file of the machine quoted in an error, or one written among git's own.
    if (!isInside(realPath(path), top) || isInside(realPath(path), join(top, '.git')))
      throw new InputError(`"${key}" must stay inside the repository, and ${path} does not`, { file });
  };
  const specs =
    written.specs && [written.specs].flat().map((spec) => slashed(relative('.', resolve(dirname(file), spec))) || '.');
  for (const spec of specs ?? []) requireInside(spec, 'specs');
  const config = compact({ ...written, specs });
  const folder = acceptedFolder({ configFile: file, acceptedDir: config.acceptedDir });
  if (folder === undefined) return config;
  requireInside(folder);
  if (isInside(realPath(file), realPath(folder)))
    throw new InputError('"acceptedDir" must be a folder of its own, without the config file in it', { file });
  const accepted = [...(config.accepted ?? [])];
  for (const path of entryFiles(folder)) {
    requireInside(path);
    const entry = await readChecked(path, ENTRY_SHAPE, 'an accepted change');
    if (entry) accepted.push({ ...(entry as object as AcceptedEntry), file: path });
  }
  return { ...config, accepted };
}

export function acceptedFolder({
  configFile = '.',
  acceptedDir,
}: {
  configFile?: string;
  acceptedDir?: string;
}): string | undefined {
  return acceptedDir && (relative('.', resolve(dirname(configFile), acceptedDir)) || '.');
}

function entryFiles(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => YAML_FILE.test(name));
    return names
      .sort()
      .map((name) => join(folder, name))
      .filter((path) => !isSpecialFile(path));
  } catch (error) {
    // Git keeps no empty folder.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw new InputError(`"acceptedDir" cannot be read as a folder: ${messageOf(error)}`, { file: folder });
  }
}

async function readChecked(file: string, shape: Shape, name: string): Promise<Json | undefined> {
  const notices: Notice[] = [];
  const source = await readData(file, notices);
  // With a key twice, half of the accepted changes would vanish unseen.
  if (notices[0]) throw new InputError('this key stands twice', notices[0].location);
  return checkedAgainstShape(source, shape, name);
}

/** Nothing for a file that is empty. */
export function checkedAgainstShape(source: Source, shape: Shape, name: string): Json | undefined {
  if (source.value === null) return undefined;
  if (!isObject(source.value)) throw new InputError(`${name} must be a mapping`, { file: source.name });
  return checkedValue(new Cursor(source.value, source, new Map()), shape);
}

/** The value, without its empty keys, if it has the shape. */
function checkedValue(at: Cursor, given: Shape): Json {
  const shared = given.$ref && CONFIG_SHAPE.properties?.[basename(given.$ref)];
  if (shared) return checkedValue(at, shared);
  const { value = null } = at;
  const type = Array.isArray(value) ? 'array' : isObject(value) ? 'object' : 'string';
  const shape = given.anyOf?.find((option) => option.type === type) ?? given.anyOf?.[0] ?? given;
  const refuse = (expectation: string): never => {
    throw new InputError(
      `"${at.segments.join('.')}" must be ${expectation}, not ${canonical(value).slice(0, 60)}`,
      at.location,
    );
  };
  if (shape.enum && !shape.enum.includes(value as string))
    refuse(`${shape.enum.length > 1 ? 'one of ' : ''}${shape.enum.join(', ')}`);
  if (shape.format === 'date' && !isDate(value)) refuse('a date of the form YYYY-MM-DD');
  if (shape.type === 'boolean' && typeof value !== 'boolean') refuse('true or false');
  if (shape.type === 'string' && (typeof value !== 'string' || value.trim() === '')) refuse('text');
  if (shape.type === 'integer' && !(Number.isInteger(value) && Number(value) >= (shape.minimum ?? 0))) {
    refuse(`a whole number of at least ${shape.minimum}`);
  }
  if (shape.minItems && Array.isArray(value) && value.length === 0) refuse('a list with something in it');
  if (shape.type === 'array')
    return Array.isArray(value) ? at.items().map((item) => checkedValue(item, shape.items ?? {})) : refuse('a list');
  if (shape.type !== 'object') return value;
  return isObject(value) ? checkedMembers(at, shape) : refuse('a mapping');
}

function checkedMembers(at: Cursor, { properties = {}, required = [] }: Shape): Json {
  const entries = at.members().flatMap((member) => {
    const shape = Object.hasOwn(properties, member.key) ? properties[member.key] : undefined;
    if (shape) return member.value === null ? [] : [[member.key, checkedValue(member, shape)] as const];
    const hint = hintFor(member.key, Object.keys(properties));
    throw new InputError(`unknown ${at.key === 'rules' ? 'rule' : 'key'} "${member.key}". ${hint}`, member.location);
  });
  const missing = required.find((key) => (at.raw(key) ?? null) === null);
  const name = at.parent ? `"${at.segments.join('.')}"` : 'the entry';
  if (missing) throw new InputError(`${name} needs the key "${missing}"`, at.location);
  return Object.fromEntries(entries);
}

function hintFor(key: string, known: string[]): string {
  const flag = FLAG_ONLY.get(key);
  if (flag) return `It can only be given as ${flag}, since a pull request can edit this file.`;
  if (!WITHOUT_KEY.includes(key)) return suggest(key, known);
  return `It can only be given as --${key.replace(/[A-Z]/g, '-$&').toLowerCase()}.`;
}
