// Which segment is open, and moving on from it.

import { Editor, editors } from "./editor.js";
import { fetchNext, list, moveWindow, neighbour, placeOf, rowAt, rowsInView } from "./list.js";
import { toast } from "./toast.js";
import * as typeAhead from "./type-ahead.js";

const FINISHES = {
  confirm: { sent: { confirm: true }, passed: ["confirmed", "approved"], done: "confirmed" },
  approve: { sent: { approve: true }, passed: ["approved"], done: "approved" },
};

export let openRow = null;

export const openEditor = () => editors.get(openRow);

export function open(row) {
  if (row === openRow) return;
  close();
  openRow = row;
  row.classList.add("open");
  if ("editable" in list.dataset) (editors.get(row) ?? new Editor(row)).open();
  rememberPlace(placeOf(row));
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
  const last = rowAt(placeInAddress());
  const row = openRow?.isConnected ? await neighbour(openRow, direction) : rowNear(last);
  if (row) openAndFocus(row);
}

/** Opens a segment wherever it is. If the filter leaves it out, all segments are listed again. */
export async function goTo(position) {
  const isFiltered = document.getElementById("listed");
  const row = rowAt(position) ?? (!isFiltered && (await moveWindow(position)));
  if (row) openAndFocus(row);
  else location.search = `at=${position}`;
}

/** Opens the first segment in view that is still to be confirmed. */
export function openUnconfirmed() {
  const rows = rowsInView();
  const row = rows.find((each) => !FINISHES.confirm.passed.includes(each.dataset.state)) ?? rows[0];
  if (row) openAndFocus(row);
}

/**
 * Confirms or approves, and opens the next segment that needs the same. That happens at once, since
 * the revisor types on. If it cannot, their keys are held back until it can.
 */
export async function finish(name) {
  const [row, editor, { sent, passed, done }] = [openRow, openEditor(), FINISHES[name]];
  const [selection, mayBeRefused] = [editor.field.selection, editor.mayBeRefused];
  const saving = editor.save(sent).then((isDone) => isDone || keepText(editor));
  let next = row.nextElementSibling;
  while (next && passed.includes(next.dataset.state)) next = next.nextElementSibling;
  if (mayBeRefused || !next) {
    typeAhead.hold();
    const mayGoOn = !mayBeRefused || (await saving) === true || typeAhead.hasText();
    if (mayGoOn) next ??= await fetchNext(row, passed).catch(() => null);
    if (!mayGoOn || !next || row !== openRow) return stay(row, selection, await saving);
  }
  openAndFocus(next);
  const following = typeAhead.release(openEditor().field);
  const finishing = following in FINISHES && finish(following);
  const outcome = await saving;
  if (outcome !== true) toast(`Segment ${row.dataset.position} is not ${done}. ${outcome}`);
  await finishing;
}

/** Keys that were meant for a next segment must not reopen the finished one. */
function stay(row, selection, outcome) {
  const typed = typeAhead.discard();
  const lost = typed ? ` This was not entered: ${typed}` : "";
  if (row === openRow && outcome !== true) openEditor().field.focus(...selection);
  else if (row === openRow) row.focus({ preventScroll: true });
  const isAtEnd = row === openRow && outcome === true;
  if (isAtEnd || lost) toast(`${isAtEnd ? "There is nothing left to do below this segment." : ""}${lost}`, { stays: Boolean(lost) });
}

/** A text that may not be confirmed is saved all the same. The reason stays in view, and is returned. */
function keepText(editor) {
  const reason = editor.refusal;
  editor.save().then((isSaved) => isSaved && editor.tools.say(reason, true));
  return reason;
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
