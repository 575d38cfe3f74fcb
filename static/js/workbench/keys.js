// The keyboard. The first table that has the key, and applies, names its command.

import { run } from "./commands.js";
import { openEditor } from "./desk.js";

const IS_MAC = /Mac|iPad/.test(navigator.platform);

const IN_MENU = {
  ArrowDown: "nextOption",
  ArrowUp: "previousOption",
  Enter: "pickOption",
  Escape: "closeMenu",
};
const CURSOR_KEYS = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "Home", "End"];
const IN_COMPLETION = { Tab: "takeWord", "Alt+Enter": "takeCompletion", Escape: "clearCompletion" };
const IN_TEXT = {
  Enter: "nothing",
  "Alt+ArrowDown": "nextChoice",
  "Alt+ArrowUp": "previousChoice",
  "Alt+r": "alternatives",
  "Ctrl+ ": "complete",
  Escape: "closeSegment",
};
const OUTSIDE_FIELDS = { "Ctrl+Enter": "confirm", "Ctrl+Shift+Enter": "approve" };
const WITH_SEGMENT = {
  "Ctrl+i": "italicOrCopySource",
  "Ctrl+b": "bold",
  "Ctrl+u": "underline",
  "Ctrl+k": "link",
  F8: "insertCode",
  "Ctrl+z": "undo",
  "Ctrl+y": "redo",
  "Ctrl+Shift+z": "redo",
};
const OUTSIDE_TEXT = { "?": "showKeys", "Shift+?": "showKeys", "/": "find", "Shift+/": "find" };
const ANYWHERE = {
  "Ctrl+ArrowDown": "next",
  "Ctrl+ArrowUp": "previous",
  "Alt+PageDown": "nextLanguage",
  "Alt+PageUp": "previousLanguage",
  "Ctrl+1": "takeMatch1",
  "Ctrl+2": "takeMatch2",
  "Ctrl+3": "takeMatch3",
  "Ctrl+f": "find",
  "Ctrl+h": "replace",
  "Alt+a": "aids",
  "Alt+b": "sendBack",
  "Alt+c": "comments",
  "Alt+e": "explain",
  "Alt+f": "filter",
  "Alt+h": "history",
  "Alt+i": "insertTerm",
  "Alt+j": "merge",
  "Alt+k": "search",
  "Alt+m": "confirmMany",
  "Alt+o": "keepOwn",
  "Alt+p": "togglePreview",
  "Alt+s": "split",
  "Alt+t": "addTerm",
  "Alt+u": "takeOffer",
  "Alt+v": "nextLevel",
  "Alt+w": "dismiss",
  "Alt+Shift+w": "recall",
  F1: "showKeys",
  Escape: "backToText",
};

export function handleKey(event) {
  if (event.isComposing || event.defaultPrevented || document.querySelector("dialog[open]")) return;
  const popover = document.querySelector(":popover-open");
  const editor = openEditor();
  const inText = event.target === editor?.field.element;
  const inField = event.target.matches("input, select, textarea");
  const tables = [
    popover && { Escape: "backToText" },
    inText && editor.menu.isOpen && IN_MENU,
    inText && editor.completion.isShown && IN_COMPLETION,
    inText && IN_TEXT,
    !inField && OUTSIDE_FIELDS,
    !inField && editor && WITH_SEGMENT,
    !inField && !inText && OUTSIDE_TEXT,
    ANYWHERE,
  ];
  const command = tables.map((table) => table?.[nameOf(event)]).find(Boolean);
  if (command) {
    event.preventDefault();
    popover?.hidePopover();
    run(command);
  } else if (inText && CURSOR_KEYS.includes(event.key)) {
    editor.menu.close();
  }
}

function nameOf(event) {
  const { ctrlKey, metaKey, altKey, shiftKey, key, code } = event;
  const place = code.match(/^(?:Key|Digit)(.)$/)?.[1];
  // On a Mac, Option with a letter types a character, so commands take Control as well.
  if (IS_MAC && altKey && place && !ctrlKey) return key;
  const hasCtrl = metaKey || (ctrlKey && !(IS_MAC && altKey));
  // Under a layout without Latin letters or plain digits, a key goes by its place.
  const goesByPlace = place && (hasCtrl || altKey) && !/^[a-z]$/i.test(key);
  const name = goesByPlace ? place : key;
  const parts = [hasCtrl && "Ctrl", altKey && "Alt", shiftKey && "Shift"];
  return [...parts, name.length === 1 ? name.toLowerCase() : name].filter(Boolean).join("+");
}
