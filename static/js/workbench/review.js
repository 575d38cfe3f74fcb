// What was changed in the open segment, and marking an error in it with two keys.

import { get, post } from "./server.js";
import { toast } from "./toast.js";

const IS_MAC = /Mac|iPad/.test(navigator.platform);
const part = document.getElementById("review");
const watcher = new MutationObserver(() => load());
let row = null;
let loading = Promise.resolve();
let category = null; // the digit of the chosen one, until its severity is given

document.addEventListener("opened", ({ target }) => {
  if (!target.matches(".row")) return;
  row = target;
  watcher.disconnect();
  watcher.observe(row, { attributeFilter: ["data-version"] });
  category = null;
  part.replaceChildren();
  load();
});

// A click must leave the cursor in the text.
part.addEventListener("mousedown", (event) => event.target.closest("button") && event.preventDefault());
part.addEventListener("click", ({ target }) => {
  const { key, withdraw, ...kind } = target.closest("button")?.dataset ?? {};
  if (withdraw) show(post(`${row.dataset.url}marks/withdraw/`, { number: withdraw }));
  else if (kind.category) choose(key);
  else if (kind.severity) mark(key);
});

addEventListener("keydown", takeKey, { capture: true });

function takeKey(event) {
  if (!row?.classList.contains("open") || !("reviewable" in row.parentElement.dataset)) return;
  if (["Alt", "Shift", "Control"].includes(event.key) || document.querySelector("dialog[open]")) return;
  const digit = event.code.match(/^(?:Digit|Numpad)(\d)$/)?.[1];
  // Control with Alt types a character, except on a Mac, where Option alone does.
  const isCommand = event.altKey && event.ctrlKey === IS_MAC && event.code.startsWith("Digit");
  if (category && digit <= 3) mark(digit);
  else if (isCommand && digit >= 1 && digit <= 7) choose(digit);
  else if (!category) return;
  else {
    choose(null);
    if (event.key !== "Escape") return;
  }
  event.preventDefault();
  event.stopImmediatePropagation();
}

function choose(digit) {
  category = digit;
  for (const button of part.querySelectorAll("[data-category]")) button.ariaPressed = button.dataset.key === digit;
  part.querySelector("[aria-label=Severity]")?.toggleAttribute("hidden", !digit);
}

/** The keys may come before the panel has loaded, and the reviewer may move on at once. */
async function mark(digit) {
  const [url, chosen] = [row.dataset.url, category];
  choose(null);
  const names = part.dataset.categories.split(" ");
  const sent = { category: names[chosen - 1], severity: part.dataset.severities.split(" ")[digit] };
  if (await show(post(`${url}marks/`, sent))) toast(`Marked: ${sent.category}, ${sent.severity}.`);
}

function load() {
  const { state, url } = row.dataset;
  const mayShow = "reviewable" in row.parentElement.dataset ? !["empty", "draft"].includes(state) : state === "approved";
  if (mayShow) show(get(`${url}review/`, {}), { quietly: true });
}

/** Answers are shown in the order of their requests, and only beside their own segment. */
function show(answer, { quietly = false } = {}) {
  const own = row;
  const settled = answer.catch((error) => void (quietly || toast(error.message)));
  loading = loading.then(async () => {
    const html = (await settled)?.html;
    if (html !== undefined && own === row) {
      part.innerHTML = html;
      choose(category);
    }
    return html !== undefined;
  });
  return loading;
}
