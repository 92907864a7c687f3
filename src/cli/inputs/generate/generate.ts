import { existsSync, statSync } from 'node:fs';
import { basename, delimiter, isAbsolute, join, relative } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { diskOrigin, requireContent } from '../../../load/sources/disk.js';
import { isInside, pathInWorkTree, readFile, realPath } from '../../../load/sources/files.js';
import { checkOut } from '../../../load/sources/git/checkout.js';
import { environmentForAnotherRepository } from '../../../load/sources/git/command.js';
import type { Pin } from '../../../load/sources/git/submodules.js';
import { listDisk } from '../../../load/sources/glob.js';
import { oneLine } from '../../../report/escape.js';
import { printMessage } from '../../io.js';
import { type FileTree, filesNamedBy, type NamedSpec, type ReadOptions, readSpecs } from '../places.js';
import { GenerateError, StaleSpecError } from './error.js';
import { Shell, type ShellCommand } from './shell.js';

/** File systems keep coarse times, so a file that is written twice within this time may look untouched. */
const CLOCK_TICK_MS = 20;

export type Build = ReadOptions & ShellCommand;

/** Where a command runs. */
interface BuildSite extends FileTree {
  /** `in the work tree`. */
  where: string;
  env: NodeJS.ProcessEnv;
  /** Its own path for a path of the work tree. */
  locate(path: string): string;
}

export function generateInWorkTree(inputs: readonly string[], build: Build): Promise<NamedSpec[]> {
  const site: BuildSite = {
    where: 'in the work tree',
    env: process.env,
    locate: (path) => path,
    list: listDisk,
    origin: (name) => diskOrigin(name, build.refRoot),
  };
  return Shell.during((shell) => generate(shell, site, inputs, build));
}

/** Builds the specs in a temporary checkout of a commit, which the user calls `label`. */
export function generateAt(pin: Pin, label: string, inputs: readonly string[], build: Build): Promise<NamedSpec[]> {
  const { repository } = pin;
  return Shell.during(async (shell) => {
    // Some builds name what they make after their folder.
    const folder = join(shell.temporaryFolder(), basename(repository.root) || 'checkout');
    checkOut(pin, folder);
    const locate = (path: string): string =>
      isInside(path, repository.root) ? join(folder, relative(repository.root, path)) : path;
    const nameOf = (path: string): string => `${label}:${repository.pathOf(path)}`;
    const read = async (path: string): Promise<Buffer> =>
      requireContent(await readFile(locate(path), nameOf(path)), nameOf(path));
    const origin: FileTree['origin'] = (name) => {
      const path = pathInWorkTree(name);
      const disk = diskOrigin(locate(path), build.refRoot);
      const refuse = (file: string): string | undefined => disk.refuse(locate(file));
      return { path, name: nameOf(path), nameOf, refuse, read, readEntry: () => read(path) };
    };
    const list: FileTree['list'] = (path) => listDisk(locate(path));
    return generate(shell, { where: `at ${label}`, env: environmentFor(locate), locate, list, origin }, inputs, build);
  });
}

async function generate(shell: Shell, site: BuildSite, inputs: readonly string[], build: Build): Promise<NamedSpec[]> {
  const { where, locate } = site;
  const cwd = locate(realPath('.'));
  if (!existsSync(cwd))
    throw new GenerateError(`the --generate command cannot run ${where}, which does not have the current folder`);
  const stampOf = (name: string): string | undefined => stampAt(locate(pathInWorkTree(name)));
  const names = await Promise.all(inputs.map((input) => filesNamedBy(site, input, build)));
  const before = new Map(names.flat().map((name) => [name, stampOf(name)]));
  if ([...before.values()].some(Boolean)) await setTimeout(CLOCK_TICK_MS);

  printMessage(oneLine(`Generating the spec ${where}`));
  const fault = await shell.run(build, cwd, site.env);
  if (fault) throw new GenerateError(`the --generate command ${fault} ${where}`);

  const specs = await readSpecs(site, inputs, build);
  const absent = inputs.find((input) => !specs.some((spec) => spec.inputs.includes(input)));
  if (absent !== undefined)
    throw new GenerateError(`the --generate command wrote no such spec ${where}`, { file: absent });
  const stale = specs.find(({ name }) => before.get(name) === stampOf(name));
  if (stale) {
    const advice = 'If the build skips what looks up to date, have the command delete the file first';
    throw new StaleSpecError(
      `was there before the --generate command ran ${where}, and was not written again. ${advice}`,
      {
        file: stale.name,
      },
    );
  }
  return specs;
}

/** Changes whenever the file is written, even with the same bytes and a preserved date. */
function stampAt(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  const { ino, ctimeNs, mtimeNs } = statSync(path, { bigint: true });
  return `${ino} ${ctimeNs} ${mtimeNs}`;
}

/**
 * Variables such as `PYTHONPATH` and `GITHUB_WORKSPACE` would lead the build back to today's sources. What only the
 * work tree has, such as installed tools on `PATH`, stays in reach.
 */
function environmentFor(locate: (path: string) => string): NodeJS.ProcessEnv {
  const redirect = (path: string): string => {
    if (!isAbsolute(path)) return path;
    const real = realPath(path);
    return locate(real) !== real && existsSync(locate(real)) ? locate(real) : path;
  };
  const variables = Object.entries(environmentForAnotherRepository());
  return Object.fromEntries(
    variables.map(([name, value = '']) => [name, value.split(delimiter).map(redirect).join(delimiter)]),
  );
}
