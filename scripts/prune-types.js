// tsc declares every source file; the package needs only what its entry refers to.
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ROOT = join('dist', 'types');
const needed = new Set([join(ROOT, 'index.d.ts')]);
for (const file of needed) {
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g))
    needed.add(join(dirname(file), `${path}.d.ts`));
}
for (const name of readdirSync(ROOT, { recursive: true })) {
  const path = join(ROOT, name);
  if (statSync(path).isFile() && !needed.has(path)) rmSync(path);
}
