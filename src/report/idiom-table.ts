import { IDIOMS } from '../schema/read/idioms.js';

/** The idioms as a Markdown table, for the manual. */
export function idiomTable(): string {
  const rows = Object.values(IDIOMS).map(({ written, meant, writers }) => `| ${written} | ${meant} | ${writers} |`);
  return ['| Written | Read as | Who writes it |', '| --- | --- | --- |', ...rows].join('\n');
}
