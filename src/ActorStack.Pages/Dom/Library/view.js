// The viewport, and the observers of what is in it.

class DOMRectReadOnly {
  constructor(x = 0, y = 0, width = 0, height = 0) { Object.assign(this, { x, y, width, height }); }
  static fromRect({ x, y, width, height } = {}) { return new this(x, y, width, height); }
  get top() { return this.y; }
  get left() { return this.x; }
  get right() { return this.x + this.width; }
  get bottom() { return this.y + this.height; }
  toJSON() { return { ...this, top: this.top, left: this.left, right: this.right, bottom: this.bottom }; }
}

class DOMRect extends DOMRectReadOnly {}

const topOf = (x, y) => typeof x === 'object' ? x?.top : y;
const scrollTo = (x, y) => native.scrollTo(topOf(x, y) ?? scrollY), scroll = scrollTo;
const scrollBy = (x, y) => native.scrollTo(scrollY + (topOf(x, y) ?? 0));

const screen = {
  get width() { return innerWidth; },
  get height() { return innerHeight; },
  get availWidth() { return innerWidth; },
  get availHeight() { return innerHeight; },
  colorDepth: 24, pixelDepth: 24, orientation: Object.assign(new EventTarget(), { type: 'landscape-primary', angle: 0 }),
};

// The viewport never changes, so neither does an answer.
class MediaQueryList extends EventTarget {
  onchange = null;
  addListener() {}
  removeListener() {}
}

const matchMedia = media => Object.assign(new MediaQueryList(), { media: String(media), matches: native.matchesMedia(media) });

// Each observer's targets, with what it was last told of each.
const watching = new Map();
let lookedAt;

function look() {
  const now = `${native.version()} ${scrollY}`;
  if (lookedAt === now) return;
  lookedAt = now;
  for (const [observer, { targets, callback, measure }] of [...watching]) {
    const entries = [...targets].flatMap(([target, last]) => {
      const [state, entry] = measure(target);
      targets.set(target, state);
      return state === last ? [] : { target, ...entry };
    });
    if (entries.length) native.post(() => watching.has(observer) && callback.call(observer, entries, observer));
  }
}

class Observer {
  #record;
  constructor(callback, measure) { this.#record = { targets: new Map(), callback, measure }; }
  observe(target) {
    if (!(target instanceof Element || target?.nodeType === 1)) throw new TypeError('Argument 1 is not an Element.');
    if (!this.#record.targets.has(target)) this.#record.targets.set(target, '0 0');
    watching.set(this, this.#record);
    lookedAt = undefined;
    native.beforeTimePasses(look);
  }
  unobserve(target) { this.#record.targets.delete(target); }
  disconnect() {
    this.#record.targets.clear();
    watching.delete(this);
  }
  takeRecords() { return []; }
}

class IntersectionObserver extends Observer {
  constructor(callback, { root = null, rootMargin = '0px', threshold = 0 } = {}) {
    super(callback, target => {
      const margins = rootMargin.trim().split(/\s+/);
      const margin = (text = margins[0]) => parseFloat(text) * (text.endsWith('%') ? innerHeight / 100 : 1) || 0;
      const view = root?.getBoundingClientRect?.() ?? new DOMRect(0, 0, innerWidth, innerHeight), box = target.getBoundingClientRect();
      const x = Math.max(box.left, view.left - margin(margins[3] ?? margins[1])), y = Math.max(box.top, view.top - margin(margins[0]));
      const width = Math.min(box.right, view.right + margin(margins[1])) - x;
      const height = Math.min(box.bottom, view.bottom + margin(margins[2])) - y;
      const isIntersecting = native.rect(target) !== null && width >= 0 && height >= 0;
      const intersectionRatio = !isIntersecting ? 0 : box.width * box.height ? width * height / (box.width * box.height) : 1;
      const intersectionRect = isIntersecting ? new DOMRect(x, y, width, height) : new DOMRect();
      const entry = { isIntersecting, intersectionRatio, intersectionRect, boundingClientRect: box, rootBounds: view, time: native.now() };
      return [isIntersecting && this.thresholds.filter(step => step <= intersectionRatio).length, entry];
    });
    Object.assign(this, { root, rootMargin, thresholds: [threshold].flat() });
  }
}

class IntersectionObserverEntry {}
Object.assign(IntersectionObserverEntry.prototype, { isIntersecting: false, intersectionRatio: 0 });

class ResizeObserver extends Observer {
  constructor(callback) {
    super(callback, target => {
      const style = getComputedStyle(target), padding = side => parseFloat(style[`padding${side}`]) || 0;
      const width = Math.max(0, target.clientWidth - padding('Left') - padding('Right'));
      const height = Math.max(0, target.clientHeight - padding('Top') - padding('Bottom'));
      return [`${width} ${height}`, {
        contentRect: new DOMRectReadOnly(padding('Left'), padding('Top'), width, height),
        contentBoxSize: [{ inlineSize: width, blockSize: height }],
        borderBoxSize: [{ inlineSize: target.offsetWidth, blockSize: target.offsetHeight }],
      }];
    });
  }
}

class PerformanceObserver {
  static supportedEntryTypes = [];
  observe() {}
  disconnect() {}
  takeRecords() { return []; }
}

return {
  DOMRectReadOnly, DOMRect, scrollTo, scroll, scrollBy, screen, MediaQueryList, matchMedia, IntersectionObserver, IntersectionObserverEntry,
  ResizeObserver, PerformanceObserver,
};
