// Members of particular elements. Nothing plays, and a canvas shows nothing.

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const insertAt = (parent, siblings, tag, index = -1) => {
  const next = siblings[index];
  return (next?.parentNode ?? parent).insertBefore(make(tag), next ?? null);
};

function Image(width, height) { return make('img', width === undefined ? {} : { width, height: height ?? 0 }); }
function Audio(src) { return make('audio', src === undefined ? {} : { src }); }
function Option(text = '', value, defaultSelected = false, selected = false) {
  return make('option', { text, ...value === undefined ? {} : { value }, defaultSelected, selected });
}

for (const [maker, kind] of [[Image, 'HTMLImageElement'], [Audio, 'HTMLAudioElement'], [Option, 'HTMLOptionElement']]) {
  Object.defineProperty(maker, Symbol.hasInstance, { value: value => value instanceof globalThis[kind] });
}

const $HTMLImageElement = {
  get complete() { return true; },
  get naturalWidth() { return this.width || 1; },
  get naturalHeight() { return this.height || 1; },
  async decode() {},
};

const $HTMLInputElement = {
  indeterminate: false,
  get files() { return this.type === 'file' ? [] : null; },
  set files(_) {},
  get valueAsNumber() { return parseFloat(this.value); },
  set valueAsNumber(number) { this.value = number; },
};

const $HTMLOutputElement = {
  get value() { return this.textContent; },
  set value(text) { this.textContent = text; },
};

// The list through which older pages fill a select: options[options.length] = new Option(…), options.length = 0.
function optionsOf(select) {
  const list = select.getElementsByTagName('option');
  const own = {
    add: (...given) => select.add(...given),
    remove: index => select.remove(index),
    item: index => list.item(index),
    namedItem: name => list.namedItem(name),
    get selectedIndex() { return select.selectedIndex; },
  };
  return new Proxy(Object.create(HTMLOptionsCollection.prototype), {
    get: (_, key) => Object.hasOwn(own, key) ? own[key] : list[key],
    has: (_, key) => key in own || key in list,
    ownKeys: () => Object.keys(list),
    getOwnPropertyDescriptor: (_, key) => Object.getOwnPropertyDescriptor(list, key),
    set(_, key, value) {
      if (key === 'length' || key === 'selectedIndex') select[key] = value;
      else if (typeof key === 'symbol' || !/^\d+$/.test(key)) list[key] = value;
      else if (value === null) select.remove(key);
      else if (list[key]) list[key].replaceWith(value);
      else select.append(value);
      return true;
    },
  });
}

const $HTMLSelectElement = {
  get options() { return native.keep(this, 'options', () => optionsOf(this)); },
  get length() { return this.options.length; },
  set length(length) { [...this.options].slice(length).forEach(option => option.remove()); },
  item(index) { return this.options.item(index); },
  add(option, before) { this.insertBefore(option, (typeof before === 'number' ? this.options[before] : before) ?? null); },
  remove(...index) { Element.prototype.remove.call(index.length ? this.options[index[0]] ?? make('option') : this); },
  [Symbol.iterator]() { return this.options[Symbol.iterator](); },
};

const $RadioNodeList = {
  get value() { return [...this].find(input => input.checked)?.value ?? ''; },
  set value(value) { for (const input of this) if (input.value === String(value)) input.checked = true; },
};

const $HTMLTableSectionElement = {
  get rows() { return this.querySelectorAll(':scope > tr'); },
  insertRow(index) { return insertAt(this, this.rows, 'tr', index); },
  deleteRow(index) { [...this.rows].at(index).remove(); },
};

const $HTMLTableElement = {
  get rows() { return this.querySelectorAll(':scope > tr, :scope > * > tr'); },
  get tBodies() { return this.querySelectorAll(':scope > tbody'); },
  get tHead() { return this.querySelector(':scope > thead'); },
  get tFoot() { return this.querySelector(':scope > tfoot'); },
  get caption() { return this.querySelector(':scope > caption'); },
  createTHead() { return this.tHead ?? this.insertBefore(make('thead'), this.tBodies[0] ?? null); },
  createTFoot() { return this.tFoot ?? this.appendChild(make('tfoot')); },
  createTBody() { return this.appendChild(make('tbody')); },
  createCaption() { return this.caption ?? this.insertBefore(make('caption'), this.firstChild); },
  insertRow(index) { return insertAt([...this.rows].at(-1)?.parentNode ?? this.tBodies[0] ?? this.createTBody(), this.rows, 'tr', index); },
  deleteRow: $HTMLTableSectionElement.deleteRow,
};

