// What stands around the text of a segment that is being revised.

import { plain, read } from "./coded.js";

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
    this.find(".save-state").textContent = words;
    this.find(".save-state").classList.toggle("failed", failed);
  }

  count(coded) {
    const [length, limit] = [[...plain(coded)].length, Number(this.row.dataset.limit)];
    this.find(".length").textContent = limit ? `${length} / ${limit} characters` : "";
    this.find(".length").classList.toggle("failed", length > limit);
  }

  /** All of a fresh row but its text. What is unchanged stays, and with it any selection. */
  takeSurroundings(fresh) {
    Object.assign(this.row.dataset, fresh.dataset);
    for (const part of [".number", ".source", ".remarks", ".status"]) this.#take(fresh, part);
    this.row.querySelector(".text").ariaLabel = fresh.querySelector(".text").ariaLabel;
  }

  showOffer(fresh, title) {
    const copies = (selector) => [...fresh.querySelectorAll(selector)].map((e) => e.cloneNode(true));
    const [text] = copies(".text");
    this.#take(fresh, ".source");
    this.find(".offer-title").textContent = title;
    Object.assign(this.find(".offer-text"), { lang: text.lang, dir: text.dir });
    this.find(".offer-text").replaceChildren(...(read(text) ? text.childNodes : ["(empty)"]));
    this.find(".offer-remarks").replaceChildren(...copies(".remark.reason"));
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
