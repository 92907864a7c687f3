import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';
import { defineConfig } from 'vitest/config';
import { vitePlugin } from './scripts/inline-assets.js';

/** Whether a test, or a helper that it imports, runs the built command line or another program. */
function startsPrograms(file) {
  const text = readFileSync(file, 'utf8');
  const helpers = [...text.matchAll(/ from '(\.[^']*)\.js';$/gm)]
    .map(([, path]) => posix.join(posix.dirname(file), `${path}.ts`))
    .filter((path) => path.startsWith('test/'));
  return text.includes("from 'node:child_process'") || helpers.some(startsPrograms);
}

const files = readdirSync('test', { recursive: true })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts') && !file.startsWith('test/browser/'));

export default defineConfig({
  plugins: [vitePlugin],
  test: {
    maxWorkers: availableParallelism(),
    // Loading the source again for each file would take longer than most files' tests.
    isolate: false,
    // Most tests are too short to repay V8's optimising compiler, which takes its time from the other workers.
    execArgv: ['--no-opt', '--sparkplug'],
    restoreMocks: true,
    unstubEnvs: true,
    testTimeout: 120_000,
    projects: [
      { extends: true, test: { name: 'quick', include: files.filter((file) => !startsPrograms(file)) } },
      {
        extends: true,
        test: { name: 'programs', include: files.filter(startsPrograms), globalSetup: 'test/helpers/build.ts' },
      },
    ],
  },
});
