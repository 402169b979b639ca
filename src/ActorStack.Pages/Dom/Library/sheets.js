// Style sheets as lists of rules that keep their text. The rules of a linked sheet are not shown to scripts.

function splitRules(text) {
  const rules = [];
  let depth = 0, start = 0;
  text = text.replace(/\/\*[^]*?\*\//g, '');
  for (const { 0: mark, index } of text.matchAll(/"[^"\n]*"|'[^'\n]*'|\([^()]*\)|[{};]/g)) {
    depth += mark === '{' ? 1 : mark === '}' ? -1 : 0;
    if (depth > 0 || (mark !== '}' && mark !== ';')) continue;
    rules.push(text.slice(start, index + 1).trim());
    [depth, start] = [0, index + 1];
  }
  return rules;
}

const asList = items => Object.defineProperty(items, 'item', { value: index => items[index] ?? null });
const inside = text => text.slice(text.indexOf('{') + 1, text.lastIndexOf('}'));
const [adopters, changed] = [new Map(), new Set()];

// Libraries insert thousands of rules one by one, so the page's styles are told of them together.
function noticeChange(sheet) {
  if (changed.size === 0) queueMicrotask(publish);
  changed.add(sheet);
}

function publish() {
  const textOf = sheet => sheet.disabled ? '' : sheet.cssRules.map(rule => rule.cssText).join('\n');
  for (const sheet of changed) if (sheet?.ownerNode) native.setSheet(sheet.ownerNode, textOf(sheet));
  for (const [root, sheets] of adopters) {
    if (changed.has(sheets) || sheets.some(sheet => changed.has(sheet))) native.adoptSheets(root, sheets.map(textOf));
  }
  changed.clear();
}

class CSSRule {
  static STYLE_RULE = 1; static IMPORT_RULE = 3; static MEDIA_RULE = 4; static FONT_FACE_RULE = 5; static KEYFRAMES_RULE = 7;
  constructor(cssText, parentStyleSheet) { Object.assign(this, { cssText, parentStyleSheet }); }
  get type() { return { import: 3, media: 4, 'font-face': 5, keyframes: 7, supports: 12 }[/^@([\w-]+)/.exec(this.cssText)?.[1]] ?? 1; }
}

class CSSStyleRule extends CSSRule {
  get selectorText() { return this.cssText.split('{')[0].trim(); }
  get style() {
    return native.ruleStyle(() => inside(this.cssText), text => {
      this.cssText = `${this.selectorText} { ${text} }`;
      noticeChange(this.parentStyleSheet);
    });
  }
}

class CSSGroupingRule extends CSSRule {
  get cssRules() { return asList(splitRules(inside(this.cssText)).map(text => makeRule(text, this.parentStyleSheet))); }
}

class CSSMediaRule extends CSSGroupingRule {
  get conditionText() { return this.cssText.split('{')[0].slice('@media'.length).trim(); }
  get media() { return { mediaText: this.conditionText }; }
}

const makeRule = (text, sheet) =>
  new (text.startsWith('@media') ? CSSMediaRule : text.startsWith('@') ? CSSGroupingRule : CSSStyleRule)(text, sheet);

class StyleSheet {}

class CSSStyleSheet extends StyleSheet {
  ownerNode = null; href = null; disabled = false; type = 'text/css'; media = []; cssRules = asList([]);
  get rules() { return this.cssRules; }
  insertRule(text, index = 0) {
    if (index > this.cssRules.length) throw new DOMException('The index is past the last rule.', 'IndexSizeError');
    this.cssRules.splice(index, 0, makeRule(String(text).trim(), this));
    noticeChange(this);
    return index;
  }
  deleteRule(index) {
    this.cssRules.splice(index, 1);
    noticeChange(this);
  }
  addRule(selector, declarations) { this.insertRule(`${selector} { ${declarations} }`, this.cssRules.length); }
  replaceSync(text) {
    this.cssRules = asList(splitRules(String(text)).map(rule => makeRule(rule, this)));
    noticeChange(this);
  }
  async replace(text) {
    this.replaceSync(text);
    return this;
  }
}

function $sheetOf(ownerNode) {
  const known = native.keep(ownerNode, 'sheet', () => ({})), text = ownerNode.textContent;
  if (known.text !== text) {
    const sheet = Object.assign(new CSSStyleSheet(), { ownerNode, href: ownerNode.href ?? null });
    sheet.cssRules = asList(splitRules(text).map(rule => makeRule(rule, sheet)));
    Object.assign(known, { text, sheet });
  }
  return known.sheet;
}

const $sheetsOf = root => asList([...root.querySelectorAll('style, link[rel~=stylesheet]')].map($sheetOf));

// Whoever reads the array may go on to change it.
function $adoptedBy(root) {
  if (!adopters.has(root)) adopters.set(root, []);
  noticeChange(adopters.get(root));
  return adopters.get(root);
}

const CSS = {
  supports: (name, value) => native.supports(value === undefined ? `(${name})` : `(${name}: ${value})`),
  escape: text => String(text).replace(/^-$|^(-?)(\d)|([\0-\x1f\x7f])|[^\w\x80-\uffff-]/g, (found, dash, digit, control) =>
    digit ? `${dash}\\3${digit} ` : control ? `\\${control.charCodeAt(0).toString(16)} ` : `\\${found}`),
};

return { CSSRule, CSSStyleRule, CSSGroupingRule, CSSMediaRule, StyleSheet, CSSStyleSheet, CSS, $sheetOf, $sheetsOf, $adoptedBy };
