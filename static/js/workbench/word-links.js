// The word at the cursor, or under the mouse, lights up with its counterpart on the other side.

import { fromServer, offsetOf, rangeIn, read, selectionIn } from "./coded.js";
import { openEditor, openRow } from "./desk.js";
import { edits, movedSpan } from "./diff.js";
import { highlight } from "./highlights.js";
import { list } from "./list.js";
import { get } from "./server.js";

const SIDES = ["source", "text"];
const DWELL = 120; // milliseconds, so that passing through a segment asks for nothing
let known = { key: "" };
let timer;

export function watchWordLinks() {
  const soon = (find) => {
    clearTimeout(timer);
    timer = setTimeout(() => show(find()), DWELL);
  };
  document.addEventListener("selectionchange", () => soon(atCursor));
  list.addEventListener("mousemove", (event) => soon(() => underMouse(event) ?? atCursor()));
  for (const type of ["opened", "typed"]) list.addEventListener(type, () => highlight("linked", []));
}

const side = (name) => openRow.querySelector(`.${name}`);

function atCursor() {
  for (const name of openRow ? SIDES : []) {
    const [start, end] = selectionIn(side(name)) ?? [];
    const length = read(side(name)).length;
    // Nothing is meant by the cursor at the end, or by all of the text.
    if (start < length && end - start < length) return { name, start, end };
  }
}

function underMouse({ target, clientX, clientY }) {
  const name = openRow && SIDES.find((each) => side(each).contains(target));
  const point = name && document.caretPositionFromPoint?.(clientX, clientY);
  if (!point || !side(name).contains(point.offsetNode)) return null;
  const start = offsetOf(side(name), point.offsetNode, point.offset);
  return start < read(side(name)).length ? { name, start, end: start } : null;
}

async function show(place) {
  const row = openRow;
  const links = place ? await linksOf(row) : [];
  if (row !== openRow) return;
  const isTouched = ([start, end]) => start <= place.end && place.start <= end;
  const touched = links.filter((link) => isTouched(link[place.name]));
  highlight("linked", touched.flatMap((link) => SIDES.map((name) => rangeIn(side(name), ...link[name]))));
}

/** The server's links are for its own text, so they are moved past what was typed since. */
async function linksOf(row) {
  const key = `${row.id}:${row.dataset.version}`;
  if (known.key !== key && !(known.key.startsWith(`${row.id}:`) && openEditor()?.isUnsaved)) {
    known = { key, answer: get(`${row.dataset.url}links/`, {}).catch(() => null) };
  }
  const answer = await known.answer;
  if (!answer || row !== openRow) return [];
  const [source, text] = SIDES.map((name) => read(side(name)));
  const made = edits(answer.text, text);
  return answer.links.flatMap(([inSource, inText]) => {
    const span = movedSpan(inText.map((offset) => fromServer(answer.text, offset)), made);
    return span ? { source: inSource.map((offset) => fromServer(source, offset)), text: span } : [];
  });
}
