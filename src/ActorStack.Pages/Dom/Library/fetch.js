// fetch and XMLHttpRequest. What may be sent and read is decided behind native.load.

const lib = native.library, [Headers, withHandlers] = ['Headers', '$withHandlers'].map(name => lib(name));
const normalize = method => /^(delete|get|head|options|post|put)$/i.test(method) ? method.toUpperCase() : String(method);
const reasons = {
  200: 'OK', 201: 'Created', 204: 'No Content', 400: 'Bad Request', 401: 'Unauthorized', 403: 'Forbidden', 404: 'Not Found',
  500: 'Internal Server Error', 503: 'Service Unavailable',
};

class AbortSignal extends EventTarget {
  aborted = false; reason = undefined;
  throwIfAborted() { if (this.aborted) throw this.reason; }
  static abort(reason) { return abort(new AbortSignal(), reason); }
  static timeout(delay) {
    const signal = new AbortSignal();
    setTimeout(() => abort(signal, new DOMException('The time has run out.', 'TimeoutError')), delay);
    return signal;
  }
  static any(signals) {
    const all = new AbortSignal();
    for (const signal of signals) {
      if (signal.aborted) return abort(all, signal.reason);
      signal.addEventListener('abort', () => abort(all, signal.reason));
    }
    return all;
  }
}
withHandlers(AbortSignal, 'abort');

function abort(signal, reason = new DOMException('The operation was aborted.', 'AbortError')) {
  if (!signal.aborted) Object.assign(signal, { aborted: true, reason }).dispatchEvent(new Event('abort'));
  return signal;
}

class AbortController {
  signal = new AbortSignal();
  abort(reason) { abort(this.signal, reason); }
}

// The bytes or the stream of each request and response.
const contents = new WeakMap();

class Body {
  bodyUsed = false;
  constructor(body, headers) {
    const [content, type] =
      body === null || body === undefined || body instanceof Uint8Array || body.getReader ? [body] : lib('$bodyOf')(body);
    contents.set(this, content ?? null);
    this.headers = new Headers(headers);
    if (type && !this.headers.has('content-type')) this.headers.set('content-type', type);
  }
  get body() {
    if (contents.get(this) instanceof Uint8Array) contents.set(this, lib('ReadableStream').from([contents.get(this)]));
    return contents.get(this);
  }
  async bytes() {
    if (this.bodyUsed) throw new TypeError('The body has already been read.');
    this.bodyUsed = true;
    const content = contents.get(this) ?? new Uint8Array();
    return content.getReader ? lib('$concat')(await Array.fromAsync(content)) : content;
  }
  async arrayBuffer() { return (await this.bytes()).slice().buffer; }
  async text() { return native.decode(await this.bytes()); }
  async json() { return JSON.parse(await this.text()); }
  async blob() { return new Blob([await this.bytes()], { type: this.headers.get('content-type') ?? '' }); }
  async formData() {
    const form = new FormData();
    new URLSearchParams(await this.text()).forEach((value, name) => form.append(name, value));
    return form;
  }
  clone() {
    const copy = Object.assign(Object.create(Object.getPrototypeOf(this)), this, { headers: new Headers(this.headers) });
    const [mine, its] = contents.get(this)?.tee?.() ?? [contents.get(this), contents.get(this)];
    contents.set(this, mine).set(copy, its);
    return copy;
  }
  get [Symbol.toStringTag]() { return this instanceof Request ? 'Request' : 'Response'; }
}

class Request extends Body {
  constructor(input, init) {
    const base = input instanceof Request ? input : { url: native.resolve(input) };
    if (base.url === null) throw new TypeError(`'${input}' is not a URL.`);
    super(init?.body ?? contents.get(base), init?.headers ?? base.headers);
    const defaults = { method: 'GET', mode: 'cors', credentials: 'same-origin', cache: 'default', redirect: 'follow', integrity: '' };
    for (const [name, fallback] of Object.entries(defaults)) this[name] = init?.[name] ?? base[name] ?? fallback;
    Object.assign(this, { url: base.url, method: normalize(this.method), signal: init?.signal ?? base.signal ?? new AbortSignal() });
    if (contents.get(this) && /^(GET|HEAD)$/.test(this.method)) throw new TypeError(`A ${this.method} request cannot have a body.`);
  }
}

class Response extends Body {
  constructor(body, { status = 200, statusText = '', headers } = {}) {
    super(body, headers);
    Object.assign(this, { status, statusText, type: 'default', url: '', redirected: false });
  }
  get ok() { return this.status >= 200 && this.status < 300; }
  static error() { return Object.assign(new Response(null, { status: 0 }), { type: 'error' }); }
  static redirect(url, status = 302) { return new Response(null, { status, headers: { location: native.resolve(url) } }); }
  static json(value, init) { return new Response(new Blob([JSON.stringify(value)], { type: 'application/json' }), init); }
}

async function fetch(input, init) {
  const request = new Request(input, init), { url, method, mode, credentials, signal } = request;
  const body = contents.get(request)?.getReader ? await request.bytes() : contents.get(request);
  signal.throwIfAborted?.();
  const answer = await new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    native.load({ url, method, mode, credentials, headers: [...request.headers], body, kind: 'fetch' }, resolve);
  });
  if (!answer || (answer.redirected && request.redirect === 'error')) throw new TypeError('Failed to fetch');
  const response = new Response(answer.body, { ...answer, statusText: reasons[answer.status] ?? '' });
  return Object.assign(response, { type: answer.type, url: answer.url, redirected: answer.redirected });
}

