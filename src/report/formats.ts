import type { Report } from './report.js';

export const FORMATS = [
  'text',
  'plain',
  'markdown',
  'json',
  'yaml',
  'html',
  'github',
  'gitlab',
  'sarif',
  'junit',
] as const;
export type Format = (typeof FORMATS)[number];

/** Several specs give a list of diffs, and one gives the diff itself. */
function dataOf({ outcomes }: Report): unknown {
  const diffs = outcomes.map(({ diff }) => diff);
  return diffs.length === 1 ? diffs[0] : diffs;
}

/** Each format is loaded only when asked for, which keeps start-up short. */
export const FORMATTERS: Record<Format, (report: Report) => Promise<string>> = {
  text: async (report) => (await import('./findings/text.js')).formatText(report),
  plain: async (report) => (await import('./findings/text.js')).formatText({ ...report, colour: false }),
  markdown: async (report) => (await import('./ci/comment.js')).formatComment(report),
  json: async (report) => `${JSON.stringify(dataOf(report), null, 2)}\n`,
  yaml: async (report) => (await import('./yaml.js')).formatYaml(dataOf(report)),
  html: async (report) => (await import('./html/html.js')).formatHtml(report),
  github: async (report) => (await import('./ci/github.js')).formatGithub(report),
  gitlab: async (report) => (await import('./ci/gitlab.js')).formatGitlab(report),
  sarif: async (report) => (await import('./ci/sarif.js')).formatSarif(report),
  junit: async (report) => (await import('./ci/junit.js')).formatJunit(report),
};
