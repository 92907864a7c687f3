import { createHash } from 'node:crypto';
import { escapeMarkup } from '../escape.js';
import STYLE from './browser/page.css?inline';

export interface Page {
  title: string;
  body: string;
  style?: string;
  script?: string;
}

/** One self-contained file. Its policy lets it load nothing, and run no script but its own. */
export function renderPage({ title, body, style = '', script }: Page): string {
  const allowed = script ? `; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'` : '';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'${allowed}">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}${style}</style>
</head>
<body>
${body}
${script ? `<script>${script}</script>\n` : ''}</body>
</html>
`;
}
