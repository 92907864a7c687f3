// `import text from './file?inline'` gives a template as it is, and a style sheet or browser script minified.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build } from 'esbuild';

const SUFFIX = /\?inline$/;
const pathOf = (specifier, importer) => resolve(dirname(importer), specifier.replace(SUFFIX, ''));

async function compile(path) {
  if (path.endsWith('.liquid')) return readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  const { outputFiles } = await build({ entryPoints: [path], bundle: true, minify: true, write: false });
  return outputFiles[0].text.trim();
}

export const esbuildPlugin = {
  name: 'inline-assets',
  setup({ onResolve, onLoad }) {
    // The path names the module in the bundle, so it is the one written and not this machine's.
    onResolve({ filter: SUFFIX }, ({ path, importer }) => ({
      path: path.replace(SUFFIX, ''),
      namespace: 'inline',
      pluginData: pathOf(path, importer),
    }));
    onLoad({ filter: /./, namespace: 'inline' }, async ({ pluginData }) => ({
      contents: await compile(pluginData),
      loader: 'text',
    }));
  },
};

// The ending keeps Vite from treating the module as CSS or TypeScript.
const VIRTUAL = /^\0inline:(.*)\.js$/;

export const vitePlugin = {
  name: 'inline-assets',
  enforce: 'pre',
  resolveId: (specifier, importer) => (SUFFIX.test(specifier) ? `\0inline:${pathOf(specifier, importer)}.js` : null),
  async load(id) {
    const [, path] = VIRTUAL.exec(id) ?? [];
    return path ? `export default ${JSON.stringify(await compile(path))};` : null;
  },
};
