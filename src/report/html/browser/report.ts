// The page is complete without this script; it adds the filters, the navigation and the view by endpoint.

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const all = <T extends HTMLElement>(selector: string, within: ParentNode = document): T[] => [
  ...within.querySelectorAll<T>(selector),
];
const numbersIn = (list: string | undefined): string[] => list?.split(' ').filter(Boolean) ?? [];
const checked = (name: string): string[] => all<HTMLInputElement>(`[name=${name}]:checked`).map((input) => input.value);

const search = byId<HTMLInputElement>('search');
const area = byId<HTMLSelectElement>('area');
const changes = new Map(all<HTMLDetailsElement>('.change').map((node) => [node.dataset.n ?? '', node]));
const endpoints = all<HTMLDetailsElement>('.endpoint');
const entries = all('.section > :is(.change, .group)');
const sections = all<HTMLDetailsElement>('.section').map((node) => ({ node, startsOpen: node.open }));
const buttons = all<HTMLButtonElement>('#areas button');
const texts = new Map<Element, string>();

/** What a search looks in: a change's sentences and endpoints, and its group's id and sentence, but not the source around it. */
function searchText(node: HTMLElement): string {
  if (!texts.has(node)) {
    const parts = [
      node.closest('.group')?.firstElementChild,
      ...all('summary, .more > :is(p, ul), .aside, .prose', node),
    ];
    texts.set(node, [node.dataset.group, ...parts.map((part) => part?.textContent)].join(' ').toLowerCase());
  }
  return texts.get(node) ?? '';
}

const isInArea = (node: HTMLElement): boolean => !area.value || numbersIn(node.dataset.areas).includes(area.value);

/** Whether a change passes the filters. `around` is more text in which the words may be found. */
function matcher(): (change: HTMLElement | undefined, around?: string) => boolean {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const severities = checked('severity');
  return (change, around = '') =>
    change !== undefined &&
    severities.includes(change.dataset.severity ?? '') &&
    words.every((word) => around.includes(word) || searchText(change).includes(word));
}

function hideEmpty(holders: HTMLElement[], content: string): void {
  for (const holder of holders) holder.hidden = !holder.querySelector(`${content}:not([hidden])`);
}

function filterChanges(): [shown: number, words: string] {
  const matches = matcher();
  for (const node of changes.values()) node.hidden = !(isInArea(node) && matches(node));
  hideEmpty(all('.group, .section'), '.change');
  const shown = entries.filter((node) => !node.hidden).length;
  for (const { node, startsOpen } of sections) node.open = startsOpen || shown < entries.length;
  return [shown, `${shown.toLocaleString('en')} of ${entries.length.toLocaleString('en')} shown`];
}

function changesOf(endpoint: HTMLElement, list: 'own' | 'embedded', matches = matcher()): HTMLElement[] {
  const around = endpoint.firstElementChild?.textContent.toLowerCase();
  const nodes = numbersIn(endpoint.dataset[list]).map((number) => changes.get(number) as HTMLElement);
  return nodes.filter((node) => matches(node, around));
}

function filterEndpoints(): [shown: number, words: string] {
  const matches = matcher();
  for (const node of endpoints) {
    const has = (list: 'own' | 'embedded'): boolean => changesOf(node, list, matches).length > 0;
    node.hidden = !(isInArea(node) && (has('own') || has('embedded')));
    if (node.open) fill(node);
  }
  hideEmpty(all('#by-endpoint section'), '.endpoint');
  const shown = endpoints.filter((node) => !node.hidden).length;
  return [shown, `${shown.toLocaleString('en')} of ${endpoints.length.toLocaleString('en')} endpoints shown`];
}

