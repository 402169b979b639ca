// What nearly every page uses: errors, microtasks, the location, and facts about the browser.

const codes = {
  IndexSizeError: 1, HierarchyRequestError: 3, InvalidCharacterError: 5, NotFoundError: 8, NotSupportedError: 9, InvalidStateError: 11,
  SyntaxError: 12, SecurityError: 18, NetworkError: 19, AbortError: 20, QuotaExceededError: 22, TimeoutError: 23, DataCloneError: 25,
};

class DOMException extends Error {
  constructor(message = '', name = 'Error') {
    super(message);
    Object.defineProperties(this, { name: { value: name, configurable: true }, code: { value: codes[name] ?? 0, configurable: true } });
  }
}

async function runAsMicrotask(callback) {
  await undefined;
  try {
    callback();
  } catch (error) {
    native.report(error);
  }
}

const queueMicrotask = callback => void runAsMicrotask(callback);
const requestIdleCallback = callback => setTimeout(callback, 1, { didTimeout: false, timeRemaining: () => 50 });
const $toArray = items => [...items ?? []];

// Gives a class an on… property for each type of event.
function $withHandlers(Class, types) {
  for (const type of types.split(' ')) {
    const handlers = new WeakMap();
    Object.defineProperty(Class.prototype, `on${type}`, {
      configurable: true,
      get() { return handlers.get(this) ?? null; },
      set(handler) {
        if (!handlers.has(this)) this.addEventListener(type, event => handlers.get(this)?.call(this, event));
        handlers.set(this, typeof handler === 'function' ? handler : null);
      },
    });
  }
}

const console = Object.fromEntries(
  `assert clear count countReset debug dir dirxml error group groupCollapsed groupEnd info log profile profileEnd table time timeEnd timeLog
    timeStamp trace warn`.split(/\s+/).map(name => [name, () => {}]));

class Location {}
const $location = Object.setPrototypeOf({
  get href() { return native.url(); },
  set href(url) { native.navigate(url); },
  assign(url) { native.navigate(url); },
  replace(url) { native.navigate(url, true); },
  reload() { native.reload(); },
  toString() { return native.url(); },
  ancestorOrigins: [],
}, Location.prototype);
for (const part of ['origin', 'protocol', 'host', 'hostname', 'port', 'pathname', 'search', 'hash']) {
  Object.defineProperty($location, part, {
    enumerable: true,
    get: () => native.getUrlPart(native.url(), part),
    set: value => native.navigate(native.setUrlPart(native.url(), part, part === 'hash' && value === '' ? '#' : value)),
  });
}

class History {
  scrollRestoration = 'auto';
  get length() { return native.history()[0]; }
  get state() { return native.history()[1]; }
  pushState(state, _, url) { native.pushState(native.library('structuredClone')(state ?? null), url, false); }
  replaceState(state, _, url) { native.pushState(native.library('structuredClone')(state ?? null), url, true); }
  go(distance) { native.go(distance); }
  back() { native.go(-1); }
  forward() { native.go(1); }
}

class Navigator {
  sendBeacon(url, body) {
    const [bytes, type] = native.library('$bodyOf')(body);
    const headers = type ? [['content-type', type]] : [];
    native.load({ url, method: 'POST', headers, body: bytes, kind: 'beacon', mode: 'no-cors', credentials: 'include' }, () => {});
    return true;
  }
  javaEnabled() { return false; }
}

const history = new History();
const navigator = Object.assign(new Navigator(), {
  userAgent: native.userAgent(), appVersion: native.userAgent().replace(/^Mozilla\//, ''), appName: 'Netscape', appCodeName: 'Mozilla',
  product: 'Gecko', vendor: '', platform: 'Linux x86_64', language: 'en-US', languages: ['en-US', 'en'], onLine: true, cookieEnabled: true,
  webdriver: true, hardwareConcurrency: 1, maxTouchPoints: 0, doNotTrack: null, plugins: [], mimeTypes: [],
});

const entries = [];
const addEntry = entryType => (name, options) =>
  entries[entries.push({ name, entryType, startTime: native.now(), duration: 0, detail: options?.detail ?? null }) - 1];
const timeOrigin = Date.now() - native.now();
const performance = {
  timeOrigin, timing: { navigationStart: Math.floor(timeOrigin) }, navigation: { type: 0, redirectCount: 0 }, now: () => native.now(),
  mark: addEntry('mark'), measure: addEntry('measure'), clearMarks() {}, clearMeasures() {}, clearResourceTimings() {},
  getEntries: () => [...entries],
  getEntriesByType: type => entries.filter(entry => entry.entryType === type),
  getEntriesByName: name => entries.filter(entry => entry.name === name),
};

const listMembers = {
  [Symbol.iterator]: Array.prototype.values,
  forEach: Array.prototype.forEach, entries: Array.prototype.entries, keys: Array.prototype.keys, values: Array.prototype.values,
};
const $NodeList = listMembers, $HTMLCollection = { [Symbol.iterator]: Array.prototype.values }, $CSSStyleDeclaration = $HTMLCollection;

class Collator {
  constructor(_, options = {}) {
    this.compare = (a, b) => native.collate(a, b, options);
    this.resolvedOptions = () => ({ locale: 'en-US', usage: 'sort', sensitivity: 'variant', numeric: false, ...options });
  }
  static supportedLocalesOf(locales) { return [locales].flat(); }
}

// It may be called without new.
const $collator = new Proxy(Collator, { apply: (_, __, given) => new Collator(...given) });

const awaited = new Map();
const $defined = (name, Class) => awaited.get(name)?.resolve(Class);
const $CustomElementRegistry = {
  whenDefined(name) {
    if (this.get(name)) return Promise.resolve(this.get(name));
    if (!awaited.has(name)) awaited.set(name, Promise.withResolvers());
    return awaited.get(name).promise;
  },
};

return {
  DOMException, queueMicrotask, requestIdleCallback, console, Location, History, history, Navigator, navigator, performance,
  $toArray, $withHandlers, $location, $NodeList, $HTMLCollection, $CSSStyleDeclaration, $collator,
  $defined, $CustomElementRegistry,
};
