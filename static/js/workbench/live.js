// Others' work, by polling: the page names the rows in view, and gets back those that changed.

import { editors } from "./editor.js";
import { keepingPlace, list, rowsInView } from "./list.js";
import { get, parse } from "./server.js";

const EVERY = 1000;
const STATUS_EVERY = 5000;
const connection = document.getElementById("connection");
const shown = {};
let statusDue = 0;

export function keepUpToDate() {
  list.addEventListener("saved", () => (statusDue = 0));
  setTimeout(poll, EVERY);
}

async function poll() {
  try {
    if (!document.hidden) await update();
    connection.hidden = true;
  } catch (error) {
    connection.textContent = error.message;
    connection.hidden = false;
  }
  setTimeout(poll, EVERY);
}

async function update() {
  const seen = rowsInView(400).map(({ dataset }) => `${dataset.id}:${dataset.version}`);
  const status = Date.now() >= statusDue ? { status: "" } : {};
  if ("status" in status) statusDue = Date.now() + STATUS_EVERY;
  const answer = await get(list.dataset.updatesUrl, { seen, ...status });
  if (answer.rows.length || answer.notices?.trim()) statusDue = 0;
  keepingPlace(() => {
    answer.rows.map(parse).forEach(receive);
    for (const part of ["progress", "notices"]) {
      if (part in answer && answer[part] !== shown[part]) {
        document.getElementById(part).innerHTML = shown[part] = answer[part];
      }
    }
  });
}

function receive(fresh) {
  const row = document.getElementById(fresh.id);
  if (!row || Number(row.dataset.version) >= Number(fresh.dataset.version)) return;
  if (editors.has(row)) return editors.get(row).receive(fresh);
  const wording = (element) => element.querySelector(".text").textContent;
  const hasChanged = wording(row) && wording(row) !== wording(fresh);
  Object.assign(row.dataset, fresh.dataset);
  row.replaceChildren(...fresh.childNodes);
  if (hasChanged) {
    row.classList.add("changed");
    row.addEventListener("animationend", () => row.classList.remove("changed"), { once: true });
  }
}
