// Keys that are typed while the next segment is on its way. They wait in an unseen field, where an
// input method works too, and are then entered in that segment.

import { escape } from "./coded.js";

const box = document.getElementById("type-ahead");
const waiting = []; // typed text, and the commands between

box.addEventListener("keydown", (event) => {
  const hasCtrl = event.ctrlKey || event.metaKey;
  const command = event.key === "Enter" ? (event.shiftKey ? "approve" : "confirm") : event.code === "KeyA" && "selectAll";
  if (event.isComposing || !command || (!hasCtrl && (event.key !== "Enter" || event.shiftKey))) return;
  event.preventDefault();
  if (hasCtrl) waiting.push(...takeText(), { command });
});

export const hold = () => box.focus({ preventScroll: true });

export const hasText = () => box.value !== "" || waiting.some((step) => step.text);

/** Enters what was typed up to the next confirmation, and returns that command. */
export function release(field) {
  waiting.push(...takeText());
  while (waiting.length) {
    const { text, command } = waiting.shift();
    if (text) field.replace(escape(text));
    else if (command === "selectAll") field.focus(0, field.text.length);
    else return command;
  }
}

/** Gives up what was typed, and returns its text. */
export function discard() {
  return [...waiting.splice(0), ...takeText()].map((step) => step.text ?? " ").join("").trim();
}

function takeText() {
  const text = box.value;
  box.value = "";
  return text ? [{ text }] : [];
}
