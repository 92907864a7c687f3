import { oneLine, printable } from '../escape.js';
import { lastLine, type Report } from '../report.js';
import { allFindings, type Finding } from './findings.js';

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice' } as const;

/** GitHub Actions workflow commands, which show as annotations on the pull request. */
export function formatGithub(report: Report): string {
  return [...allFindings(report).map(annotation), lastLine(report), ''].join('\n');
}

function annotation({ id, rule, severity, accepted, lines, spot }: Finding): string {
  const properties = { file: spot.path, line: spot.line, col: spot.column, title: `${rule} ${id}` };
  const written = Object.entries(properties).map(
    ([key, value]) => `${key}=${oneLine(String(value)).replace(/[%:,]/g, encodeURIComponent)}`,
  );
  const message = printable(lines.join('\n')).replace(/[%\n]/g, encodeURIComponent);
  return `::${accepted ? 'notice' : COMMANDS[severity]} ${written.join(',')}::${message}`;
}
