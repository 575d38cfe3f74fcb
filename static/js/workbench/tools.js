// What stands around the text of a segment that is being revised.

import { plain, rangeIn, read } from "./coded.js";
import { edits, moved } from "./diff.js";
import { highlight } from "./highlights.js";

const MOST_NAMED = 3;

export class Tools {
  constructor(row) {
    this.row = row;
    this.element = document.getElementById("editor-tools").content.children[0].cloneNode(true);
    row.querySelector(".target").append(this.element);
  }

  find(selector) {
    return this.element.querySelector(selector);
  }

  say(words, failed = false) {
    if (this.row.matches(".open")) highlight("changed", []);
    this.find(".save-state").textContent = words;
    this.find(".save-state").classList.toggle("failed", failed);
  }

  /** Names and highlights the words that changed without being typed, until the next message. */
  showChanges(title, old, text) {
    const made = edits(old, text);
    if (!made.length || !this.row.matches(".open")) return;
    const words = (coded) => plain(coded).trim() || "∅";
    const named = made.map((edit) => `${words(old.slice(edit.start, edit.end))} → ${words(edit.text)}`);
    this.say(`${title}: ${named.slice(0, MOST_NAMED).join(", ")}${named.length > MOST_NAMED ? ", …" : ""}`);
    const field = this.row.querySelector(".text");
    const starts = made.map((edit) => moved(edit.start, made));
    highlight("changed", made.map((edit, n) => rangeIn(field, starts[n], starts[n] + edit.text.length)));
  }

  count(coded) {
    const [length, limit] = [[...plain(coded)].length, Number(this.row.dataset.limit)];
    this.find(".length").textContent = limit ? `${length} / ${limit} characters` : "";
    this.find(".length").classList.toggle("failed", limit > 0 && length > limit);
  }

  /** All of a fresh row but its text. What is unchanged stays, and with it any selection. */
  takeSurroundings(fresh) {
    Object.assign(this.row.dataset, fresh.dataset);
    for (const part of [".number", ".source", ".remarks", ".status"]) this.#take(fresh, part);
    this.row.querySelector(".text").ariaLabel = fresh.querySelector(".text").ariaLabel;
  }

  showOffer(fresh, title, hasOwnText) {
    const copies = (selector) => [...fresh.querySelectorAll(selector)].map((e) => e.cloneNode(true));
    const [text] = copies(".text");
    this.#take(fresh, ".source");
    this.find(".offer-title").textContent = title;
    Object.assign(this.find(".offer-text"), { lang: text.lang, dir: text.dir });
    this.find(".offer-text").replaceChildren(...(read(text) ? text.childNodes : ["(empty)"]));
    this.find(".offer-remarks").replaceChildren(...copies(".remark.reason"));
    this.find("[data-command=keepOwn]").hidden = !hasOwnText;
    this.find(".offer").hidden = false;
  }

  hideOffer() {
    this.find(".offer").hidden = true;
  }

  #take(fresh, part) {
    const [shown, wanted] = [this.row, fresh].map((row) => row.querySelector(part));
    if (!shown.isEqualNode(wanted)) shown.replaceWith(wanted.cloneNode(true));
  }
}
