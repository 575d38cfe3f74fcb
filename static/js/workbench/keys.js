// The keyboard. The first table that has the key, and applies, handles it.

import * as desk from "./desk.js";

export const showKeys = () => document.getElementById("keys").showModal();

const IN_MENU = {
  ArrowDown: ({ menu }) => menu.move(1),
  ArrowUp: ({ menu }) => menu.move(-1),
  Enter: ({ menu }) => menu.pick(),
  Escape: ({ menu }) => menu.close(),
};
const IN_COMPLETION = {
  Tab: ({ completion }) => completion.takeWord(),
  "Alt+Enter": ({ completion }) => completion.takeAll(),
  Escape: ({ completion }) => completion.clear(),
};
const IN_TEXT = {
  "Ctrl+Enter": desk.confirm,
  Enter: () => {},
  "Alt+ArrowDown": ({ menu }) => menu.step(1),
  "Alt+ArrowUp": ({ menu }) => menu.step(-1),
  "Ctrl+i": desk.copySource,
  F8: desk.insertMissingCode,
  "Ctrl+z": ({ field }) => field.undo(),
  "Ctrl+y": ({ field }) => field.redo(),
  "Ctrl+Shift+z": ({ field }) => field.redo(),
  Escape: ({ field }) => {
    desk.close();
    field.element.blur();
  },
};
const OUTSIDE_TEXT = {
  "?": showKeys,
  "Shift+?": showKeys,
  "/": () => document.querySelector("[type=search]").focus(),
};
const ANYWHERE = {
  "Ctrl+ArrowDown": () => desk.move(1),
  "Ctrl+ArrowUp": () => desk.move(-1),
};

export function handleKey(event) {
  if (event.isComposing || event.target.closest("dialog")) return;
  const editor = desk.openEditor();
  const inText = event.target === editor?.field.element;
  const tables = [
    inText && editor.menu.isOpen && IN_MENU,
    inText && editor.completion.isShown && IN_COMPLETION,
    inText && IN_TEXT,
    !inText && !event.target.matches("input, select") && OUTSIDE_TEXT,
    ANYWHERE,
  ];
  const command = tables.map((table) => table[nameOf(event)]).find(Boolean);
  if (command) {
    event.preventDefault();
    command(editor);
  }
}

function nameOf({ ctrlKey, metaKey, altKey, shiftKey, key }) {
  const parts = [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift"];
  return [...parts, key.length === 1 ? key.toLowerCase() : key].filter(Boolean).join("+");
}
