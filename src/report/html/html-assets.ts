export const REPORT_STYLE = `
.quiet{color:var(--quiet);font-size:.9rem}header p{margin:.25rem 0}
.totals{display:grid;grid-template-columns:repeat(auto-fit,minmax(8rem,1fr));gap:.5rem;margin:1rem 0;padding:0;list-style:none}
.totals li{padding:.5rem .8rem;background:var(--panel);border-radius:8px}.totals b{display:block;font-size:1.5rem}
.error b,.error .badge{color:var(--error)}.warning b,.warning .badge{color:var(--warning)}.info b,.info .badge{color:var(--info)}
#filters{display:flex;flex-wrap:wrap;gap:.5rem 1rem;align-items:center;padding:.6rem 0;background:var(--page);border-bottom:1px solid var(--line)}
#filters label{white-space:nowrap}#search{flex:1 1 14rem}#tag{max-width:13rem}
#search,#tag{padding:.4rem .5rem;font:inherit;color:inherit;background:var(--page);border:1px solid var(--quiet);border-radius:6px}
.change{border-bottom:1px solid var(--line);content-visibility:auto;contain-intrinsic-size:auto 4rem;scroll-margin-top:4rem}
.change:target{box-shadow:inset 3px 0 var(--link)}
.change>summary{display:grid;grid-template-columns:1rem 4.6rem 1fr;padding:.55rem .4rem;cursor:pointer;list-style:none;outline-offset:-2px}
.change>summary::before{content:"\\25B8";color:var(--quiet)}.change[open]>summary::before{content:"\\25BE"}
.change>summary:hover{background:var(--panel)}.change>summary .quiet{display:block}
.badge{font-size:.75rem;font-weight:700;line-height:1.55rem;text-transform:uppercase}
.more{padding:.4rem .5rem .75rem 6rem}.more p{margin:0 0 .5rem}.more h3{margin:.25rem 0;font-size:.8rem;color:var(--quiet)}
.more pre{max-height:22rem;overflow:auto}.more summary{cursor:pointer;margin-bottom:.5rem}
.sides{display:grid;grid-template-columns:1fr 1fr;gap:0 .75rem}.sides>*{min-width:0}
@media(min-width:50rem){#filters{position:sticky;top:0;z-index:1}}
@media(max-width:40rem){.more{padding-left:.5rem}.sides{grid-template-columns:1fr}
.change>summary{grid-template-columns:1rem 1fr}.change>summary>:last-child{grid-column:2}}
`;

/** The page is complete without this; it adds searching and filtering. */
export const REPORT_SCRIPT = `
const byId = (id) => document.getElementById(id);
const changes = [...document.querySelectorAll('.change')].map((node) => ({ node, tags: JSON.parse(node.dataset.tags) }));
function apply() {
  const words = byId('search').value.toLowerCase().split(/\\s+/).filter(Boolean);
  const severities = [...document.querySelectorAll('[name=severity]:checked')].map((box) => box.value);
  const tag = byId('tag').value;
  let shown = 0;
  for (const change of changes) {
    const hasWords = words.every((word) => (change.text ??= change.node.textContent.toLowerCase()).includes(word));
    const isShown = hasWords && severities.includes(change.node.dataset.severity) && (!tag || change.tags.includes(tag));
    change.node.hidden = !isShown;
    shown += isShown;
  }
  byId('shown').textContent = shown + ' of ' + changes.length + ' shown';
}
function reveal() {
  const node = byId(location.hash.slice(1));
  if (node?.matches('.change')) Object.assign(node, { open: true, hidden: false }).scrollIntoView();
}
byId('filters').hidden = false;
byId('filters').addEventListener('input', apply);
addEventListener('hashchange', reveal);
apply();
reveal();
`;
