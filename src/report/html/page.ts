import { createHash } from 'node:crypto';
import { escapeMarkup } from '../escape.js';

const STYLE = `
:root{color-scheme:light dark;--page:#fff;--panel:#f6f7f9;--text:#1b1f27;--quiet:#59616e;--line:#d8dce3;--link:#0b5cc4;
--error:#b4232a;--warning:#845400;--info:#1f6a45;--gone:#fde6e6;--come:#ddf5e4}
@media(prefers-color-scheme:dark){:root{--page:#12151a;--panel:#1b2028;--text:#e6e9ee;--quiet:#a0a9b7;--line:#343c49;--link:#7db4ff;
--error:#ff8d8d;--warning:#f0bf5a;--info:#73d39f;--gone:#492126;--come:#173d27}}
*{box-sizing:border-box}[hidden]{display:none!important}
body{margin:0 auto;max-width:68rem;padding:1.25rem 1rem 4rem;background:var(--page);color:var(--text);font:16px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
h1{font-size:1.6rem;line-height:1.25;margin:.5rem 0}h2{font-size:1.25rem;margin:1.75rem 0 .5rem}
a{color:var(--link)}:focus-visible{outline:2px solid var(--link);outline-offset:2px}
pre,code{font:.84rem/1.45 ui-monospace,SFMono-Regular,Menlo,Consolas,monospace}
pre{margin:0 0 .75rem;padding:.6rem .75rem;background:var(--panel);border-radius:6px;white-space:pre-wrap}
ins{background:var(--come);text-decoration:none}del{background:var(--gone);text-decoration:none}
`;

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