const $HTMLTableRowElement = {
  get cells() { return this.querySelectorAll(':scope > td, :scope > th'); },
  get rowIndex() { return [...this.closest('table')?.rows ?? []].indexOf(this); },
  get sectionRowIndex() { return [...this.parentNode?.rows ?? []].indexOf(this); },
  insertCell(index) { return insertAt(this, this.cells, 'td', index); },
  deleteCell(index) { [...this.cells].at(index).remove(); },
};

const $HTMLTableCellElement = { get cellIndex() { return [...this.parentNode?.cells ?? []].indexOf(this); } };

const $HTMLDialogElement = {
  returnValue: '',
  show() { this.open = true; },
  showModal() { this.open = true; },
  close(value = this.returnValue) {
    Object.assign(this, { open: false, returnValue: value });
    native.post(() => this.dispatchEvent(new Event('close')));
  },
};

const $HTMLMediaElement = {
  paused: true, ended: false, muted: false, volume: 1, currentTime: 0, duration: NaN, readyState: 0, playbackRate: 1, textTracks: [],
  canPlayType() { return ''; },
  load() {},
  pause() {},
  async play() {},
};

// A script that draws a chart usually goes on to build the rest of its page, so drawing must not throw.
class CanvasRenderingContext2D {
  constructor(canvas) { this.canvas = canvas; }
  measureText(text) { return { width: String(text).length * 6, actualBoundingBoxAscent: 8, actualBoundingBoxDescent: 2 }; }
  createLinearGradient() { return { addColorStop() {} }; }
  createRadialGradient() { return { addColorStop() {} }; }
  createImageData(width, height) { return { width, height, data: new Uint8ClampedArray(4 * width * height) }; }
  getImageData(_x, _y, width, height) { return this.createImageData(width, height); }
  getLineDash() { return []; }
}
for (const name of `arc arcTo beginPath bezierCurveTo clearRect clip closePath createPattern drawImage ellipse fill fillRect fillText
  isPointInPath lineTo moveTo putImageData quadraticCurveTo rect resetTransform restore rotate roundRect save scale setLineDash setTransform
  stroke strokeRect strokeText transform translate`.split(/\s+/)) {
  CanvasRenderingContext2D.prototype[name] = () => {};
}

class Path2D {}
for (const name of 'addPath arc arcTo bezierCurveTo closePath ellipse lineTo moveTo quadraticCurveTo rect roundRect'.split(' ')) {
  Path2D.prototype[name] = () => {};
}

const $HTMLCanvasElement = {
  getContext(kind) { return kind === '2d' ? native.keep(this, 'context', () => new CanvasRenderingContext2D(this)) : null; },
  toDataURL() { return 'data:,'; },
};

const $SVGGraphicsElement = {
  get ownerSVGElement() { return this.parentElement?.closest('svg') ?? null; },
  getTotalLength() { return 0; },
  getBBox() { return this.getBoundingClientRect(); },
  getComputedTextLength() { return this.getBoundingClientRect().width; },
};

// An animation is over as soon as it has begun.
class Animation extends EventTarget {
  playState = 'running';
  currentTime = 0;
  ready = Promise.resolve(this);
  finished = new Promise(resolve => native.post(() => {
    if (this.playState === 'idle') return;
    this.playState = 'finished';
    resolve(this);
    this.dispatchEvent(new Event('finish'));
  }));
  cancel() { this.playState = 'idle'; }
  play() {}
  pause() {}
  finish() {}
  reverse() {}
  commitStyles() {}
}
native.library('$withHandlers')(Animation, 'finish cancel');

return {
  Image, Audio, Option, Animation, CanvasRenderingContext2D, $HTMLImageElement, $HTMLInputElement, $HTMLSelectElement, $RadioNodeList,
  $HTMLTableSectionElement, $HTMLTableElement, $HTMLTableRowElement, $HTMLTableCellElement, $HTMLDialogElement, $HTMLMediaElement,
  $HTMLCanvasElement, $SVGGraphicsElement, $HTMLOutputElement, Path2D,
};
