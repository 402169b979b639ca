// XPath 1.0, without namespaces. A result is a snapshot.

class XPathResult {
  #value; #next = 0;
  constructor(value, type) {
    this.#value = Array.isArray(value) ? value.map(node => Array.isArray(node) ? node[0].getAttributeNode(node[1]) : node) : value;
    this.resultType = type || ({ number: 1, string: 2, boolean: 3 }[typeof value] ?? 4);
  }
  get stringValue() { return Array.isArray(this.#value) ? this.#value[0]?.textContent ?? '' : String(this.#value); }
  get numberValue() { return Number(Array.isArray(this.#value) ? this.stringValue : this.#value); }
  get booleanValue() { return Boolean(this.#value.length ?? this.#value); }
  get singleNodeValue() { return this.snapshotItem(0); }
  get snapshotLength() { return this.#value.length; }
  snapshotItem(index) { return this.#value[index] ?? null; }
  iterateNext() { return this.snapshotItem(this.#next++); }
}
`ANY NUMBER STRING BOOLEAN UNORDERED_NODE_ITERATOR ORDERED_NODE_ITERATOR UNORDERED_NODE_SNAPSHOT ORDERED_NODE_SNAPSHOT ANY_UNORDERED_NODE
  FIRST_ORDERED_NODE`.split(/\s+/).forEach((name, number) => (XPathResult[`${name}_TYPE`] = number));

class XPathExpression {
  #text;
  constructor(text) { this.#text = text; }
  evaluate(context, type) { return new XPathResult(native.xpath(this.#text, context), type); }
}

class XPathEvaluator {
  createExpression(text) { return new XPathExpression(text); }
  evaluate(text, context, _, type) { return new XPathExpression(text).evaluate(context, type); }
}

return { XPathResult, XPathExpression, XPathEvaluator };
