// Wires the workbench to the mouse, the keyboard and the server.

import * as desk from "./desk.js";
import { editors } from "./editor.js";
import { handleKey, showKeys } from "./keys.js";
import { keepingPlace, list, watchScrolling } from "./list.js";
import { keepUpToDate } from "./live.js";

let isPressed = false;

list.addEventListener("mousedown", (event) => {
  // The cursor stays in the text while the mouse uses its tools.
  if (event.target.closest(".menu, .tools button, .open .source .chip")) event.preventDefault();
  else isPressed = true;
});
document.addEventListener("mouseup", () => (isPressed = false));

// A row opens when the click ends, so that nothing moves under a pressed button.
list.addEventListener("focusin", ({ target }) => {
  if (!isPressed && target.matches(".row:not(.open) .text")) desk.openAndFocus(target.closest(".row"));
});

list.addEventListener("click", (event) => {
  const { target } = event;
  const row = target.closest(".row");
  if (!row || target.closest("a")) return;
  const wasOpen = row.matches(".open");
  const isSelecting = !getSelection().isCollapsed;
  const action = target.closest("[data-action]")?.dataset.action;
  if (!wasOpen) keepingPlace(() => desk.open(row));
  const editor = desk.openEditor();
  if (!editor) return;
  if (target.closest(".option")) return editor.menu.pick(target.closest(".option"));
  if (target.closest(".menu")) return;
  editor.menu.close();
  if (action) return action === "confirm" ? desk.confirm() : editor[action]();
  const chip = wasOpen && target.closest(".source .chip");
  if (chip) return editor.field.replace(chip.dataset.tag);
  if (isSelecting) return;
  editor.field.focus(editor.field.selection[0]);
  if (target.closest(".text .choice")) editor.menu.openAt(target.closest(".choice"));
});

// Soon again, since the other languages follow a moment later.
list.addEventListener("saved", () => desk.showDetails(700));
document.addEventListener("keydown", handleKey);
document.getElementById("show-keys").addEventListener("click", showKeys);

window.addEventListener("beforeunload", (event) => {
  const unsaved = [...editors.values()].filter((editor) => editor.isUnsaved);
  for (const editor of unsaved) editor.save();
  if (unsaved.length) event.preventDefault();
});

const wanted = list.querySelector(`[data-position="${list.dataset.at}"]`);
if (wanted) desk.openAndFocus(wanted);
watchScrolling();
keepUpToDate();
