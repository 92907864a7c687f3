// Reading through git, against the same comparison from two folders on disk.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { dump } from 'js-yaml';
import { formatCost, PROJECT } from './measure.js';

const SPEC = 'api/openapi.yaml';
const GLOB = 'services/*/openapi.yaml';
const HISTORY_COMMITS = 10;
/** Many repositories have such a line, and it must not slow down the reading of YAML. */
const ATTRIBUTES = '*.png filter=lfs diff=lfs merge=lfs -text\n';

const range = (count) => [...Array(count).keys()];

function schemaOf(index, isEdited) {
  const field = (at) => [`field${at}`, { type: 'string', maxLength: 100, description: `Field ${at} of ${index}.` }];
  const name = { type: 'string', maxLength: isEdited ? 50 : 100 };
  return { type: 'object', required: ['name'], properties: { name, ...Object.fromEntries(range(8).map(field)) } };
}

function pathItemOf(index, $ref) {
  const content = { 'application/json': { schema: { $ref } } };
  return {
    parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }],
    get: { operationId: `get${index}`, responses: { 200: { description: 'The thing', content } } },
    put: { operationId: `put${index}`, requestBody: { content }, responses: { 204: { description: 'Stored' } } },
  };
}

const documentOf = (count, pathItem) => ({
  openapi: '3.1.0',
  info: { title: 'Generated', version: '1.0.0' },
  paths: Object.fromEntries(range(count).map((index) => [`/things${index}/{id}`, pathItem(index)])),
});

/** One spec with a file for each path and each schema, ten to a folder. The first `edits` schemas are edited. */
function splitSpec(fileCount, edits) {
  const count = (fileCount - 1) / 2;
  const fileOf = (kind, index) => `${kind}/group${Math.floor(index / 10)}/thing${index}.yaml`;
  const parts = range(count).flatMap((index) => [
    [`api/${fileOf('paths', index)}`, pathItemOf(index, `../../${fileOf('schemas', index)}`)],
    [`api/${fileOf('schemas', index)}`, schemaOf(index, index < edits)],
  ]);
  return [[SPEC, documentOf(count, (index) => ({ $ref: fileOf('paths', index) }))], ...parts];
}

/** Specs of 20 operations in one file each. The first `edits` specs are edited. */
function manySpecs(count, edits) {
  return range(count).map((service) => {
    const schemas = range(10).map((index) => [`Thing${index}`, schemaOf(service, service < edits && index === 0)]);
    const document = documentOf(10, (index) => pathItemOf(index, `#/components/schemas/Thing${index}`));
    return [`services/s${service}/openapi.yaml`, { ...document, components: { schemas: Object.fromEntries(schemas) } }];
  });
}

const againstBase = (input) => ({ input, commits: 2, args: ['check', input, '--base', 'HEAD~', '--fail-on', 'never'] });

export const GIT_CASES = [
  { name: 'One spec in 1,507 files, `--base`', filesAt: (edits) => splitSpec(1507, edits), ...againstBase(SPEC) },
  { name: '200 specs, one edited, `--base`', filesAt: (edits) => manySpecs(200, edits), ...againstBase(GLOB) },
  {
    name: `\`history\`, ${HISTORY_COMMITS} commits of 519 files`,
    filesAt: (edits) => splitSpec(519, edits),
    input: SPEC,
    commits: HISTORY_COMMITS,
    args: ['history', SPEC, '--commits'],
  },
];

function writeFiles(folder, files) {
  for (const [name, document] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), dump(document, { noRefs: true }));
  }
}

/** Each commit has one more edit than the one before it. */
function makeRepository(folder, { filesAt, commits }) {
  const identity = ['-c', 'user.name=Bench', '-c', 'user.email=bench@example.com', '-c', 'commit.gpgSign=false'];
  const git = (...args) => execFileSync('git', [...identity, ...args], { cwd: folder, stdio: 'pipe' });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, '.gitattributes'), ATTRIBUTES);
  git('init');
  for (const edits of range(commits)) {
    writeFiles(folder, filesAt(edits));
    git('add', '--all');
    git('commit', '--no-verify', '--message', `Edit ${edits}`);
  }
}

export function gitRow(gitCase, meter, runs) {
  const { name, filesAt, input, commits, args } = gitCase;
  const [repository, plain] = ['repository', 'plain'].map((kind) =>
    join(meter.scratch, `${GIT_CASES.indexOf(gitCase)}`, kind),
  );
  makeRepository(repository, gitCase);
  writeFiles(join(plain, 'old'), filesAt(0));
  writeFiles(join(plain, 'new'), filesAt(1));
  const specdelta = (...words) => [process.execPath, join(PROJECT, 'bin/specdelta.js'), ...words, '--no-config'];
  const { disk, git } = meter.measure({
    disk: { command: specdelta('check', `old/${input}`, `new/${input}`, '--fail-on', 'never'), cwd: plain, runs },
    git: { command: specdelta(...args), cwd: repository, runs },
  });
  // A run that missed an edit would have measured something else.
  const editsIn = ({ file }) => readFileSync(file, 'utf8').match(/from 100 to 50/g)?.length;
  if (editsIn(disk) !== 1 || editsIn(git) !== commits - 1) throw new Error(`${name}: the edits were not all reported`);
  return {
    Case: name,
    'From disk': formatCost(disk),
    'Through git': formatCost(git),
    '× disk': (git.seconds / disk.seconds).toFixed(2),
  };
}
