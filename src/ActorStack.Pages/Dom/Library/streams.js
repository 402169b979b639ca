// Streams without back-pressure: a body is whole before a script sees any of it.

class ReadableStream {
  #chunks = []; #readers = []; #end = Promise.withResolvers(); #state = 'open'; #error; #source; #controller; #started;
  locked = false;
  constructor(source = {}) {
    const finish = (state, error) => {
      [this.#state, this.#error] = [state, error];
      this.#end.resolve();
      this.#serve();
    };
    this.#source = source;
    this.#controller = {
      desiredSize: 1,
      enqueue: chunk => this.#serve(this.#chunks.push(chunk)),
      close: () => finish('closed'),
      error: error => finish('errored', error),
    };
    this.#started = Promise.resolve(source.start?.(this.#controller)).catch(this.#controller.error);
  }
  static from(items) {
    return new ReadableStream({
      async start(controller) {
        for await (const item of items) controller.enqueue(item);
        controller.close();
      },
    });
  }
  #serve() {
    while (this.#readers.length && (this.#chunks.length || this.#state !== 'open')) {
      const { resolve, reject } = this.#readers.shift(), done = this.#chunks.length === 0;
      done && this.#state === 'errored' ? reject(this.#error) : resolve({ done, value: this.#chunks.shift() });
    }
  }
  #read() {
    const reader = Promise.withResolvers();
    this.#serve(this.#readers.push(reader));
    this.#started = this.#started.then(() => this.#readers.length && this.#source.pull?.(this.#controller)).catch(this.#controller.error);
    return reader.promise;
  }
  getReader() {
    this.locked = true;
    const releaseLock = () => { this.locked = false; };
    return { read: () => this.#read(), cancel: reason => this.cancel(reason), releaseLock, closed: this.#end.promise };
  }
  async cancel(reason) {
    this.#chunks = [];
    this.#controller.close();
    await this.#source.cancel?.(reason);
  }
  async *[Symbol.asyncIterator]() { for (let next; !(next = await this.#read()).done;) yield next.value; }
  async pipeTo(target) {
    const writer = target.getWriter();
    try {
      for await (const chunk of this) await writer.write(chunk);
    } catch (error) {
      return writer.abort(error);
    }
    await writer.close();
  }
  pipeThrough({ readable, writable }) {
    this.pipeTo(writable);
    return readable;
  }
  tee() {
    const controllers = [], branches = [0, 1].map(() => new ReadableStream({ start: controller => void controllers.push(controller) }));
    const all = name => value => controllers.forEach(controller => controller[name](value));
    this.pipeTo(new WritableStream({ write: all('enqueue'), close: all('close'), abort: all('error') }));
    return branches;
  }
}

class WritableStream {
  #sink; #last;
  constructor(sink = {}) { [this.#sink, this.#last] = [sink, Promise.resolve(sink.start?.({}))]; }
  getWriter() {
    const inTurn = name => value => this.#last = this.#last.then(() => this.#sink[name]?.(value, {}));
    return { write: inTurn('write'), close: inTurn('close'), abort: inTurn('abort'), releaseLock() {}, ready: Promise.resolve() };
  }
}

class TransformStream {
  constructor(transformer = {}) {
    let output;
    this.readable = new ReadableStream({ start: controller => { output = controller; } });
    transformer.start?.(output);
    this.writable = new WritableStream({
      write: chunk => transformer.transform ? transformer.transform(chunk, output) : output.enqueue(chunk),
      close: async () => output.close(await transformer.flush?.(output)),
      abort: error => output.error(error),
    });
  }
}

class TextDecoderStream extends TransformStream {
  constructor(label) {
    const decoder = new TextDecoder(label);
    super({ transform: (chunk, output) => output.enqueue(decoder.decode(chunk, { stream: true })) });
  }
}

class TextEncoderStream extends TransformStream {
  constructor() { super({ transform: (chunk, output) => output.enqueue(native.encode(chunk)) }); }
}

return { ReadableStream, WritableStream, TransformStream, TextDecoderStream, TextEncoderStream };
