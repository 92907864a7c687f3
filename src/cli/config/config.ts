import { relative } from 'node:path';
import type { GateOptions } from '../../diff/gate.js';
import type { DifferOptions } from '../../diff/options.js';
import { Cursor } from '../../load/cursor.js';
import { decode } from '../../load/parse/decode.js';
import { parseSource } from '../../load/parse/parse.js';
import { findUpwards, readFile } from '../../load/sources/files.js';
import type { Format } from '../../report/formats.js';
import type { Acceptance } from '../../rules/accepted.js';
import { isDate } from '../../rules/lifecycle.js';
import { InputError, type Notice } from '../../support/errors.js';
import { canonical, isObject, type Json } from '../../support/json.js';
import { suggest } from '../suggest.js';
import { CONFIG_SHAPE, type Shape } from './config-schema.js';

export const CONFIG_NAMES = ['specdelta.yaml', 'specdelta.yml'];

export interface AcceptedEntry extends Acceptance {
  description?: string;
  spec?: string;
}

export interface Config extends DifferOptions, Partial<GateOptions> {
  base?: string;
  format?: Format;
  validate?: boolean;
  groupByTag?: boolean;
  examples?: boolean;
  timeout?: number;
  accepted?: readonly AcceptedEntry[];
}

/** A pull request can edit the config file, so what widens a spec's reach must come from the pipeline. */
const FLAG_ONLY = new Map([
  ['allowRemoteRefs', '--allow-remote-refs'],
  ['refRoot', '--ref-root'],
]);

export function findConfig(): string | undefined {
  const found = findUpwards('.', CONFIG_NAMES);
  return found && relative('.', found);
}

export async function readConfig(file: string): Promise<Config> {
  const notices: Notice[] = [];
  const source = parseSource(decode(await readFile(file, file), file, []), '', file, notices);
  // With a key twice, half of the accepted changes would vanish unseen.
  if (notices[0]) throw new InputError('this key stands twice', notices[0].location);
  if (source.value === null) return {};
  return checked(new Cursor(source.value, source, new Map()), CONFIG_SHAPE) as Config;
}

/** The value, without its empty keys, if it has the shape. */
function checked(at: Cursor, given: Shape): Json {
  const { value = null } = at;
  const shape = given.anyOf?.find((option) => (option.type === 'object') === isObject(value)) ?? given;
  const refuse = (expectation: string): never => {
    const name = at.parent ? `"${at.segments.join('.')}"` : 'the config';
    throw new InputError(`${name} must be ${expectation}, not ${canonical(value).slice(0, 60)}`, at.location);
  };
  if (shape.enum && !shape.enum.includes(value as string))
    refuse(`${shape.enum.length > 1 ? 'one of ' : ''}${shape.enum.join(', ')}`);
  if (shape.format === 'date' && !isDate(value)) refuse('a date of the form YYYY-MM-DD');
  if (shape.type === 'boolean' && typeof value !== 'boolean') refuse('true or false');
  if (shape.type === 'string' && (typeof value !== 'string' || value.trim() === '')) refuse('text');
  if (shape.type === 'integer' && !(Number.isInteger(value) && Number(value) >= (shape.minimum ?? 0))) {
    refuse(`a whole number of at least ${shape.minimum}`);
  }
  if (shape.type === 'array')
    return Array.isArray(value) ? at.items().map((item) => checked(item, shape.items ?? {})) : refuse('a list');
  if (shape.type !== 'object') return value;
  return isObject(value) ? checkedMembers(at, shape) : refuse('a mapping');
}

function checkedMembers(at: Cursor, { properties = {}, required = [] }: Shape): Json {
  const entries = at.members().flatMap((member) => {
    const shape = Object.hasOwn(properties, member.key) ? properties[member.key] : undefined;
    if (shape) return member.value === null ? [] : [[member.key, checked(member, shape)] as const];
    const flag = FLAG_ONLY.get(member.key);
    const hint = flag
      ? `It can only be given as ${flag}, since a pull request can edit this file.`
      : suggest(member.key, Object.keys(properties));
    throw new InputError(`unknown ${at.key === 'rules' ? 'rule' : 'key'} "${member.key}". ${hint}`, member.location);
  });
  const missing = required.find((key) => (at.raw(key) ?? null) === null);
  if (missing) throw new InputError(`"${at.segments.join('.')}" needs the key "${missing}"`, at.location);
  return Object.fromEntries(entries);
}
