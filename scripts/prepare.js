// `npm install -g git+URL`, which pre-commit runs, passes "global" on to the install that should fetch the build's tools.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/esbuild'))
  execSync('npm ci --include=dev --ignore-scripts --global=false --prefix .', { stdio: 'inherit' });
