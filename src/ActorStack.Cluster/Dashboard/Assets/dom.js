// Builds elements. Strings become text nodes, so nothing from a crawl is ever read as markup.

export const byId = id => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(child => child != null));
  return made;
}

export const badge = state => element('span', { className: `badge ${state}` }, state);

export const muted = text => element('div', { className: 'muted' }, text);

export const table = (headings, rows, whenEmpty) => rows.length === 0 ? muted(whenEmpty) : element('table', {},
  element('tr', {}, ...headings.map(heading => element('th', {}, heading))),
  ...rows.map(cells => element('tr', {}, ...cells.map(cell => element('td', {}, ...[cell].flat())))));

// Leaves the page alone when nothing has changed, which keeps a selection or a click alive across refreshes.
export function show(id, ...children) {
  const shown = byId(id).childNodes;
  if (shown.length !== children.length || children.some((child, i) => !child.isEqualNode(shown[i]))) byId(id).replaceChildren(...children);
}

export const count = number => number.toLocaleString('en', { maximumFractionDigits: 1 });

export function size(bytes) {
  const power = Math.min(4, Math.floor(Math.log2(bytes || 1) / 10));
  return `${count(bytes / 1024 ** power)} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}
