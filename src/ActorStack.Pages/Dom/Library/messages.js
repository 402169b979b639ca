// Copies of values, the channels that carry them, and storage.

const kindOf = value => Object.prototype.toString.call(value).slice(8, -1);

// A value as a list of records that refer to each other by index, which JSON can hold.
function flatten(root) {
  const records = [], indexes = new Map();
  const add = value => {
    if (indexes.has(value)) return indexes.get(value);
    if (typeof value === 'function' || typeof value === 'symbol' || value instanceof EventTarget) {
      throw new DOMException('The value cannot be cloned.', 'DataCloneError');
    }
    const index = records.push(null) - 1, kind = kindOf(value);
    indexes.set(value, index);
    records[index] = value === null || typeof value !== 'object' ? [kind, String(value)]
      : kind === 'Date' ? [kind, String(+value)]
      : kind === 'RegExp' ? [kind, [value.source, value.flags]]
      : kind === 'Error' ? [kind, [value.name, value.message]]
      : kind === 'ArrayBuffer' || ArrayBuffer.isView(value)
        ? [kind, new Uint8Array(value.buffer ?? value, value.byteOffset, value.byteLength).toHex()]
      : kind === 'Map' || kind === 'Set' ? [kind, [...value.entries()].map(pair => pair.map(add))]
      : [Array.isArray(value) ? 'Array' : 'Object', Object.entries(value).map(pair => pair.map(add))];
    return index;
  };
  add(root);
  return records;
}

const makers = {
  Undefined() {}, Null: () => null, String, Number, BigInt, Boolean: text => text === 'true', Date: time => new Date(+time),
  RegExp: parts => new RegExp(...parts), Error: ([name, message]) => Object.assign(new Error(message), { name }),
  ArrayBuffer: hex => Uint8Array.fromHex(hex).buffer, Map: () => new Map(), Set: () => new Set(), Array: () => [], Object: () => ({}),
};

function rebuild(records) {
  const view = (kind, hex) => /^(\w+\d\w*Array|DataView)$/.test(kind) ? new globalThis[kind](makers.ArrayBuffer(hex)) : undefined;
  const values = records.map(([kind, data]) => Object.hasOwn(makers, kind) ? makers[kind](data) : view(kind, data));
  records.forEach(([kind, pairs], index) => {
    for (const [key, value] of /^(Map|Set|Array|Object)$/.test(kind) ? pairs.map(pair => pair.map(each => values[each])) : []) {
      if (kind === 'Map' || kind === 'Set') values[index][kind === 'Map' ? 'set' : 'add'](key, value);
      else Object.defineProperty(values[index], key, { value, writable: true, enumerable: true, configurable: true });
    }
  });
  return values[0];
}

const structuredClone = value => value === null || value === undefined ? value : rebuild(flatten(value));
const $pack = value => JSON.stringify(flatten(value)), $unpack = text => rebuild(JSON.parse(text));
const peers = new WeakMap(), channels = new Set();
const deliver = (target, data) => native.post(() => target.dispatchEvent(new MessageEvent('message', { data, ports: [] })));

class MessagePort extends EventTarget {
  postMessage(value) { if (peers.has(this)) deliver(peers.get(this), structuredClone(value)); }
  start() {}
  close() { peers.delete(this); }
}

class MessageChannel {
  port1 = new MessagePort(); port2 = new MessagePort();
  constructor() { peers.set(this.port1, this.port2).set(this.port2, this.port1); }
}

class BroadcastChannel extends EventTarget {
  constructor(name) { channels.add(Object.assign(super(), { name: String(name) })); }
  postMessage(value) {
    for (const other of channels) if (other !== this && other.name === this.name) deliver(other, structuredClone(value));
  }
  close() { channels.delete(this); }
}
for (const Class of [MessagePort, BroadcastChannel]) native.library('$withHandlers')(Class, 'message messageerror');

const areas = new WeakMap(), storages = {};

class Storage {
  get length() { return native.storageKeys(areas.get(this)).length; }
  key(index) { return native.storageKeys(areas.get(this))[index] ?? null; }
  getItem(key) { return native.storageGet(areas.get(this), key); }
  setItem(key, value) { native.storageSet(areas.get(this), key, String(value)); }
  removeItem(key) { native.storageSet(areas.get(this), key, null); }
  clear() { for (const key of native.storageKeys(areas.get(this))) this.removeItem(key); }
}

function $storage(area) {
  if (storages[area]) return storages[area];
  native.storageKeys(area);
  const find = key => typeof key === 'string' ? native.storageGet(area, key) ?? undefined : undefined;
  const storage = storages[area] = new Proxy(new Storage(), {
    get: (target, key) => key in target ? Reflect.get(target, key, storage) : find(key),
    has: (target, key) => key in target || find(key) !== undefined,
    set: (target, key, value) => key in target ? Reflect.set(target, key, value) : storage.setItem(key, value) ?? true,
    deleteProperty: (_, key) => storage.removeItem(key) ?? true,
    ownKeys: () => native.storageKeys(area),
    getOwnPropertyDescriptor: (_, key) =>
      find(key) === undefined ? undefined : { value: find(key), enumerable: true, configurable: true, writable: true },
  });
  areas.set(storage, area);
  return storage;
}

return { structuredClone, MessagePort, MessageChannel, BroadcastChannel, Storage, $pack, $unpack, $storage };
