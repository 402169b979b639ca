// Walking the tree, ranges of it, and parsing and writing whole documents.

const NodeFilter = Object.assign(function NodeFilter() {}, {
  FILTER_ACCEPT: 1, FILTER_REJECT: 2, FILTER_SKIP: 3, SHOW_ALL: 0xFFFFFFFF, SHOW_ELEMENT: 1, SHOW_ATTRIBUTE: 2, SHOW_TEXT: 4,
  SHOW_CDATA_SECTION: 8, SHOW_PROCESSING_INSTRUCTION: 64, SHOW_COMMENT: 128, SHOW_DOCUMENT: 256, SHOW_DOCUMENT_TYPE: 512,
  SHOW_DOCUMENT_FRAGMENT: 1024,
});
const ACCEPT = 1, REJECT = 2, SKIP = 3;

function judge({ whatToShow, filter }, node) {
  if (!(whatToShow & (1 << (node.nodeType - 1)))) return SKIP;
  return filter ? Number(typeof filter === 'function' ? filter(node) : filter.acceptNode(node)) : ACCEPT;
}

function following(node, root, descends = true, first = 'firstChild', next = 'nextSibling') {
  if (descends && node[first]) return node[first];
  while (node && node !== root && !node[next]) node = node.parentNode;
  return node && node !== root ? node[next] : null;
}

function preceding(node, root, descends = () => true) {
  if (node === root) return null;
  if (!node.previousSibling) return node.parentNode;
  for (node = node.previousSibling; node.lastChild && descends(node);) node = node.lastChild;
  return node;
}

