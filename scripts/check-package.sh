#!/usr/bin/env bash
# Installs the package into an empty folder and uses it as a user would.
# With no argument it installs the tarball from `npm pack`; an argument names something else, such as a git URL.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if [ $# -eq 0 ]; then (cd "$project" && npm pack --silent --pack-destination "$scratch" >/dev/null); fi
cd "$scratch"
echo '{ "private": true, "type": "module" }' >package.json
npm install --silent "${1:-$(ls ./specdelta-*.tgz)}"
cp "$project"/fixtures/v[12].yaml .

package=node_modules/specdelta
stray=$(cd $package && find . -type f -not -path './node_modules/*' | grep -Ev '^\./(bin/|dist/|schemas/|(package\.json|action\.yml|README\.md|LICENSE)$)' || true)
[ -z "$stray" ] || { echo "Not needed to run: $stray"; exit 1; }
for name in $(node -p "Object.keys(require('./$package/package.json').dependencies).join(' ')"); do
  grep -qF "\"$name\"" $package/dist/cli.cjs || { echo "Unused dependency: $name"; exit 1; }
done

specdelta=node_modules/.bin/specdelta
$specdelta diff v1.yaml v2.yaml | grep 'Version bump needed: major'
$specdelta validate v2.yaml
$specdelta accept v1.yaml v2.yaml --reason Trial >/dev/null
$specdelta check v1.yaml v2.yaml | grep '^Passed'

cat >use.ts <<'TS'
import { ChangelogGenerator, type Diff, Differ, ExampleGenerator, loadSpec, MigrationGenerator } from 'specdelta';

const diff: Diff = new Differ({ ignoreDescriptions: true }).compare(await loadSpec('v1.yaml'), await loadSpec('v2.yaml'));
const changelog: string = new ChangelogGenerator({ groupByTag: true, format: 'markdown' }).generate(diff);
const guide: string = new MigrationGenerator({ includeExamples: true, format: 'plain' }).generate(diff);
const code: unknown = new ExampleGenerator({ seed: 42 }).generate({ type: 'string', pattern: '^[A-Z]{3}$' });
if (!changelog.includes('Endpoint removed') || !guide.includes('Remove calls') || code !== 'AAA') throw new Error('wrong result');
TS
"$project/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts
node use.js
echo 'The package installs and runs.'
