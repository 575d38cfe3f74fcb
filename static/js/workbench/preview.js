// The document's paragraphs in the target language. They follow the open segment and its typing.

import { build } from "./coded.js";
import * as desk from "./desk.js";
import { documentUrl, list, placeOf } from "./list.js";
import { get } from "./server.js";

const REMEMBERED = "manyways-preview";
const REFRESH_EVERY = 5000;
const LEAST_AHEAD = 10; // segments
const frame = document.getElementById("context");
const page = frame.querySelector(".paragraphs");
const button = document.querySelector("[data-command=togglePreview]");
let shown = "";
let loadedFrom = "";

export function watchPreview() {
  list.addEventListener("opened", () => (isNearEdge() || loadedFrom !== documentUrl(row()) ? load().then(reveal) : reveal()));
  for (const type of ["typed", "saved"]) list.addEventListener(type, follow);
  list.addEventListener("updated", load);
  page.addEventListener("click", ({ target }) => {
    const at = target.closest("[data-at]")?.dataset.at;
    if (at && getSelection().isCollapsed) desk.goTo(at - position() + Number(placeOf(row()) ?? 1));
  });
  setInterval(load, REFRESH_EVERY);
  if (document.cookie.includes(`${REMEMBERED}=1`)) togglePreview();
}

export function togglePreview() {
  frame.hidden = !frame.hidden;
  button.ariaPressed = !frame.hidden;
  document.cookie = `${REMEMBERED}=${Number(!frame.hidden)}; path=/; max-age=31536000; samesite=lax`;
  load().then(reveal);
}

const row = () => desk.openRow ?? list.firstElementChild;
const position = () => Number(row()?.dataset.position ?? 1);
const sentenceAt = (at) => page.querySelector(`[data-at="${at}"]`);
const isNearEdge = () => !sentenceAt(position() + LEAST_AHEAD) || !sentenceAt(Math.max(1, position() - LEAST_AHEAD));

async function load() {
  if (frame.hidden || document.hidden) return;
  const [at, url] = [position(), documentUrl(row())];
  // A failure is let pass: the page says what is wrong, and the next refresh tries again.
  const answer = await get(`${url}paragraphs/`, { at }).catch(() => null);
  if (!answer || at !== position() || url !== documentUrl(row())) return;
  loadedFrom = url;
  if (answer.html !== shown) {
    const top = () => sentenceAt(at)?.offsetTop ?? NaN;
    const before = top();
    page.innerHTML = shown = answer.html;
    page.scrollTop += top() - before || 0;
  }
  follow();
}

/** Marks the open segment, and shows its text as it stands in the editor. */
function follow() {
  page.querySelector(".current")?.classList.remove("current");
  const [sentence, field] = [desk.openRow && sentenceAt(position()), desk.openEditor()?.field];
  sentence?.classList.add("current");
  if (!sentence || !field?.text) return;
  sentence.replaceChildren(...build(field.text, field.original));
  sentence.classList.remove("untranslated");
  Object.assign(sentence, { lang: field.element.lang, dir: field.element.dir });
}

function reveal() {
  follow();
  page.querySelector(".current")?.scrollIntoView({ block: "nearest" });
}
