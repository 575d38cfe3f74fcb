// One segment being revised. It saves as the revisor types, one request at a time, and lives on
// after its row is closed until the server has its text.

import { read } from "./coded.js";
import { Completion } from "./completion.js";
import { Field } from "./field.js";
import { Menu } from "./menu.js";
import { parse, post } from "./server.js";

const SAVE_AFTER = 600;
const RETRY_AFTER = 3000;

/** By row element. The list leaves these rows alone. */
export const editors = new Map();

export class Editor {
  #queue = Promise.resolve();
  #waiting = 0;
  #timer;
  #session = null;
  #offer = null;
  #inConflict = false;

  constructor(row) {
    this.row = row;
    this.field = new Field(row.querySelector(".text"), row, () => this.#changed());
    this.savedText = this.field.text;
    // The version that the text on screen goes back to; the row's own may be newer.
    this.base = Number(row.dataset.version);
    this.tools = document.getElementById("editor-tools").content.firstElementChild.cloneNode(true);
    row.querySelector(".target").append(this.tools);
    this.completion = new Completion(this);
    this.menu = new Menu(this);
    editors.set(row, this);
  }

  get isUnsaved() {
    return this.field.text !== this.savedText;
  }

  open() {
    this.#session = new AbortController();
    this.field.attach(this.#session.signal);
    this.completion.attach(this.#session.signal);
  }

  close() {
    this.#session.abort();
    this.#session = null;
    this.menu.close();
    this.completion.clear();
    this.save();
  }

  /** Resolves to whether the server now has the text. */
  save(confirm = false) {
    clearTimeout(this.#timer);
    return this.#inTurn(async () => {
      if (this.#inConflict) return false;
      if (!confirm && !this.isUnsaved) return true;
      const text = this.field.text;
      const answer = await this.post("save", { text, version: this.base, confirm });
      this.#accept(parse(answer.row), text);
      return true;
    });
  }

  pick(choice, option) {
    return this.#inTurn(async () => {
      const answer = await this.post("pick", { ...choice, option });
      this.field.remember();
      this.#accept(parse(answer.row), choice.text);
      return true;
    });
  }

  post(action, data) {
    return post(`${this.row.dataset.url}${action}/`, data);
  }

  /** A newer row from a live update. A different text is offered, never put in. */
  receive(fresh) {
    if (this.#waiting) return;
    const text = read(fresh.querySelector(".text"));
    if (text === this.savedText && !this.#inConflict) return this.#accept(fresh, text);
    const isDraft = fresh.dataset.state === "draft";
    this.#showOffer(fresh, isDraft ? "There is a newer draft." : "Someone else has changed this.");
  }

  takeOffer() {
    if (!this.#offer) return;
    this.field.remember();
    this.#accept(this.#offer, this.field.text);
    this.#settle();
  }

  keepOwn() {
    this.base = Number(this.#offer.dataset.version);
    this.savedText = read(this.#offer.querySelector(".text"));
    this.#hideOffer();
    this.save();
  }

  say(words, failed = false) {
    const label = this.tools.querySelector(".save-state");
    label.textContent = words;
    label.classList.toggle("failed", failed);
  }

  #changed() {
    this.menu.close();
    clearTimeout(this.#timer);
    if (this.field.isComposing) return this.completion.clear();
    if (!this.#inConflict) this.say("");
    this.#timer = setTimeout(() => this.save(), SAVE_AFTER);
    this.completion.update();
  }

  #inTurn(request) {
    this.#waiting += 1;
    this.#queue = this.#queue
      .then(request)
      .catch((error) => this.#failed(error))
      .finally(() => {
        this.#waiting -= 1;
        this.#settle();
      });
    return this.#queue;
  }

  #failed(error) {
    if (error.row) {
      this.#showOffer(parse(error.row), error.message);
      this.#inConflict = true;
      this.say("Choose which text stands. Both are kept in the history.", true);
    } else {
      this.say(error.isPassing ? `Not saved yet. ${error.message}` : error.message, true);
      if (error.isPassing) this.#timer = setTimeout(() => this.save(), RETRY_AFTER);
    }
    return false;
  }

  /** Takes over the server's row, and its text too unless the revisor has typed since `sent`. */
  #accept(fresh, sent) {
    const rendered = fresh.querySelector(".text");
    const isOwn = fresh.dataset.version !== this.row.dataset.version && this.#waiting;
    if (this.field.text === sent && !this.field.isComposing && !this.menu.isOpen) {
      this.field.redraw(rendered);
    }
    this.savedText = read(rendered);
    this.base = Number(fresh.dataset.version);
    Object.assign(this.row.dataset, fresh.dataset);
    for (const part of [".remarks", ":scope > .state"]) {
      this.row.querySelector(part).replaceWith(fresh.querySelector(part));
    }
    this.#hideOffer();
    this.say(isOwn ? "Saved" : "");
    this.row.dispatchEvent(new Event("saved", { bubbles: true }));
  }

  #showOffer(fresh, title) {
    const copyOf = (part) => fresh.querySelector(part).cloneNode(true).childNodes;
    this.#offer = fresh;
    this.row.dataset.version = fresh.dataset.version;
    this.tools.querySelector(".offer-title").textContent = title;
    this.tools.querySelector(".offer-text").replaceChildren(...copyOf(".text"));
    this.tools.querySelector(".offer-remarks").replaceChildren(...copyOf(".remarks"));
    this.tools.querySelector(".offer").hidden = false;
  }

  #hideOffer() {
    this.#offer = null;
    this.#inConflict = false;
    this.tools.querySelector(".offer").hidden = true;
  }

  /** Gives the row back to the list once it is closed and nothing is left to save. */
  #settle() {
    if (this.#session || this.#waiting || this.isUnsaved || this.#inConflict) return;
    if (this.#offer) this.#accept(this.#offer, this.field.text);
    this.tools.remove();
    editors.delete(this.row);
  }
}
