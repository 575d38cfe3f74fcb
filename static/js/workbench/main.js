// Wires the workbench to the mouse, the keyboard and the server.

import { insertCode } from "./codes.js";
import { run } from "./commands.js";
import { showComments, watchComments } from "./comments.js";
import * as desk from "./desk.js";
import { editors } from "./editor.js";
import { handleKey } from "./keys.js";
import { keepingPlace, list, rowAt, watchScrolling } from "./list.js";
import { keepUpToDate } from "./live.js";
import { watchPanel } from "./panel.js";
import { watchPreview } from "./preview.js";
import { recoverUnsaved } from "./recovery.js";
import { watchSelection } from "./selected.js";
import { watchToolbar } from "./toolbar.js";
import * as unsaved from "./unsaved.js";
import { watchWordLinks } from "./word-links.js";

const segmentCommands = document.getElementById("segment-commands");
let isPressed = false;

document.addEventListener("mousedown", ({ target }) => (isPressed = list.contains(target)));
document.addEventListener("mouseup", () => (isPressed = false));

// The cursor and the selection stay in the text while the mouse uses its tools.
document.addEventListener("mousedown", (event) => {
  const tools = ".menu, .tools button, [data-command], .open .source .chip";
  if (event.target.closest(tools)) event.preventDefault();
});

// A row opens when the click ends, so that nothing moves under a pressed button.
list.addEventListener("focusin", ({ target }) => {
  if (!isPressed && target.matches(".row:not(.open) .text")) desk.openAndFocus(target.closest(".row"));
});

list.addEventListener("click", ({ target, clientX, clientY }) => {
  const row = target.closest(".row");
  if (!row || target.closest(".term-offer button")) return;
  const wasOpen = row.matches(".open");
  const isSelecting = !getSelection().isCollapsed;
  const isOnWords = hasWordsAt(row.querySelector(".text"), clientX, clientY);
  if (!wasOpen) keepingPlace(() => desk.open(row));
  const editor = desk.openEditor();
  if (!editor) return;
  if (target.closest(".option")) return editor.menu.pick(target.closest(".option"));
  if (target.closest(".menu, button")) return;
  editor.menu.close();
  const chip = wasOpen && target.closest(".source .chip");
  if (chip) return insertCode(editor.field, chip.dataset.tag);
  if (!isSelecting) editor.field.focus(editor.field.selection[0]);
  // The click that opens a segment only places the cursor, unless it is on a mark.
  const asks = target.closest(".text .choice") || (wasOpen && target.closest(".text"));
  const [start, end] = editor.field.selection;
  if (asks && (start < end ? end - start < editor.field.text.length : isOnWords)) editor.menu.openAt([start, end]);
});

/** False in the room beyond the end of a line. */
function hasWordsAt(element, x, y) {
  const range = new Range();
  range.selectNodeContents(element);
  const holds = (box) => box.left <= x && x <= box.right && box.top - 4 <= y && y <= box.bottom + 4;
  return [...range.getClientRects()].some(holds);
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-command]");
  if (!button) return;
  if (segmentCommands.contains(button)) segmentCommands.hidePopover();
  desk.openEditor()?.menu.close();
  run(button.dataset.command, button);
});

segmentCommands.addEventListener("beforetoggle", ({ newState }) => {
  if (newState !== "open") return;
  const box = desk.openRow.querySelector("[popovertarget]").getBoundingClientRect();
  const isLow = box.bottom > innerHeight - 240;
  segmentCommands.style.right = `${innerWidth - box.right}px`;
  segmentCommands.style.top = isLow ? "auto" : `${box.bottom + 4}px`;
  segmentCommands.style.bottom = isLow ? `${innerHeight - box.top + 4}px` : "auto";
});

document.addEventListener("keydown", handleKey);
window.addEventListener("online", () => editors.forEach((editor) => editor.save()));

window.addEventListener("beforeunload", (event) => {
  const pending = [...editors.values()].filter((editor) => editor.isUnsaved);
  for (const editor of pending) editor.save();
  if (pending.length && !unsaved.isReliable) event.preventDefault();
});

for (const watch of [watchPanel, watchComments, watchSelection, watchToolbar, watchPreview, watchWordLinks]) watch();
recoverUnsaved();
const wantsComments = location.hash === "#comments";
const wanted = rowAt(list.dataset.at);
if (wanted) desk.openAndFocus(wanted);
if (wantsComments) showComments();
watchScrolling();
keepUpToDate();
