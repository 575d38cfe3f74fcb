// The scrolling list: a window of rows that grows towards the reader and shrinks behind them.

import { editors, textOf } from "./editor.js";
import { get, parse } from "./server.js";

const MOST_ROWS = 240;
const AHEAD = 900;

export const list = document.getElementById("rows");
const sheet = document.getElementById("sheet");
const loading = {};

const ENDS = {
  before: { flag: "moreBefore", row: "firstElementChild", add: "prepend", other: "after" },
  after: { flag: "moreAfter", row: "lastElementChild", add: "append", other: "before" },
};

/** A row's position. In the list of a whole project, it is a number that names its document too. */
export const placeOf = (row) => row?.dataset.place ?? row?.dataset.position;

export const rowAt = (place) => list.querySelector(`[data-${"across" in list.dataset ? "place" : "position"}="${place}"]`);

/** The address of the workbench of a row's own document. */
export const documentUrl = (row) => (row ?? list.firstElementChild ?? list).dataset.workbench ?? list.dataset.url;

export function watchScrolling() {
  const look = () => {
    if (sheet.scrollTop < AHEAD) extend("before");
    if (sheet.scrollHeight - sheet.scrollTop - sheet.clientHeight < 2 * AHEAD) extend("after");
  };
  sheet.addEventListener("scroll", look, { passive: true });
  look();
}

/** The row after (1) or before (-1) this one, fetched if need be. */
export async function neighbour(row, direction) {
  const sibling = () => (direction > 0 ? row.nextElementSibling : row.previousElementSibling);
  if (!sibling()) await extend(direction > 0 ? "after" : "before");
  return sibling();
}

export function rowsInView(margin = 0) {
  const view = sheet.getBoundingClientRect();
  return [...list.children].filter((row) => {
    const box = row.getBoundingClientRect();
    return box.bottom > view.top - margin && box.top < view.bottom + margin;
  });
}

/** Changes the page without moving what the revisor is looking at. */
export function keepingPlace(change) {
  const inView = rowsInView();
  const id = (inView.find((row) => row.matches(".open")) ?? inView[0])?.id;
  const top = () => document.getElementById(id)?.getBoundingClientRect().top ?? 0;
  const before = top();
  change();
  sheet.scrollTop += top() - before;
}

/** Takes a row that the server has sent again. */
export function receive(fresh) {
  const row = document.getElementById(fresh.id);
  if (!row || Number(row.dataset.version) > Number(fresh.dataset.version)) return;
  if (editors.has(row)) return editors.get(row).receive(fresh);
  const hasChanged = textOf(row) && textOf(row) !== textOf(fresh);
  const hadFocus = row.contains(document.activeElement);
  Object.assign(row.dataset, fresh.dataset);
  row.replaceChildren(...fresh.childNodes);
  if (hadFocus) row.querySelector(".text").focus({ preventScroll: true });
  if (hasChanged) {
    row.classList.add("changed");
    row.addEventListener("animationend", () => row.classList.remove("changed"), { once: true });
  }
}

/** Fetches the rows in view again, after segments were split or merged or the terms changed. */
export async function redrawWindow(openRow, gone) {
  const first = rowsInView()[0];
  if (!first) return;
  const hasEarlier = first.previousElementSibling || "moreBefore" in list.dataset;
  const answer = await fetchRows("after", Math.max(0, first.dataset.rank - 2));
  const fresh = answer.rows.map(parse);
  keepingPlace(() => {
    const rows = fresh.map((row) => document.getElementById(row.id) ?? liveRow(row));
    fresh.forEach(receive);
    // The open row stays where it is, since moving an element takes the cursor out of it.
    const isListed = rowsInView().includes(openRow) || rows.includes(openRow);
    const stays = isListed && !gone.includes(Number(openRow.dataset.id)) ? openRow : null;
    for (const row of [...list.children]) if (row !== stays) row.remove();
    const isEarlier = (row) => stays && Number(row.dataset.rank) < stays.dataset.rank;
    list.prepend(...rows.filter((row) => row !== stays && isEarlier(row)));
    list.append(...rows.filter((row) => row !== stays && !isEarlier(row)));
    list.toggleAttribute("data-more-before", Boolean(hasEarlier));
    list.toggleAttribute("data-more-after", answer.more);
  });
  // What was in view may have been the end of a document that is shorter now.
  if (!list.children.length && hasEarlier) location.reload();
  await extend("before");
}

/** The next listed row that is in none of the `passed` states, when the window does not hold it. */
export async function fetchNext(row, passed) {
  if (!("moreAfter" in list.dataset) && row.isConnected) return null;
  const [first] = (await fetchRows("after", row.dataset.rank, { passed })).rows.map(parse);
  return first && (document.getElementById(first.id) ?? moveWindow(first.dataset.rank));
}

/** Starts the window anew at a rank, and returns its first row. */
export async function moveWindow(rank) {
  const answer = await fetchRows("after", rank - 1);
  list.replaceChildren(...answer.rows.map(parse).map(liveRow));
  list.toggleAttribute("data-more-before", true);
  list.toggleAttribute("data-more-after", answer.more);
  const first = list.firstElementChild;
  extend("before");
  return first;
}

/** A rank is a row's place in the list's order: its position, unless the list is sorted. */
function fetchRows(side, rank, more = {}) {
  const filters = Object.fromEntries(new URLSearchParams(location.search));
  return get(`${list.dataset.url}rows/`, { ...filters, ...more, [side]: rank });
}

function extend(side) {
  if (!(ENDS[side].flag in list.dataset) || !list.children.length) return null;
  // A failure is let pass: the next scroll tries again.
  loading[side] ??= load(side)
    .catch(() => {})
    .finally(() => delete loading[side]);
  return loading[side];
}

async function load(side) {
  const end = ENDS[side];
  const edge = list[end.row];
  const answer = await fetchRows(side, edge.dataset.rank);
  if (list[end.row].id !== edge.id) return;
  keepingPlace(() => {
    const unlisted = answer.rows.map(parse).filter((row) => !document.getElementById(row.id));
    list[end.add](...unlisted.map(liveRow));
    if (!answer.more) delete list.dataset[end.flag];
    trim(ENDS[end.other]);
  });
}

/** A row that is being revised keeps its element while it is out of the window. */
function liveRow(row) {
  return [...editors.keys()].find((other) => other.id === row.id) ?? row;
}

function trim(end) {
  while (list.children.length > MOST_ROWS) {
    list[end.row].remove();
    list.dataset[end.flag] = "";
  }
}
