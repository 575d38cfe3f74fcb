// Others' work: the page names the rows in view, and gets back those that changed. It asks when
// the server announces a change to them, or every second while no announcements come.

import { Announcements } from "./announcements.js";
import { close, openRow } from "./desk.js";
import { keepingPlace, list, placeOf, receive, redrawWindow, rowsInView } from "./list.js";
import { followSegment, refreshPanel } from "./panel.js";
import { showPeople } from "./people.js";
import { get, parse } from "./server.js";
import { toast } from "./toast.js";

const EVERY = 1000;
const SOON = 200;
const STATUS_EVERY = 10000;
const STATUS_WHILE_BUSY = 3000;
const connection = document.getElementById("connection");
const hasSocket = list.dataset.url.startsWith("/documents/"); // the list of a whole project polls
const announcements = new Announcements(`${list.dataset.url}socket/`, hasten);
const shown = {};
const saved = new WeakMap(); // by row, what it was like after its last save
let timer = null; // null while a turn is under way
let askedAt = 0;
let statusDue = 0;
let isProgressDue = false;
let isNoticeDue = false;
let isGone = false; // the document, or the right to see it
let reported = null; // the position that the others were last told

export function keepUpToDate() {
  list.addEventListener("saved", ({ target: row }) => {
    noteChange(saved.get(row) ?? { ...row.dataset, state: null, disputed: "" }, row.dataset);
    saved.set(row, { ...row.dataset });
    // A confirmation fills in the segments that repeat it, and one of those may be open by now.
    const source = (each) => each.querySelector(".source").textContent;
    if (openRow && openRow !== row && source(openRow) === source(row)) updateNow();
  });
  list.addEventListener("read", () => (statusDue = 0));
  document.addEventListener("visibilitychange", () => document.hidden || updateNow());
  poll();
}

export async function updateNow() {
  try {
    await update();
    connection.hidden = true;
  } catch (error) {
    connection.firstElementChild.textContent = error.message;
    connection.lastElementChild.hidden = error.status !== 401;
    connection.hidden = false;
    isGone = error.status === 404;
    announcements.forget();
  }
}

async function poll() {
  timer = null;
  if (!document.hidden && hasSocket) announcements.connect();
  if (!document.hidden && isUpdateDue()) await updateNow();
  if (!isGone) timer = setTimeout(poll, isNoticeDue ? SOON : EVERY);
  isNoticeDue = false;
}

/** Brings the next turn forward, though not to ask more often than polling would. */
function hasten() {
  if (timer === null || Date.now() < askedAt + EVERY || !isUpdateDue()) return;
  clearTimeout(timer);
  poll();
}

const watchedRows = () => [...new Set([openRow, ...rowsInView(400)])].filter((row) => row?.isConnected);

function isUpdateDue() {
  const hasMoved = (placeOf(openRow) ?? 0) !== reported;
  if (Date.now() >= statusDue || isProgressDue || hasMoved) return true;
  return announcements.concern(watchedRows(), openRow);
}

async function update() {
  const watched = watchedRows();
  const seen = watched.map(({ dataset }) => `${dataset.id}:${dataset.version}`);
  const open = placeOf(openRow) ?? 0;
  askedAt = Date.now();
  announcements.settle(watched);
  const answer = await get(`${list.dataset.url}updates/`, { seen, open, ...alsoWanted(open) });
  const rows = answer.rows.map(parse);
  for (const row of rows) noteChange(document.getElementById(row.id)?.dataset ?? {}, row.dataset);
  if (answer.notices?.includes("busy")) statusDue = Math.min(statusDue, askedAt + STATUS_WHILE_BUSY);
  keepingPlace(() => {
    rows.forEach(receive);
    showStatus(answer);
  });
  showPeople(answer.people);
  announcements.showsEveryone = answer.showsEveryone;
  if (rows.length) list.dispatchEvent(new Event("updated"));
  if (answer.gone.length || answer.edition !== list.dataset.edition) {
    await redrawWindow(openRow, answer.gone);
    if (answer.gone.includes(Number(openRow?.dataset.id))) {
      toast("The segment that you had open has left the document.", { stays: true });
      close();
    }
    list.dataset.edition = answer.edition;
    refreshPanel({ all: true });
  } else if (open === placeOf(openRow)) {
    followSegment(answer.stamp);
  }
}

/** The totals and the notices are slow to make, so they are asked for early only for a reason. */
function noteChange(before, after) {
  if (before.state !== after.state) isProgressDue = true;
  if (before.disputed !== after.disputed) isNoticeDue = true;
  if (before.disputed !== after.disputed || before.comments !== after.comments) statusDue = 0;
}

function alsoWanted(position) {
  const [wanted, now] = [{}, Date.now()];
  if (now >= statusDue) [wanted.status, statusDue, reported] = ["", now + STATUS_EVERY, null];
  if (isProgressDue) [wanted.progress, isProgressDue] = ["", false];
  if (position !== reported) [wanted.here, reported] = ["", position];
  return wanted;
}

function showStatus(answer) {
  for (const part of ["progress", "notices"].filter((name) => name in answer)) {
    const element = document.getElementById(part);
    if (answer[part] !== shown[part] && !element.contains(document.activeElement)) {
      element.innerHTML = shown[part] = answer[part];
    }
  }
  if (!("unread" in answer)) return;
  list.toggleAttribute("data-has-model", answer.hasModel);
  Object.assign(document.getElementById("unread"), { textContent: answer.unread, hidden: !answer.unread });
}
