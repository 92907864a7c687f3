// Bundles the command line so that a run compiles only what it uses: one file for a plain diff, and one for each `import()`.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, transform } from 'esbuild';

const ENTRY = 'src/cli/main.ts';
/** Most runs need these, and finding and loading their files costs more than the parts that are used. */
export const INLINED_IN_CLI = ['commander', 'diff', 'js-yaml'];

/** Stands in for a package, and requires it when one of its exports is first used. Most runs use few of them. */
const REQUIRE_LAZILY = 'const requireLazily=(name,loaded)=>new Proxy({},{get:(_,key)=>(loaded??=require(name))[key]});';

/** An `import()` of an inlined package would keep the whole of it in the bundle. */
const leaveImportedPackages = {
  name: 'leave-imported-packages',
  setup({ onResolve }) {
    onResolve({ filter: /^[^./]/ }, ({ kind }) => (kind === 'dynamic-import' ? { external: true } : undefined));
  },
};

/** The text of each file, by its path. */
export async function bundleCli(shared, outdir) {
  const options = {
    ...shared,
    entryPoints: { cli: ENTRY },
    plugins: [...shared.plugins, leaveImportedPackages],
    splitting: true,
    outdir,
    outExtension: { '.js': '.cjs' },
    write: false,
  };
  const core = coreOf((await build({ ...options, metafile: true })).metafile);
  const { outputFiles } = await build({ ...options, plugins: [...options.plugins, keepTogether(core)] });
  const files = await Promise.all(outputFiles.map(async ({ path, text }) => [path, await toCommonJs(text)]));
  return new Map(files);
}

/** The files that the entry point imports without `import()`. */
function coreOf({ inputs }) {
  const core = new Set([ENTRY]);
  for (const file of core) {
    for (const { path, kind, external } of inputs[file].imports)
      if (kind !== 'dynamic-import' && !external) core.add(path);
  }
  // esbuild would split such a file off with all that it imports, and every call to those would go through a getter.
  const lazy = Object.values(inputs).flatMap(({ imports }) => imports.filter(({ kind }) => kind === 'dynamic-import'));
  const twice = lazy.find(({ path }) => core.has(path));
  if (twice) throw new Error(`${twice.path} is loaded at start-up anyway: import it without import()`);
  return new Set([...core].map((file) => resolve(file)));
}

/** esbuild splits shared code by who imports it. If every other file imports the whole core, that stays in one piece. */
function keepTogether(core) {
  const importCore = `import ${JSON.stringify(resolve(ENTRY))};`;
  return {
    name: 'keep-together',
    setup({ onLoad }) {
      onLoad({ filter: /\.ts$/, namespace: 'file' }, ({ path }) =>
        core.has(path) ? undefined : { loader: 'ts', contents: importCore + readFileSync(path, 'utf8') },
      );
    },
  };
}

/**
 * CommonJS starts sooner, but esbuild splits only ES modules. Packages keep their `import()`, since older Node releases
 * cannot require an ES module.
 */
async function toCommonJs(text) {
  const required = text.replace(/\bimport\(("\.\/[^"]+")\)/g, 'Promise.resolve().then(() => require($1))');
  const { code } = await transform(withPlainExports(required), {
    format: 'cjs',
    // Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 500,
    banner: `"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename).href;${REQUIRE_LAZILY}`,
    define: { 'import.meta.url': 'bundleUrl' },
  });
  // esbuild turns named imports into `import_refa=require("refa")`, and each use into `import_refa.CharSet`.
  // commander loads `child_process` for a feature that is not used.
  const lazily = code.replace(/\b__require\((?=\s*"node:child_process")/g, 'requireLazily(');
  return inAscii(lazily.replace(/\b(import_\w+=\s*)require(?=\(\s*"(?!\.|node:))/g, '$1requireLazily'));
}

/** esbuild would export getters, which slow every call from another file. No export is assigned twice, so values do. */
function withPlainExports(text) {
  const asObject = (_, names) => `module.exports = {${names.replace(/(\S+) as ([\w$]+)/g, '$2: $1')}};`;
  return text.replace(/^export \{([^}]*)\};$/m, asObject);
}

/** esbuild leaves regular expressions as they are, and one wide character makes the whole file twice the size to compile. */
function inAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
