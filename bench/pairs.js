import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { generateSpec } from './generate.js';

function written(path, document) {
  writeFileSync(path, JSON.stringify(document, null, 2));
  return path;
}

/** The pairs named `NAME-old.EXT` and `NAME-new.EXT`, and the everyday case if GitHub's is among them. */
export function namedPairs(folder, scratch) {
  const unpacked = (name) => {
    if (!name.endsWith('.gz')) return join(folder, name);
    const path = join(scratch, name.slice(0, -'.gz'.length));
    writeFileSync(path, gunzipSync(readFileSync(join(folder, name))));
    return path;
  };
  return readdirSync(folder)
    .filter((name) => /-old\.(json|ya?ml)(\.gz)?$/.test(name))
    .map((name) => ({
      name: name.replace(/-old\..*/, ''),
      files: [name, name.replace('-old.', '-new.')].map(unpacked),
    }))
    .flatMap((pair) => (pair.name === 'github' ? [pair, withOneEdit(pair.files[1], scratch)] : pair));
}

/** What a pull request looks like: one edit, to a field that most responses hold. */
function withOneEdit(file, scratch) {
  const document = JSON.parse(readFileSync(file, 'utf8'));
  document.components.schemas['simple-user'].properties.login.type = 'integer';
  return { name: 'github, one edit', files: [file, written(join(scratch, 'github-edited.json'), document)] };
}

export function generatedPairs(scratch) {
  return [2000, 20_000].map((operations) => ({
    name: `${operations} operations`,
    files: [false, true].map((isEdited) =>
      written(join(scratch, `${operations}-${isEdited}.json`), generateSpec(operations, isEdited)),
    ),
  }));
}

/** The files that two folders have at the same path, with other content. */
export function differingPairs(folders) {
  return readdirSync(folders[0], { recursive: true })
    .filter((name) => /\.(json|ya?ml)$/.test(name))
    .sort()
    .map((name) => ({ name, files: folders.map((folder) => join(folder, name)) }))
    .filter(({ files }) => files.every((file) => existsSync(file) && statSync(file).isFile()))
    .filter(({ files }) => !readFileSync(files[0]).equals(readFileSync(files[1])));
}
