// A grammar's page: checks the text as it is typed, and tries sentences on it.

import { Editor } from "./editor.js";
import { Player } from "./player.js";

const PAUSE_MS = 500;
const form = document.getElementById("editor");
const trial = document.getElementById("trial");
const notice = document.getElementById("trial-error");
const editor = new Editor(form);
const player = new Player();
let isSaved = !("refused" in form.dataset);
let timer;

async function ask(sentence = "") {
  const body = new FormData(form);
  const sent = editor.text.value;
  body.set("sentence", sentence);
  const headers = { Accept: "application/json" };
  const response = await fetch(trial.dataset.url, { method: "POST", body, headers }).catch(() => null);
  if (!response?.ok) {
    const hasExpired = response?.status === 401;
    return { error: hasExpired ? "Your login has expired." : "The server did not answer; try again." };
  }
  const answer = await response.json();
  if (sent === editor.text.value) editor.showProblems(answer.problems);
  return answer;
}

trial.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { trace, error, problems } = await ask(document.getElementById("sentence").value);
  const [first] = problems ?? [];
  notice.textContent = error ?? (first ? `Line ${first.line}: ${first.message}` : "Give a sentence.");
  notice.hidden = Boolean(trace);
  if (trace) player.load(trace);
});

form.addEventListener("input", () => {
  isSaved = false;
  clearTimeout(timer);
  timer = setTimeout(ask, PAUSE_MS);
});
form.addEventListener("submit", () => (isSaved = true));
window.addEventListener("beforeunload", (event) => isSaved || event.preventDefault());

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-line]");
  if (button) editor.goTo(Number(button.dataset.line));
});

ask();
