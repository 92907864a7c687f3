import { defineConfig } from 'vitest/config';
import { vitePlugin } from './scripts/inline-assets.js';

export default defineConfig({
  plugins: [vitePlugin],
  test: {
    include: ['test/browser/*.test.ts'],
    globalSetup: 'test/helpers/build.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
