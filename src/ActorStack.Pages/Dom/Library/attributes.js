// Views of an element's attributes.

class DOMTokenList {
  #element; #attribute;
  constructor(element, attribute) {
    this.#element = element;
    this.#attribute = attribute;
  }
  get #tokens() { return [...new Set(this.value.match(/\S+/g))]; }
  set #tokens(tokens) { if (tokens.length || this.#element.hasAttribute(this.#attribute)) this.value = [...new Set(tokens)].join(' '); }
  get value() { return this.#element.getAttribute(this.#attribute) ?? ''; }
  set value(text) { this.#element.setAttribute(this.#attribute, text); }
  get length() { return this.#tokens.length; }
  item(index) { return this.#tokens[index] ?? null; }
  contains(token) { return this.#tokens.includes(String(token)); }
  add(...tokens) { this.#tokens = [...this.#tokens, ...tokens.map(checked)]; }
  remove(...tokens) { this.#tokens = this.#tokens.filter(token => !tokens.map(String).includes(token)); }
  toggle(token, force = !this.contains(token)) {
    if (!!force !== this.contains(token)) this[force ? 'add' : 'remove'](token);
    return !!force;
  }
  replace(old, token) {
    const has = this.contains(old);
    if (has) this.#tokens = this.#tokens.map(each => each === old ? checked(token) : each);
    return has;
  }
  supports() { return true; }
  forEach(callback, self) { this.#tokens.forEach(callback, self); }
  entries() { return this.#tokens.entries(); }
  keys() { return this.#tokens.keys(); }
  values() { return this.#tokens.values(); }
  [Symbol.iterator]() { return this.values(); }
  toString() { return this.value; }
}

// Indexes are answered from behind the prototype, so the usual members cost no trap.
Object.setPrototypeOf(DOMTokenList.prototype, new Proxy({}, {
  get: (target, key, list) => typeof key === 'string' && /^\d+$/.test(key) ? list.item(key) ?? undefined : Reflect.get(target, key, list),
  has: (target, key) => key in target || (typeof key === 'string' && /^\d+$/.test(key)),
}));

function checked(token) {
  if (/^\S+$/.test(token)) return String(token);
  throw new DOMException(`'${token}' is not a token.`, token === '' ? 'SyntaxError' : 'InvalidCharacterError');
}

class Attr {
  #value = '';
  constructor(ownerElement, name) {
    Object.assign(this,
      { ownerElement, name, nodeName: name, localName: name, nodeType: 2, namespaceURI: null, prefix: null, specified: true });
    this.#value = this.value;
  }
  get value() { return this.ownerElement?.getAttribute(this.name) ?? this.#value; }
  set value(text) {
    this.#value = String(text);
    this.ownerElement?.setAttribute(this.name, text);
  }
  get nodeValue() { return this.value; }
  set nodeValue(text) { this.value = text; }
  get textContent() { return this.value; }
  cloneNode() { return Object.assign(new Attr(null, this.name), { value: this.value }); }
}

class NamedNodeMap {}

function $attributesOf(element) {
  const named = name => element.hasAttribute(name) ? new Attr(element, name) : null;
  const members = Object.setPrototypeOf({
    get length() { return element.getAttributeNames().length; },
    item: index => named(element.getAttributeNames()[index] ?? ''),
    getNamedItem: named,
    setNamedItem(attribute) {
      element.setAttribute(attribute.name, attribute.value);
      attribute.ownerElement = element;
      return null;
    },
    removeNamedItem(name) {
      const old = named(name);
      element.removeAttribute(name);
      return old;
    },
    [Symbol.iterator]: () => element.getAttributeNames().map(named).values(),
  }, NamedNodeMap.prototype);
  const find = key =>
    key in members || typeof key !== 'string' ? members[key] : (/^\d+$/.test(key) ? members.item(key) : named(key)) ?? undefined;
  return new Proxy(members, {
    get: (_, key) => find(key),
    has: (_, key) => find(key) !== undefined,
    ownKeys: () => Object.keys(element.getAttributeNames()),
    getOwnPropertyDescriptor: (_, key) => key in members ? undefined : describe(find(key)),
  });
}

const describe = value => value === undefined ? undefined : { value, enumerable: true, configurable: true, writable: true };

class DOMStringMap {}

function $datasetOf(element) {
  const attribute = key => `data-${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  const find = key => typeof key === 'string' ? element.getAttribute(attribute(key)) ?? undefined : undefined;
  return new Proxy(new DOMStringMap(), {
    get: (target, key) => find(key) ?? target[key],
    has: (_, key) => find(key) !== undefined,
    set: (_, key, value) => element.setAttribute(attribute(key), value) ?? true,
    deleteProperty: (_, key) => element.removeAttribute(attribute(key)) ?? true,
    ownKeys: () => element.getAttributeNames().filter(name => name.startsWith('data-'))
      .map(name => name.slice(5).replace(/-([a-z])/g, (_, letter) => letter.toUpperCase())),
    getOwnPropertyDescriptor: (_, key) => describe(find(key)),
  });
}

return { DOMTokenList, Attr, NamedNodeMap, DOMStringMap, $attributesOf, $datasetOf };
