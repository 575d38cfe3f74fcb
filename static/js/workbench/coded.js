// Between coded text and what the editor shows. Offsets count characters of coded text.

export const CODE = /(<\/?g\d+>|<x\d+\/>)/;

export const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
export const unescape = (text) => text.replaceAll("&lt;", "<").replaceAll("&amp;", "&");
export const plain = (coded) => unescape(coded.replace(new RegExp(CODE, "g"), ""));

/** Text nodes and chips, in order. A browser's own <br> only props up an empty last line. */
function* leaves(node) {
  for (const child of node.childNodes) {
    if (child.nodeType === Node.TEXT_NODE || child.dataset?.tag) yield child;
    else yield* leaves(child);
  }
}

const codedLeaf = (leaf) => leaf.dataset?.tag ?? escape(leaf.data);

export function read(node) {
  return [...leaves(node)].map(codedLeaf).join("");
}

/** Nodes for coded text. Its chips are copied from those found in `row`, and lend their styles. */
export function build(coded, row) {
  const chips = [...row.querySelectorAll(".chip")];
  const chip = (tag) => chips.find((other) => other.dataset.tag === tag)?.cloneNode(true);
  const parts = coded.split(CODE).map((part, index) => (index % 2 ? chip(part) : part && new Text(unescape(part))));
  return [...withStyles(parts.filter(Boolean))].map(([node, style]) => {
    if (!style) return node;
    const span = Object.assign(document.createElement("span"), { className: `styled ${style}` });
    span.append(node);
    return span;
  });
}

/** False once the browser has put typed text on the wrong side of a style. */
export function looksRight(field) {
  const shown = (leaf) => leaf.parentElement.closest(".styled")?.className ?? "";
  const isRight = ([leaf, style]) => leaf.dataset || !leaf.length || shown(leaf) === (style && `styled ${style}`);
  return !field.querySelector("b, i, u, font, strike") && [...withStyles(leaves(field))].every(isRight);
}

/** Each text node with the styles of the pairs that are open there, and each chip with none. */
function* withStyles(nodes) {
  const open = new Map();
  for (const node of nodes) {
    const { tag, style } = node.dataset ?? {};
    if (tag?.startsWith("</")) open.delete(tag.replace("/", ""));
    else if (style) open.set(tag, style.split(" "));
    yield [node, tag ? "" : [...new Set([...open.values()].flat())].sort().join(" ")];
  }
}

/** The server counts code points, where a browser counts an emoji as two. */
export const toServer = (text, offset) => [...text.slice(0, offset)].length;
export const fromServer = (text, offset) => [...text].slice(0, offset).join("").length;

export function rangeIn(field, start, end) {
  const range = new Range();
  range.setStart(...pointAt(field, start));
  range.setEnd(...pointAt(field, end));
  return range;
}

export function offsetOf(field, node, offset) {
  const range = new Range();
  range.setStart(field, 0);
  range.setEnd(node, offset);
  return read(range.cloneContents()).length;
}

/** The selection as [start, end], or null if it is elsewhere. */
export function selectionIn(field) {
  const selection = getSelection();
  const range = selection.rangeCount ? selection.getRangeAt(0) : null;
  if (!range || !field.contains(range.commonAncestorContainer)) return null;
  return [
    offsetOf(field, range.startContainer, range.startOffset),
    offsetOf(field, range.endContainer, range.endOffset),
  ];
}

export function select(field, start, end = start) {
  getSelection().setBaseAndExtent(...pointAt(field, start), ...pointAt(field, end));
}

function pointAt(field, offset) {
  for (const leaf of leaves(field)) {
    const coded = codedLeaf(leaf);
    if (leaf.nodeType === Node.TEXT_NODE && offset <= coded.length) {
      return [leaf, Math.min(leaf.length, unescape(coded.slice(0, offset)).length)];
    }
    if (offset <= 0) return [leaf.parentNode, [...leaf.parentNode.childNodes].indexOf(leaf)];
    offset -= coded.length;
  }
  return [field, field.childNodes.length];
}
