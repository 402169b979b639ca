// Text encodings, blobs, hashes, and the bytes of a request's body.

const blobBytes = new WeakMap();
const viewOf = data => ArrayBuffer.isView(data) ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array(data);
const bytesOf = part =>
  blobBytes.get(part) ?? (part instanceof ArrayBuffer || ArrayBuffer.isView(part) ? viewOf(part) : native.encode(part));

function $concat(parts) {
  const pieces = parts.map(bytesOf), whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}

class TextEncoder {
  encoding = 'utf-8';
  encode(text = '') { return native.encode(text); }
  encodeInto(text, target) {
    const written = wholeCharacters(native.encode(text).subarray(0, target.length));
    target.set(written);
    return { read: native.decode(written).length, written: written.length };
  }
}

// The bytes without a UTF-8 sequence that is cut off at their end.
function wholeCharacters(bytes) {
  for (let back = 1; back <= Math.min(3, bytes.length) && bytes.at(-back) >= 0x80; back++) {
    if (bytes.at(-back) >= [0xC0, 0xE0, 0xF0][back - 1]) return bytes.subarray(0, -back);
  }
  return bytes;
}

class TextDecoder {
  #rest = new Uint8Array();
  constructor(label = 'utf-8') {
    this.encoding = native.encodingOf(label);
    if (!this.encoding) throw new RangeError(`'${label}' is not an encoding.`);
  }
  decode(data = new Uint8Array(), options) {
    const all = this.#rest.length ? $concat([this.#rest, data]) : viewOf(data);
    const whole = options?.stream && this.encoding === 'utf-8' ? wholeCharacters(all) : all;
    this.#rest = all.slice(whole.length);
    return native.decode(whole, this.encoding);
  }
}

class Blob {
  constructor(parts = [], { type = '' } = {}) {
    blobBytes.set(this, $concat([...parts]));
    this.type = type.toLowerCase();
  }
  get size() { return blobBytes.get(this).length; }
  slice(start, end, type) { return new Blob([blobBytes.get(this).slice(start, end)], { type }); }
  async bytes() { return blobBytes.get(this).slice(); }
  async arrayBuffer() { return blobBytes.get(this).slice().buffer; }
  async text() { return native.decode(blobBytes.get(this)); }
  stream() { return ReadableStream.from([blobBytes.get(this).slice()]); }
  get [Symbol.toStringTag]() { return this.constructor.name; }
}

class File extends Blob {
  constructor(parts, name, options = {}) {
    super(parts, options);
    Object.assign(this, { name: String(name), lastModified: options.lastModified ?? Date.now() });
  }
}

class FileList {}

class FileReader extends EventTarget {
  result = null; error = null; readyState = 0;
  #finish(result) {
    native.post(() => {
      Object.assign(this, { result, readyState: 2 });
      for (const type of ['load', 'loadend']) this.dispatchEvent(new ProgressEvent(type));
    });
  }
  readAsText(blob, encoding) { this.#finish(native.decode(bytesOf(blob), encoding)); }
  readAsArrayBuffer(blob) { this.#finish(bytesOf(blob).slice().buffer); }
  readAsDataURL(blob) { this.#finish(`data:${blob.type || 'application/octet-stream'};base64,${bytesOf(blob).toBase64()}`); }
  abort() {}
}
native.library('$withHandlers')(FileReader, 'load loadend error progress abort');

// Gives the bytes and the type that they imply.
function $bodyOf(body) {
  if (body === null || body === undefined) return [null, ''];
  if (blobBytes.has(body) || body instanceof ArrayBuffer || ArrayBuffer.isView(body)) return [bytesOf(body), body.type ?? ''];
  if (body instanceof URLSearchParams) return [bytesOf(body), 'application/x-www-form-urlencoded;charset=UTF-8'];
  if (!(body instanceof FormData)) return [bytesOf(body), 'text/plain;charset=UTF-8'];

  // The same form must give the same bytes, so that a crawl sends it once.
  const quote = text => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const boundary = `----FormBoundary${native.digest('SHA1', $concat([...body].flat())).toHex().slice(0, 24)}`;
  const parts = [...body].flatMap(([name, value]) => [
    `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`,
    typeof value === 'string' ? '' : `; filename=${quote(value.name)}\r\nContent-Type: ${value.type || 'application/octet-stream'}`,
    '\r\n\r\n', value, '\r\n',
  ]);
  return [$concat([...parts, `--${boundary}--\r\n`]), `multipart/form-data; boundary=${boundary}`];
}

const crypto = {
  getRandomValues(array) {
    viewOf(array).set(native.random(array.byteLength));
    return array;
  },
  randomUUID: () => native.random(16).toHex().replace(/(.{8})(.{4}).(.{3})(.)(.{3})/,
    (_, a, b, c, variant, d) => `${a}-${b}-4${c}-${'89ab'[parseInt(variant, 16) & 3]}${d}-`),
  subtle: {
    digest: async (algorithm, data) => native.digest((algorithm.name ?? algorithm).replace('-', '').toUpperCase(), viewOf(data)).buffer,
  },
};

return { TextEncoder, TextDecoder, Blob, File, FileList, FileReader, crypto, $bodyOf, $concat };