class XMLHttpRequestEventTarget extends EventTarget {}
withHandlers(XMLHttpRequestEventTarget, 'abort error load loadend loadstart progress timeout readystatechange');

class XMLHttpRequest extends XMLHttpRequestEventTarget {
  #request; #answer; #type; #parsed;
  readyState = 0; responseType = ''; timeout = 0; withCredentials = false; upload = new XMLHttpRequestEventTarget();
  #enter(state) {
    this.readyState = state;
    this.dispatchEvent(new Event('readystatechange'));
  }
  #announce(...types) {
    const total = this.#answer?.body.length ?? 0;
    for (const type of types) this.dispatchEvent(new ProgressEvent(type, { lengthComputable: total > 0, loaded: total, total }));
  }
  get #mime() { return this.#type ?? this.getResponseHeader('content-type') ?? ''; }
  open(method, url, ...rest) {
    this.#request =
      { method: normalize(method), url: native.resolve(url), headers: new Headers(), isAsync: rest.length === 0 || !!rest[0] };
    if (this.#request.url === null) throw new DOMException(`'${url}' is not a URL.`, 'SyntaxError');
    this.#answer = this.#parsed = undefined;
    this.#enter(1);
  }
  setRequestHeader(name, value) { this.#request.headers.append(name, value); }
  overrideMimeType(type) { this.#type = type; }
  send(data) {
    const request = this.#request;
    if (this.readyState !== 1 || request.isSent) throw new DOMException('The request is not open.', 'InvalidStateError');
    request.isSent = true;
    const [body, type] = data === undefined || data === null || /^(GET|HEAD)$/.test(request.method) ? [] : lib('$bodyOf')(data);
    if (type && !request.headers.has('content-type')) request.headers.set('content-type', type);
    const credentials = this.withCredentials ? 'include' : 'same-origin';
    const load = { ...request, headers: [...request.headers], body, kind: 'xhr', credentials };
    const finish = answer => {
      for (const state of answer ? [2, 3, 4] : [4]) {
        if (this.#request !== request) return;
        this.#answer = answer;
        this.#enter(state);
        if (state === 3) this.#announce('progress');
      }
      this.#announce(answer ? 'load' : 'error', 'loadend');
    };
    if (request.isAsync) {
      this.#announce('loadstart');
      native.load(load, finish);
      return;
    }
    finish(native.load(load));
    if (!this.#answer) throw new DOMException('The request failed.', 'NetworkError');
  }
  abort() {
    const wasActive = this.#request?.isSent && this.readyState !== 4;
    this.#request = this.#answer = undefined;
    if (wasActive) {
      this.#enter(4);
      this.#announce('abort', 'loadend');
    }
    this.readyState = 0;
  }
  getResponseHeader(name) { return new Headers(this.#answer?.headers).get(name); }
  getAllResponseHeaders() { return [...new Headers(this.#answer?.headers)].map(pair => `${pair.join(': ')}\r\n`).join(''); }
  get status() { return this.#answer?.status ?? 0; }
  get statusText() { return reasons[this.status] ?? ''; }
  get responseURL() { return this.#answer?.url ?? ''; }
  get responseText() {
    return this.#answer ? this.#answer.text ??= native.decode(this.#answer.body, /charset="?([\w-]+)/i.exec(this.#mime)?.[1]) : '';
  }
  get responseXML() {
    const isHtml = this.responseType === 'document' && /^text\/html/i.test(this.#mime);
    return isHtml ? native.parseHtml(this.responseText) : /[/+]xml/i.test(this.#mime) ? native.parseXml(this.responseText) : null;
  }
  get response() {
    if (this.responseType === '' || this.responseType === 'text') return this.responseText;
    if (this.readyState !== 4 || !this.#answer) return null;
    try {
      return this.#parsed ??= {
        json: () => JSON.parse(this.responseText), document: () => this.responseXML, arraybuffer: () => this.#answer.body.buffer,
        blob: () => new Blob([this.#answer.body], { type: this.#mime }),
      }[this.responseType]();
    } catch {
      return null;
    }
  }
}
for (const target of [XMLHttpRequest, XMLHttpRequest.prototype]) {
  Object.assign(target, { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 });
}

// No connection that stays open is made. One fails as it would behind a firewall, which pages are written to survive.
class Unconnected extends EventTarget {
  readyState = 0;
  constructor(url, closedState) {
    super();
    this.url = String(url);
    native.post(() => {
      this.readyState = closedState;
      this.dispatchEvent(new Event('error'));
      this.dispatchEvent(new CloseEvent('close', { code: 1006 }));
    });
  }
  send() {}
  close() {}
}
withHandlers(Unconnected, 'open message error close');

class WebSocket extends Unconnected {
  static CONNECTING = 0; static OPEN = 1; static CLOSING = 2; static CLOSED = 3;
  constructor(url) { super(url, WebSocket.CLOSED); }
}

class EventSource extends Unconnected {
  static CONNECTING = 0; static OPEN = 1; static CLOSED = 2;
  constructor(url) { super(url, EventSource.CLOSED); }
}

return { AbortSignal, AbortController, Request, Response, fetch, XMLHttpRequestEventTarget, XMLHttpRequest, WebSocket, EventSource };
