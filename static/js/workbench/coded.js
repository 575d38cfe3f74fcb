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

/** Nodes for coded text. Its chips are copied from those found in `row`. */
export function build(coded, row) {
  const chips = [...row.querySelectorAll(".chip")];
  const chip = (tag) => chips.find((other) => other.dataset.tag === tag)?.cloneNode(true);
  return coded
    .split(CODE)
    .map((part, index) => (index % 2 ? chip(part) : unescape(part)))
    .filter(Boolean);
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
