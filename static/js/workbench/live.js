// Others' work, by polling: the page names the rows in view, and gets back those that changed.

import { openRow } from "./desk.js";
import { keepingPlace, list, receive, redrawWindow, rowsInView } from "./list.js";
import { followSegment, refreshPanel } from "./panel.js";
import { showPeople } from "./people.js";
import { get, parse } from "./server.js";

const EVERY = 1000;
const STATUS_EVERY = 5000;
const connection = document.getElementById("connection");
const shown = {};
let statusDue = 0;
let isProgressDue = false;
let reported = null; // the position that the others were last told

export function keepUpToDate() {
  list.addEventListener("saved", () => {
    if (openRow?.dataset.state !== shown.state) isProgressDue = true;
    shown.state = openRow?.dataset.state;
  });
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
  }
}

async function poll() {
  if (!document.hidden) await updateNow();
  setTimeout(poll, EVERY);
}

async function update() {
  const watched = new Set([openRow, ...rowsInView(400)].filter((row) => row?.isConnected));
  const seen = [...watched].map(({ dataset }) => `${dataset.id}:${dataset.version}`);
  const open = openRow?.dataset.position ?? 0;
  const answer = await get(`${list.dataset.url}updates/`, { seen, open, ...alsoWanted(open) });
  if (answer.rows.length) isProgressDue = true;
  if (answer.notices?.includes("busy")) statusDue = 0;
  keepingPlace(() => {
    answer.rows.map(parse).forEach(receive);
    showStatus(answer);
  });
  showPeople(answer.people);
  if (answer.gone || answer.edition !== list.dataset.edition) {
    await redrawWindow(openRow);
    list.dataset.edition = answer.edition;
    refreshPanel({ all: true });
  } else if (open === openRow?.dataset.position) {
    followSegment(answer.stamp);
  }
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
  Object.assign(document.getElementById("unread"), { textContent: answer.unread, hidden: !answer.unread });
}