/** Copies an endpoint's changes into its row. */
function fill(endpoint: HTMLElement): void {
  const copiesOf = (list: 'own' | 'embedded'): HTMLElement[] =>
    changesOf(endpoint, list).map((node) => {
      const copy = Object.assign(node.cloneNode(true) as HTMLDetailsElement, { hidden: false, open: false });
      copy.removeAttribute('id');
      return copy;
    });
  const embedded = copiesOf('embedded');
  const label = Object.assign(document.createElement('p'), {
    className: 'label',
    textContent: 'In objects that it can embed',
  });
  const members = Object.assign(document.createElement('div'), { className: 'members' });
  members.append(...copiesOf('own'), ...(embedded.length ? [label, ...embedded] : []));
  endpoint.replaceChildren(endpoint.firstElementChild as Element, members);
}

function apply(): void {
  const isByEndpoint = checked('view')[0] === 'by-endpoint';
  byId('by-change').hidden = isByEndpoint;
  byId('by-endpoint').hidden = !isByEndpoint;
  const [shown, words] = isByEndpoint ? filterEndpoints() : filterChanges();
  byId('shown').textContent = words;
  byId('nothing').hidden = shown > 0;
  for (const button of buttons) {
    const isCurrent = button.value === area.value;
    button.setAttribute('aria-current', String(isCurrent));
    button.tabIndex = isCurrent ? 0 : -1;
  }
}

/** Puts the filters into the address, after the id of a change, so that they outlast a reload and can be shared. */
function saveFilters(id = ''): void {
  const hidden = all<HTMLInputElement>('[name=severity]:not(:checked)').map((input) => input.value);
  const view = byId('by-change').hidden ? 'by-endpoint' : '';
  const filters = Object.entries({ search: search.value, view, area: area.value, hide: hidden.join(' ') });
  const query = new URLSearchParams(filters.filter(([, value]) => value)).toString();
  try {
    history.replaceState(null, '', `#${[id, query].filter(Boolean).join('&')}`);
  } catch {
    // A sandboxed frame may not change its address.
  }
}

/** Sets the filters that the address has, and opens the change or group that it names, whatever hides it. */
function followAddress(): void {
  const address = new URLSearchParams(location.hash.slice(1));
  const [id = ''] = address.keys();
  const node = document.getElementById(id) ?? [...changes.values()].find(({ dataset }) => id && dataset.group === id);
  const isEntry = node?.matches('.change, .group');
  // A link within the page holds only an id, and keeps the filters as they are.
  if (!isEntry || address.size > 1) {
    search.value = address.get('search') ?? '';
    area.value = address.get('area') ?? '';
    if (area.selectedIndex < 0) area.value = '';
    for (const box of all<HTMLInputElement>('[name=severity]')) box.checked = !address.get('hide')?.includes(box.value);
  }
  const view = !isEntry && address.get('view') === 'by-endpoint' ? 'by-endpoint' : 'by-change';
  for (const radio of all<HTMLInputElement>('[name=view]')) radio.checked = radio.value === view;
  apply();
  if (!node || !isEntry) return;
  if (node.hidden) for (const member of all('.change', node)) member.hidden = false;
  for (let holder = node.closest('details'); holder; holder = holder.parentElement?.closest('details') ?? null)
    Object.assign(holder, { open: true, hidden: false });
  saveFilters(id);
  node.scrollIntoView();
  all('summary', node)[0]?.focus({ preventScroll: true });
}

function onFilter(): void {
  apply();
  saveFilters();
}

function choose(button: HTMLButtonElement | undefined): void {
  if (!button) return;
  area.value = button.value;
  onFilter();
  button.focus();
  if (byId('main').getBoundingClientRect().top < 0) byId('main').scrollIntoView();
}

// The navigation is one tab stop, and the arrow keys move within it.
for (const [index, button] of buttons.entries()) {
  button.addEventListener('click', () => choose(button));
  button.addEventListener('keydown', (event) => {
    const target = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: buttons.length - 1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    choose(buttons[target]);
  });
}
for (const node of endpoints) node.addEventListener('toggle', () => node.open && fill(node));
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === search) return;
  event.preventDefault();
  search.focus();
});
addEventListener('hashchange', followAddress);
byId('filters').addEventListener('input', onFilter);
byId('filters').hidden = false;
byId('areas').hidden = false;
followAddress();
