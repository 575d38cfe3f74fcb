// The words last selected on each side of the open segment. A browser has only one selection,
// and a term needs two.

import { plain, read } from "./coded.js";
import { openRow } from "./desk.js";

let selected = {};

export function watchSelection() {
  document.addEventListener("opened", () => {
    selected = {};
    note();
  });
  document.addEventListener("selectionchange", note);
}

/** `side` is "source", "text", or "last" for whichever was selected last. */
export function selectedIn(side) {
  note();
  return selected[side] ?? "";
}

function note() {
  const selection = getSelection();
  for (const side of ["source", "text"]) {
    if (selection.rangeCount && openRow?.querySelector(`.${side}`).contains(selection.anchorNode)) {
      selected[side] = selected.last = plain(read(selection.getRangeAt(0).cloneContents())).trim();
    }
  }
}
