// Which segment is open, and the commands that act on it.

import { read } from "./coded.js";
import { Editor, editors } from "./editor.js";
import { list, neighbour, rowsInView } from "./list.js";

const DETAILS_EVERY = 3000;
const details = document.getElementById("details");
let openRow = null;
let detailsTimer;

export const openEditor = () => editors.get(openRow);

export function open(row) {
  if (row === openRow) return;
  close();
  openRow = row;
  row.classList.add("open");
  if ("editable" in list.dataset) (editors.get(row) ?? new Editor(row)).open();
  rememberPlace(row.dataset.position);
  showDetails();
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

export async function move(direction) {
  const row = openRow?.isConnected ? await neighbour(openRow, direction) : rowsInView()[0];
  if (row) openAndFocus(row);
}

export async function confirm() {
  const row = openRow;
  if (!(await openEditor().save(true))) return;
  let next = row;
  do next = await neighbour(next, 1);
  while (next && ["confirmed", "approved"].includes(next.dataset.state));
  if (next && row === openRow) openAndFocus(next);
}

export function copySource() {
  const { field } = openEditor();
  field.replace(read(openRow.querySelector(".source")), 0, field.text.length);
}

export function insertMissingCode() {
  const { field } = openEditor();
  const tags = [...openRow.querySelectorAll(".source .chip")].map((chip) => chip.dataset.tag);
  const missing = tags.find((tag) => !field.text.includes(tag));
  if (missing) field.replace(missing);
}

export function showDetails(againAfter = DETAILS_EVERY) {
  clearTimeout(detailsTimer);
  if (!openRow) return;
  detailsTimer = setTimeout(showDetails, againAfter);
  const isInUse = details.contains(getSelection().anchorNode) || details.matches(":focus-within");
  if (document.hidden || isInUse) return;
  htmx.ajax("get", openRow.dataset.url, { source: details, target: details }).catch(() => {});
}

/** A reload, or a change of language, comes back to the same segment. */
function rememberPlace(position) {
  const at = (address) => {
    const url = new URL(address);
    url.searchParams.set("at", position);
    return url;
  };
  history.replaceState(null, "", at(location.href));
  for (const tab of document.querySelectorAll(".toolbar .tabs a")) tab.href = at(tab.href);
}
