// The scrolling list: a window of rows that grows towards the reader and shrinks behind them.

import { editors } from "./editor.js";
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
  const filters = Object.fromEntries(new URLSearchParams(location.search));
  const answer = await get(list.dataset.rowsUrl, { ...filters, [side]: edge.dataset.position });
  if (list[end.row].id !== edge.id) return;
  keepingPlace(() => {
    list[end.add](...answer.rows.map(parse).map(liveRow));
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