class TreeWalker {
  constructor(root, whatToShow = NodeFilter.SHOW_ALL, filter = null) {
    Object.assign(this, { root, whatToShow, filter, currentNode: root });
  }
  #search(within, descends, first, next) {
    for (let node = this.currentNode; (node = following(node, within, descends, first, next));) {
      const verdict = judge(this, node);
      if (verdict === ACCEPT) return this.currentNode = node;
      descends = verdict !== REJECT;
    }
    return null;
  }
  #parent() {
    let node = this.currentNode;
    do node = node === this.root ? null : node.parentNode; while (node && judge(this, node) !== ACCEPT);
    return node;
  }
  nextNode() { return this.#search(this.root, true); }
  firstChild() { return this.#search(this.currentNode, true); }
  lastChild() { return this.#search(this.currentNode, true, 'lastChild', 'previousSibling'); }
  nextSibling() { return this.#search(this.#parent() ?? this.root, false); }
  previousSibling() { return this.#search(this.#parent() ?? this.root, false, 'lastChild', 'previousSibling'); }
  parentNode() { return this.#parent() && (this.currentNode = this.#parent()); }
  previousNode() {
    let node = this.currentNode;
    do node = preceding(node, this.root, each => judge(this, each) !== REJECT); while (node && judge(this, node) !== ACCEPT);
    return node && (this.currentNode = node);
  }
}

class NodeIterator {
  #before = null;
  constructor(root, whatToShow = NodeFilter.SHOW_ALL, filter = null) {
    Object.assign(this, { root, whatToShow, filter, referenceNode: root, pointerBeforeReferenceNode: true });
  }
  #move(isForward) {
    // A sanitizer removes the node that it was just given, and goes on from the one before.
    let node = this.root.contains(this.referenceNode) ? this.referenceNode : this.#before;
    let stays = this.pointerBeforeReferenceNode === isForward;
    for (; (node = stays ? node : (isForward ? following : preceding)(node, this.root)); stays = false) {
      if (judge(this, node) !== ACCEPT) continue;
      this.#before = preceding(node, this.root);
      this.pointerBeforeReferenceNode = !isForward;
      return this.referenceNode = node;
    }
    return null;
  }
  nextNode() { return this.#move(true); }
  previousNode() { return this.#move(false); }
  detach() {}
}

const indexOf = node => [...node.parentNode.childNodes].indexOf(node);
const lengthOf = node => node.data?.length ?? node.childNodes.length;

// Its ends do not follow changes to the tree.
class Range {
  startContainer = document; startOffset = 0; endContainer = document; endOffset = 0;
  get collapsed() { return this.startContainer === this.endContainer && this.startOffset === this.endOffset; }
  get commonAncestorContainer() {
    let node = this.startContainer;
    while (node && !node.contains(this.endContainer)) node = node.parentNode;
    return node;
  }
  setStart(startContainer, startOffset) {
    Object.assign(this, { startContainer, startOffset });
    if (this.endContainer === document && this.endOffset === 0) this.collapse(true);
  }
  setEnd(endContainer, endOffset) { Object.assign(this, { endContainer, endOffset }); }
  setStartBefore(node) { this.setStart(node.parentNode, indexOf(node)); }
  setStartAfter(node) { this.setStart(node.parentNode, indexOf(node) + 1); }
  setEndBefore(node) { this.setEnd(node.parentNode, indexOf(node)); }
  setEndAfter(node) { this.setEnd(node.parentNode, indexOf(node) + 1); }
  selectNode(node) { this.setStartBefore(node); this.setEndAfter(node); }
  selectNodeContents(node) { this.setStart(node, 0); this.setEnd(node, lengthOf(node)); }
  collapse(toStart) { toStart ? this.setEnd(this.startContainer, this.startOffset) : this.setStart(this.endContainer, this.endOffset); }
  cloneRange() { return Object.assign(new Range(), this); }
  #copy(node, cuts) {
    const { startContainer: start, endContainer: end } = this;
    const edge = (container, offset, extra, otherwise) => container === node ? offset
      : node.contains(container) ? [...node.childNodes].findIndex(child => child.contains(container)) + extra : otherwise;
    const from = edge(start, this.startOffset, 0, 0), to = edge(end, this.endOffset, 1, lengthOf(node));
    if (node.nodeType === 3) {
      const text = new Text(node.data.slice(from, to));
      if (cuts) node.deleteData(from, to - from);
      return [text];
    }
    return [...node.childNodes].slice(from, to).flatMap(child => {
      if (!child.contains(start) && !child.contains(end)) return cuts ? child : child.cloneNode(true);
      if (child.nodeType === 3) return this.#copy(child, cuts);
      const shell = child.cloneNode();
      shell.append?.(...this.#copy(child, cuts));
      return shell;
    });
  }
  #contents(cuts) {
    const fragment = new DocumentFragment();
    fragment.append(...this.#copy(this.commonAncestorContainer, cuts));
    if (cuts) this.collapse(true);
    return fragment;
  }
  cloneContents() { return this.#contents(false); }
  extractContents() { return this.#contents(true); }
  deleteContents() { this.#contents(true); }
  insertNode(node) {
    const { startContainer: start, startOffset: offset } = this;
    start.nodeType === 3 ? start.splitText(offset).before(node) : start.insertBefore(node, start.childNodes[offset] ?? null);
  }
  surroundContents(parent) {
    parent.replaceChildren(this.extractContents());
    this.insertNode(parent);
  }
  #element() { return this.startContainer.nodeType === 1 ? this.startContainer : this.startContainer.parentElement ?? document.body; }
  createContextualFragment(markup) { return native.parseFragment(markup, this.#element() ?? document); }
  getBoundingClientRect() { return this.#element().getBoundingClientRect(); }
  getClientRects() { return this.#element().getClientRects(); }
  toString() { return this.cloneContents().textContent; }
  detach() {}
}

class Selection {
  #ranges = [];
  anchorNode = null; focusNode = null; anchorOffset = 0; focusOffset = 0; isCollapsed = true;
  get rangeCount() { return this.#ranges.length; }
  getRangeAt(index) { return this.#ranges[index]; }
  addRange(range) { this.#ranges = [range]; }
  removeAllRanges() { this.#ranges = []; }
  empty() { this.#ranges = []; }
  selectAllChildren(node) { (this.#ranges = [new Range()])[0].selectNodeContents(node); }
  collapse() {}
  extend() {}
  toString() { return this.#ranges.join(''); }
}

const selection = new Selection();
const getSelection = () => selection;

class DOMParser {
  parseFromString(text, type) { return type === 'text/html' ? native.parseHtml(text) : native.parseXml(text); }
}

class XMLSerializer {
  serializeToString(node) { return native.markupOf(node); }
}

return { NodeFilter, TreeWalker, NodeIterator, Range, Selection, getSelection, DOMParser, XMLSerializer };
