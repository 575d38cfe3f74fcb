// Which segment is open, and moving on from it.

import { Editor, editors } from "./editor.js";
import { list, neighbour, nextPosition, rowsInView } from "./list.js";
import { toast } from "./toast.js";

export let openRow = null;

export const openEditor = () => editors.get(openRow);

export function open(row) {
  if (row === openRow) return;
  close();
  openRow = row;
  row.classList.add("open");
  if ("editable" in list.dataset) (editors.get(row) ?? new Editor(row)).open();
  rememberPlace(row.dataset.position);
  row.dispatchEvent(new Event("opened", { bubbles: true }));
}

export function openAndFocus(row) {
  open(row);
  if (openEditor()) openEditor().field.focus();
  else row.querySelector(".text").focus({ preventScroll: true });
  row.scrollIntoView({ block: "nearest" });
}

export function close() {
  openEditor()?.close();
  openRow?.classList.remove("open");
  openRow = null;
}

/** Puts the cursor back where it was in the open text. */
export function backToText() {
  const field = openEditor()?.field;
  if (field) field.focus(...field.selection);
  else openRow?.querySelector(".text").focus();
}

export async function move(direction) {
  const last = list.querySelector(`[data-position="${placeInAddress()}"]`);
  const row = openRow?.isConnected ? await neighbour(openRow, direction) : rowNear(last);
  if (row) openAndFocus(row);
}

/** Confirms or approves, and opens the next segment that is in none of the `passed` states. */
export async function finish(how, passed, beforeMoving) {
  const [row, editor] = [openRow, openEditor()];
  if (!(await editor.save(how))) return keepText(editor);
  let next = await neighbour(row, 1);
  while (next && passed.includes(next.dataset.state)) next = next.nextElementSibling;
  if (!next) return jump(row, await nextPosition(row, passed));
  const source = (each) => each.querySelector(".source").textContent;
  if (source(next) === source(row)) await beforeMoving();
  if (row === openRow) openAndFocus(next);
}

function jump(from, position) {
  if (!position) return toast("There is nothing left to do below this segment.");
  if (from !== openRow) return;
  rememberPlace(position);
  location.reload();
}

/** A text that may not be confirmed is saved all the same, and the reason stays in view. */
async function keepText(editor) {
  const reason = editor.tools.find(".save-state").textContent;
  if (editor.isUnsaved && (await editor.save())) editor.tools.say(reason, true);
}

function rowNear(last) {
  const rows = rowsInView();
  return rows.includes(last) ? last : rows[0];
}

const placeInAddress = () => Number(new URLSearchParams(location.search).get("at"));

/** A reload, or a change of language, comes back to the same segment. */
function rememberPlace(position) {
  const at = (address) => {
    const url = new URL(address);
    url.searchParams.set("at", position);
    url.hash = "";
    return url;
  };
  history.replaceState(null, "", at(location.href));
  for (const tab of document.querySelectorAll("#languages a")) tab.href = at(tab.href);
}
