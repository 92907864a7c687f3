// The page is complete without this script; it adds searching and filtering.

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const changes: { node: HTMLElement; tags: string[]; text?: string }[] = [
  ...document.querySelectorAll<HTMLElement>('.change'),
].map((node) => ({ node, tags: JSON.parse(node.dataset.tags ?? '[]') }));

function apply(): void {
  const words = byId<HTMLInputElement>('search').value.toLowerCase().split(/\s+/).filter(Boolean);
  const severities = [...document.querySelectorAll<HTMLInputElement>('[name=severity]:checked')].map(
    (box) => box.value,
  );
  const tag = byId<HTMLSelectElement>('tag').value;
  for (const change of changes) {
    const hasWords = words.every((word) => {
      change.text ??= change.node.textContent.toLowerCase();
      return change.text.includes(word);
    });
    const isShown =
      hasWords && severities.includes(change.node.dataset.severity ?? '') && (!tag || change.tags.includes(tag));
    change.node.hidden = !isShown;
  }
  byId('shown').textContent = `${changes.filter(({ node }) => !node.hidden).length} of ${changes.length} shown`;
}

function reveal(): void {
  const node = document.getElementById(location.hash.slice(1));
  if (node?.matches('.change')) Object.assign(node, { open: true, hidden: false }).scrollIntoView();
}

byId('filters').hidden = false;
byId('filters').addEventListener('input', apply);
addEventListener('hashchange', reveal);
apply();
reveal();
