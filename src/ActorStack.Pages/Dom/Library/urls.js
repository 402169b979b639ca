// URLs, and the lists of names and values that queries, forms and headers are.

const pairsOf = Symbol('pairs'), changed = Symbol('changed'), nameOf = Symbol('name'), valueOf = Symbol('value');

class Pairs {
  constructor(given) {
    Object.defineProperty(this, pairsOf, { value: [], writable: true });
    for (const [name, value] of given?.[Symbol.iterator] ? given : Object.entries(given ?? {})) this.append(name, value);
  }
  [changed]() {}
  [nameOf](name) { return String(name); }
  [valueOf](value) { return String(value); }
  append(name, value, ...more) {
    this[pairsOf].push([this[nameOf](name), this[valueOf](value, ...more)]);
    this[changed]();
  }
  delete(name, value) {
    this[pairsOf] = this[pairsOf].filter(pair => pair[0] !== this[nameOf](name) || (value !== undefined && pair[1] !== String(value)));
    this[changed]();
  }
  set(name, value, ...more) {
    const index = this[pairsOf].findIndex(pair => pair[0] === this[nameOf](name));
    this.delete(name);
    this[pairsOf].splice(index < 0 ? Infinity : index, 0, [this[nameOf](name), this[valueOf](value, ...more)]);
    this[changed]();
  }
  getAll(name) { return this[pairsOf].filter(pair => pair[0] === this[nameOf](name)).map(pair => pair[1]); }
  get(name) { return this.getAll(name)[0] ?? null; }
  has(name, value) { return this.getAll(name).some(each => value === undefined || each === String(value)); }
  entries() { return this[pairsOf].map(pair => [...pair]).values(); }
  keys() { return [...this].map(pair => pair[0]).values(); }
  values() { return [...this].map(pair => pair[1]).values(); }
  forEach(callback, self) { for (const [name, value] of this) callback.call(self, value, name, this); }
  [Symbol.iterator]() { return this.entries(); }
  get [Symbol.toStringTag]() { return this.constructor.name; }
}

const parseQuery = text => text.replace(/^\?/, '').split('&').filter(Boolean)
  .map(field => /([^=]*)=?([^]*)/.exec(field).slice(1).map(part => native.decodeField(part)));
const byName = ([a], [b]) => a < b ? -1 : a > b ? 1 : 0;

class URLSearchParams extends Pairs {
  constructor(given = '') { super(typeof given === 'object' ? given : parseQuery(String(given))); }
  get size() { return this[pairsOf].length; }
  sort() {
    this[pairsOf].sort(byName);
    this[changed]();
  }
  toString() { return this[pairsOf].map(pair => pair.map(part => native.encodeField(part)).join('=')).join('&'); }
}

class Headers extends Pairs {
  [nameOf](name) { return String(name).toLowerCase(); }
  [valueOf](value) { return String(value).trim(); }
  get(name) { return this.has(name) ? this.getAll(name).join(', ') : null; }
  getSetCookie() { return []; }
  entries() { return [...new Set(this[pairsOf].map(pair => pair[0]))].map(name => [name, this.get(name)]).sort(byName).values(); }
}

class FormData extends Pairs {
  constructor(form, submitter) { super(form ? native.formEntries(form, submitter) : []); }
  [valueOf](value, name) {
    return value instanceof Blob ? new File([value], name ?? value.name ?? 'blob', { type: value.type }) : String(value);
  }
}

class URL {
  #href; #params;
  constructor(url, base) { this.href = native.parseUrl(url, base) ?? ''; }
  static canParse(url, base) { return native.parseUrl(url, base) !== null; }
  static parse(url, base) { return URL.canParse(url, base) ? new URL(url, base) : null; }
  static createObjectURL(blob) { return native.addBlob(...native.library('$bodyOf')(blob)); }
  static revokeObjectURL(url) { native.removeBlob(url); }
  get href() { return this.#href; }
  set href(url) {
    const href = native.parseUrl(url);
    if (href === null) throw new TypeError('Invalid URL');
    this.#href = href;
    if (this.#params) this.#params[pairsOf] = parseQuery(this.search);
  }
  get searchParams() {
    return this.#params ??= Object.defineProperty(new URLSearchParams(this.search), changed, {
      value: () => { this.#href = native.setUrlPart(this.#href, 'search', this.#params); },
    });
  }
  toString() { return this.#href; }
  toJSON() { return this.#href; }
  get [Symbol.toStringTag]() { return 'URL'; }
}

for (const part of ['origin', 'protocol', 'username', 'password', 'host', 'hostname', 'port', 'pathname', 'search', 'hash']) {
  Object.defineProperty(URL.prototype, part, {
    configurable: true,
    enumerable: true,
    get() { return native.getUrlPart(this.href, part); },
    set(value) { this.href = native.setUrlPart(this.href, part, value); },
  });
}

return { URL, URLSearchParams, Headers, FormData };
