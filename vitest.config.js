import { defineConfig } from 'vitest/config';
import { vitePlugin } from './scripts/inline-assets.js';

export default defineConfig({
  plugins: [vitePlugin],
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**'],
    globalSetup: 'test/helpers/build.ts',
    testTimeout: 120_000,
  },
});
