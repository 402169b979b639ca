// Members of the core interfaces that are made of other members.

const lib = native.library;
const kept = (node, name, make) => native.keep(node, name, make);
const tokens = (element, attribute) => kept(element, attribute, () => new (lib('DOMTokenList'))(element, attribute));
const isRoot = element => element === element.ownerDocument.documentElement;
const adopted = {
  get adoptedStyleSheets() { return lib('$adoptedBy')(this); },
  set adoptedStyleSheets(sheets) { lib('$adoptedBy')(this).splice(0, Infinity, ...sheets); },
  get styleSheets() { return lib('$sheetsOf')(this); },
  getAnimations() { return []; },
};
const merge = (...parts) => Object.defineProperties({}, Object.assign({}, ...parts.map(Object.getOwnPropertyDescriptors)));

const $Element = {
  get classList() { return tokens(this, 'class'); },
  set classList(value) { this.setAttribute('class', value); },
  get part() { return tokens(this, 'part'); },
  get attributes() { return lib('$attributesOf')(this); },
  get dataset() { return kept(this, 'dataset', () => lib('$datasetOf')(this)); },
  getAttributeNode(name) { return this.attributes.getNamedItem(name); },
  setAttributeNode(attribute) { return this.attributes.setNamedItem(attribute); },
  removeAttributeNode(attribute) { return this.attributes.removeNamedItem(attribute.name); },
  getBoundingClientRect() { return new (lib('DOMRect'))(...native.rect(this) ?? []); },
  getClientRects() { return native.rect(this) ? [this.getBoundingClientRect()] : []; },
  get scrollTop() { return isRoot(this) ? scrollY : 0; },
  set scrollTop(y) { if (isRoot(this)) native.scrollTo(y); },
  get scrollLeft() { return 0; },
  set scrollLeft(_) {},
  scrollTo(...place) { if (isRoot(this)) lib('scrollTo')(...place); },
  scroll(...place) { this.scrollTo(...place); },
  scrollBy(...distance) { if (isRoot(this)) lib('scrollBy')(...distance); },
  scrollIntoView() { native.scrollTo(scrollY + this.getBoundingClientRect().top); },
  animate() { return new (lib('Animation'))(); },
  getAnimations() { return []; },
  setPointerCapture() {},
  releasePointerCapture() {},
  hasPointerCapture() { return false; },
};

const $HTMLElement = {
  get isContentEditable() { return this.closest('[contenteditable]:not([contenteditable=false])') !== null; },
  attachInternals() {
    const element = this;
    return {
      states: new Set(), validity: { valid: true }, validationMessage: '', willValidate: false, labels: [], setFormValue() {},
      setValidity() {},
      checkValidity: () => true, reportValidity: () => true,
      get form() { return element.closest('form'); },
      get shadowRoot() { return element.shadowRoot; },
    };
  },
};

const $ShadowRoot = adopted;
const $Document = merge(adopted, {
  visibilityState: 'visible', hidden: false, designMode: 'off', fullscreenElement: null,
  get dir() { return this.documentElement.dir; },
  set dir(value) { this.documentElement.dir = value; },
  get lastModified() { return new Date().toLocaleString('en-US'); },
  get fonts() {
    return kept(this, 'fonts', () => Object.assign(new Set(), {
      status: 'loaded', ready: Promise.resolve(), check: () => true, load: async () => [], addEventListener() {}, removeEventListener() {},
    }));
  },
  get implementation() {
    return {
      hasFeature: () => true,
      createHTMLDocument: title => Object.assign(native.parseHtml('<!doctype html>'), title === undefined ? {} : { title }),
      createDocument(space, name) {
        const made = native.parseXml('<root/>');
        made.replaceChildren(...name ? [made.createElementNS(space, name)] : []);
        return made;
      },
    };
  },
  hasFocus() { return true; },
  execCommand() { return false; },
  queryCommandSupported() { return false; },
  getSelection() { return lib('getSelection')(); },
  createAttribute(name) { return new (lib('Attr'))(null, name); },
  createExpression(text) { return new (lib('XPathExpression'))(text); },
  evaluate(text, context, _, type) { return this.createExpression(text).evaluate(context, type); },
  createRange() { return new (lib('Range'))(); },
  createTreeWalker(root, shown, filter) { return new (lib('TreeWalker'))(root, shown, filter); },
  createNodeIterator(root, shown, filter) { return new (lib('NodeIterator'))(root, shown, filter); },
  elementFromPoint(x, y) { return this.elementsFromPoint(x, y)[0] ?? null; },
  elementsFromPoint(x, y) {
    const holds = ([left, top, width, height]) => x >= left && x < left + width && y >= top && y < top + height;
    return [...this.querySelectorAll('*')].filter(element => holds(native.rect(element) ?? [])).reverse();
  },
});

const $CharacterData = {
  substringData(offset, count) { return this.data.substr(offset, count); },
  replaceData(offset, count, text) { this.data = this.data.slice(0, offset) + text + this.data.slice(offset + count); },
  appendData(text) { this.data += text; },
  insertData(offset, text) { this.replaceData(offset, 0, text); },
  deleteData(offset, count) { this.replaceData(offset, count, ''); },
};

const $Text = {
  splitText(offset) {
    const rest = this.ownerDocument.createTextNode(this.data.slice(offset));
    this.after(rest);
    this.data = this.data.slice(0, offset);
    return rest;
  },
  get wholeText() {
    let node = this, text = '';
    while (node.previousSibling?.nodeType === 3) node = node.previousSibling;
    for (; node?.nodeType === 3; node = node.nextSibling) text += node.data;
    return text;
  },
};

const relList = { get relList() { return tokens(this, 'rel'); } };
const $HTMLAnchorElement = relList;
const $HTMLLinkElement = merge(relList, { get sheet() { return this.relList.contains('stylesheet') ? lib('$sheetOf')(this) : null; } });
const $HTMLStyleElement = { get sheet() { return this.isConnected ? lib('$sheetOf')(this) : null; } };
const $HTMLIFrameElement = {
  get sandbox() { return tokens(this, 'sandbox'); },
  set sandbox(value) { this.setAttribute('sandbox', value); },
};

return {
  $Element, $HTMLElement, $ShadowRoot, $Document, $CharacterData, $Text, $HTMLAnchorElement, $HTMLLinkElement, $HTMLStyleElement,
  $HTMLIFrameElement,
};
