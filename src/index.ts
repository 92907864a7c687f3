export type { Counterexample, Details, Example, Sample, Subject } from './compare/subject.js';
export { Differ, type DifferOptions } from './diff/differ.js';
export { type LoadOptions, loadSpec } from './load/load.js';
export type { Spec } from './load/spec.js';
export { MigrationGenerator, type MigrationOptions } from './report/guide/migration.js';
export { ChangelogGenerator, type ChangelogOptions } from './report/notes/changelog.js';
export type { BreakingChange, Change, Diff, Severity } from './rules/change.js';
export { ExampleGenerator, type ExampleOptions } from './schema/examples/generator.js';
export { InputError, type Location, type Notice } from './support/errors.js';
