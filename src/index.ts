export type { Counterexample, Details, Example, Sample, Subject } from './compare/subject.js';
export { type LoadOptions, loadSpec } from './load/load.js';
export type { Spec } from './load/spec.js';
export { ChangelogGenerator, type ChangelogOptions } from './report/changelog.js';
export { MigrationGenerator, type MigrationOptions } from './report/migration.js';
export type { BreakingChange, Change, Diff, Severity } from './rules/diff.js';
export { Differ, type DifferOptions } from './rules/differ.js';
export { ExampleGenerator, type ExampleOptions } from './schema/examples/generator.js';
export { InputError, type Location, type Notice } from './support/errors.js';
