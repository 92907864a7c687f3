#!/usr/bin/env bash
# Installs the package into an empty folder and uses it as a user would.
# With no argument it installs the tarball from `npm pack`; an argument names something else, such as a git URL.
#   NODE_VERSIONS  Node releases to fetch from npm and run it on too. Each must print the same bytes.
#   PAIRS          a folder of further specs to compare, named NAME-old.EXT and NAME-new.EXT.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
pairs=${PAIRS:+$(cd "$PAIRS" && pwd)}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if [ $# -eq 0 ]; then (cd "$project" && npm pack --silent --pack-destination "$scratch" >/dev/null); fi
mkdir "$scratch/app"
cd "$scratch/app"
echo '{ "private": true, "type": "module" }' >package.json
npm install --silent "${1:-$(ls ../specdelta-*.tgz)}"
cp "$project"/fixtures/v[12].yaml .

package=node_modules/specdelta
stray=$(cd $package && find . -type f -not -path './node_modules/*' | grep -Ev '^\./(bin/|dist/|schemas/|templates/|(package\.json|action\.yml|README\.md|LICENSE)$)' || true)
[ -z "$stray" ] || { echo "Not needed to run: $stray"; exit 1; }
for name in $(node -p "Object.keys(require('./$package/package.json').dependencies).join(' ')"); do
  grep -qE "[\"/]${name}[\"/]" $package/dist/*.cjs $package/dist/index.js || { echo "Unused dependency: $name"; exit 1; }
done

cat >use.ts <<'TS'
import { ChangelogGenerator, type Diff, Differ, ExampleGenerator, loadSpec, MigrationGenerator } from 'specdelta';

const diff: Diff = new Differ({ ignoreDescriptions: true }).compare(await loadSpec('v1.yaml'), await loadSpec('v2.yaml'));
const changelog: string = new ChangelogGenerator({ groupByTag: true, format: 'markdown' }).generate(diff);
const guide: string = new MigrationGenerator({ includeExamples: true, format: 'plain' }).generate(diff);
const code: unknown = new ExampleGenerator({ seed: 42 }).generate({ type: 'string', pattern: '^[A-Z]{3}$' });
if (!changelog.includes('Endpoint removed') || !guide.includes('Remove calls') || code !== 'AAA') throw new Error('wrong result');
TS
"$project/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts

# The library must work in a user's bundle, with no node_modules in reach.
cp "$project/scripts/use-in-bundle.js" .
for format in esm cjs; do
  bundle=$scratch/bundles/use.${format/esm/mjs}
  "$project/node_modules/.bin/esbuild" use-in-bundle.js --bundle --platform=node --format=$format --outfile="$bundle" --log-level=warning
done

# Many parts load only when they are used, so each is loaded here once.
cat >load-all.cjs <<'JS'
const { readdirSync } = require('node:fs');
const { createRequire } = require('node:module');
const dist = `${__dirname}/node_modules/specdelta/dist/`;
for (const name of readdirSync(dist)) if (name.endsWith('.cjs')) createRequire(dist)(`./${name}`);
for (const name of Object.keys(require('specdelta/package.json').dependencies)) import(name);
JS
printf 'openapi: 3.1.0\ninfo: {\n  title: T, version: "1"\n}\ncomponents: { schemas: { A: { pattern: ^a+$ } } }\n' >lenient.yaml
printf '// A comment\n{ "openapi": "3.1.0", "components": { "schemas": { "A": { "pattern": "^aa+$" } } }, }\n' >lenient.json

specdelta() { node_modules/.bin/specdelta "$@"; }
compare() { specdelta "$@" --date 2030-01-01; }

# Runs on the `node` that is first on PATH, and prints everything that it writes.
exercise() {
  node load-all.cjs
  node use.js
  for bundle in ../bundles/*; do node "$bundle"; done
  for format in text markdown json yaml html github gitlab sarif junit; do compare diff v1.yaml v2.yaml --format $format; done
  for command in changelog migration; do compare $command v1.yaml v2.yaml; done
  compare diff lenient.yaml lenient.json 2>/dev/null
  for spec in v2.yaml lenient.yaml; do specdelta validate $spec; done
  compare accept v1.yaml v2.yaml --reason Trial
  compare check v1.yaml v2.yaml
  rm specdelta.yaml
  for old in ${pairs:+"$pairs"/*-old.*}; do compare diff "$old" "${old%-old.*}-new.${old##*-old.}" --format json; done
}

exercise >../expected
grep -m1 'Version bump needed: major' ../expected
grep -m1 '^Passed' ../expected

for version in ${NODE_VERSIONS:-}; do
  binary=node-$(node -p 'process.platform + "-" + process.arch')
  npm install --silent --prefix "$scratch/node" --no-save --no-bin-links "$binary@$version"
  (
    PATH=$scratch/node/node_modules/$binary/bin:$PATH
    [[ $(node --version). == "v$version".* ]] || { echo "Node $version was not installed"; exit 1; }
    exercise >../actual
    cmp ../expected ../actual
    echo "Node $(node --version) prints the same $(wc -c <../actual) bytes."
  )
done
echo 'The package installs and runs.'
