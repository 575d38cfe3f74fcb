// The panel beside the open segment: its tabs, and keeping its parts up to date.

import { openRow } from "./desk.js";
import { documentUrl, list } from "./list.js";
import { get, post } from "./server.js";

export const panel = document.getElementById("details");
const query = panel.querySelector("#search input");
const shown = {};
let turn = 0;
let aidsOf = null;
let loaded = null; // what the segment was like when the panel last loaded; null while it loads
let loading = Promise.resolve();
let wholeHistoryOf = null;
let searchTimer;

export function watchPanel() {
  list.addEventListener("opened", () => refreshPanel({ all: true }));
  list.addEventListener("conflict", () => refreshPanel());
  query.form.addEventListener("submit", (event) => event.preventDefault());
  query.addEventListener("input", () => {
    clearTimeout(searchTimer);
    searchTimer = setTimeout(lookUp, 250);
  });
}

export function showTab(name) {
  for (const tab of panel.querySelectorAll("[role=tab]")) {
    tab.ariaSelected = tab.id === `tab-${name}`;
    document.getElementById(tab.getAttribute("aria-controls")).hidden = tab.id !== `tab-${name}`;
  }
  followSegment();
  markRead();
  return document.getElementById(`pane-${name}`);
}

export function search(words) {
  showTab("search");
  if (words) query.value = words;
  query.focus();
  query.select();
  return lookUp();
}

export function refreshPanel({ all = false } = {}) {
  if (all) aidsOf = null;
  // A failure is let pass: the next update asks again, and the page says what is wrong.
  if (openRow) loading = load(openRow).catch(() => (loaded = {}));
  return loading;
}

/** Loads again if another language has changed, or a part that shows this one is out of date. */
export function followSegment(stamp = loaded?.stamp) {
  if (!loaded || !openRow) return;
  const { version, comments } = openRow.dataset;
  const showsOwn = panel.querySelector(":is(#pane-history, #pane-comments):not([hidden])");
  const isBehind = comments !== loaded.comments || (showsOwn && version !== loaded.version);
  if (isBehind || stamp !== loaded.stamp) refreshPanel();
}

export function showWholeHistory() {
  wholeHistoryOf = openRow;
  return refreshPanel();
}

/** Elements among the aids, once these are the open segment's. */
export async function aids(selector) {
  await loading;
  return aidsOf === openRow ? [...panel.querySelectorAll(`[data-part=aids] ${selector}`)] : [];
}

async function load(row) {
  const own = ++turn;
  const wanted = { ...(aidsOf === row && { live: "" }), ...(wholeHistoryOf === row && { whole: "" }) };
  panel.classList.toggle("stale", aidsOf !== row);
  loaded = null;
  const { version, comments } = row.dataset;
  const { stamp, ...parts } = await get(row.dataset.url, wanted);
  if (own !== turn) return loading;
  loaded = { stamp, version, comments };
  for (const [name, html] of Object.entries(parts)) fill(name, html);
  aidsOf = row;
  panel.classList.remove("stale");
  panel.querySelector("#comment").hidden = false;
  const count = panel.querySelector("#tab-comments .count");
  count.textContent = panel.querySelectorAll(".comment:not(.resolved)").length;
  count.hidden = count.textContent === "0";
  markRead();
}

function fill(name, html) {
  if (shown[name] === html) return;
  const part = panel.querySelector(`[data-part=${name}]`);
  const hadFocus = part.contains(document.activeElement);
  part.innerHTML = shown[name] = html;
  if (hadFocus) part.closest(".pane").focus();
}

async function lookUp() {
  const words = query.value;
  const { found } = await get(`${documentUrl()}search/`, { q: words });
  if (words === query.value) fill("found", found);
}

function markRead() {
  const isReading = panel.querySelector("#pane-comments:not([hidden]) .comment");
  const hasUnread = document.querySelector("#unread:not([hidden])");
  if (!isReading || !hasUnread || !openRow) return;
  post(`${openRow.dataset.url}read/`, {}).then(() => list.dispatchEvent(new Event("read")), () => {});
}
