// One segment being revised. It saves as the revisor types, one request at a time, and lives on
// after its row is closed until the server has its text.

import { read } from "./coded.js";
import { Completion } from "./completion.js";
import { Effort } from "./effort.js";
import { Field } from "./field.js";
import { Menu } from "./menu.js";
import { parse, post } from "./server.js";
import { Tools } from "./tools.js";
import * as unsaved from "./unsaved.js";

const SAVE_AFTER = 600;
const SAVE_WITHIN = 1500;
const RETRY_AFTER = 3000;
const USER = document.getElementById("rows").dataset.user;

/** By row element. The list leaves these rows alone. */
export const editors = new Map();

export const textOf = (row) => read(row.querySelector(".text"));

export class Editor {
  #queue = Promise.resolve();
  #waiting = 0;
  #timer;
  #retry = null;
  #unsavedSince = null;
  #session = null;
  #offer = null;
  #inConflict = false;
  #sent = null;

  constructor(row) {
    this.row = row;
    this.field = new Field(row.querySelector(".text"), row, () => this.#changed());
    this.savedText = this.field.text;
    // The version that the text on screen goes back to; the row's own may be newer.
    this.base = Number(row.dataset.version);
    this.match = "";
    this.tools = new Tools(row);
    this.effort = new Effort();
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
    this.effort.attach(this.field.element, this.#session.signal);
    this.tools.count(this.field.text);
  }

  close() {
    this.#session.abort();
    this.#session = null;
    this.menu.close();
    this.completion.clear();
    this.save();
  }

  /** Resolves to whether the server now has the text. `finish` may ask to confirm or approve. */
  save(finish = null) {
    clearTimeout(this.#timer);
    this.#unsavedSince = null;
    return this.#inTurn(async () => {
      if (this.#inConflict) return false;
      if (!finish && !this.isUnsaved) return true;
      const text = (this.#sent = this.field.text);
      this.#keep();
      const sent = { text, version: this.base, match: this.match, ...finish };
      const answer = await this.effort.send((effort) => this.post("save", { ...sent, ...effort }));
      this.match = "";
      this.#accept(parse(answer.row), text, "Saved");
      return true;
    }, finish && (() => this.save(finish)));
  }

  pick(choice, option) {
    const send = (effort) => this.post("pick", { ...choice, option, ...effort });
    return this.#inTurn(async () => {
      const answer = await this.effort.send(send);
      this.field.remember();
      this.#accept(parse(answer.row), choice.text, "Saved");
      return true;
    }, () => this.pick(choice, option));
  }

  /** Saves, and then has the server put back an earlier revision. It can be undone. */
  async restore(number) {
    if (!(await this.save())) return;
    const text = this.field.text;
    await this.#inTurn(async () => {
      const answer = await this.post("restore", { number });
      this.field.remember();
      this.#accept(parse(answer.row), text, "Restored");
    });
  }

  /** Saves, and then asks for something that changes the row but not its text. */
  async annotate(action, data) {
    await this.save();
    const { row } = await this.post(action, data);
    this.receive(parse(row));
  }

  post(action, data) {
    return post(`${this.row.dataset.url}${action}/`, data);
  }

  /** A newer row from the server. Anyone else's text is offered, never put in. */
  receive(fresh) {
    if (this.#waiting || Number(fresh.dataset.version) < Number(this.row.dataset.version)) return;
    const text = textOf(fresh);
    if (text === this.savedText && !this.#inConflict) return this.#accept(fresh, text);
    if (fresh.dataset.author === USER && !this.isUnsaved && !this.field.isComposing) {
      this.field.remember();
      return this.#accept(fresh, this.field.text);
    }
    const isDraft = fresh.dataset.state === "draft";
    this.#showOffer(fresh, isDraft ? "There is a newer draft." : "This segment has a newer text.");
  }

  /** Puts back what an earlier page could not save. */
  recover({ text, base, known }) {
    const isNewer = !known.includes(this.savedText) && this.row.dataset.state !== "draft";
    const current = this.row.cloneNode(true);
    this.field.show(text);
    if (isNewer && this.isUnsaved) {
      this.base = base;
      return this.#conflict(current, "This segment was changed while your text was unsaved.");
    }
    this.#keep();
    this.save();
  }

  async takeOffer() {
    // The text that gives way goes to the history first.
    if (this.#offer && this.#inConflict) {
      await this.post("set-aside", { text: this.field.text }).catch(() => {});
    }
    if (!this.#offer) return;
    this.field.remember();
    this.#accept(this.#offer, this.field.text);
    this.#settle();
  }

  keepOwn() {
    if (!this.#offer) return;
    this.base = Number(this.#offer.dataset.version);
    this.savedText = textOf(this.#offer);
    this.#hideOffer();
    this.save();
  }

  #changed() {
    this.menu.close();
    clearTimeout(this.#timer);
    this.#keep();
    this.tools.count(this.field.text);
    if (this.field.isComposing) return this.completion.clear();
    if (!this.#inConflict) this.tools.say("");
    this.#unsavedSince ??= Date.now();
    const left = this.#unsavedSince + SAVE_WITHIN - Date.now();
    this.#timer = setTimeout(() => this.save(), Math.min(SAVE_AFTER, left));
    this.completion.update();
  }

  #keep() {
    const known = [this.savedText, this.#sent];
    if (this.isUnsaved) unsaved.keep(this.row, { text: this.field.text, base: this.base, known });
    else unsaved.forget(this.row.dataset.id);
  }

  /** `again` repeats a request that does more than save the text, should the server be away. */
  #inTurn(request, again = null) {
    this.#waiting += 1;
    this.#queue = this.#queue
      .then(request)
      .catch((error) => this.#failed(error, again))
      .finally(() => {
        this.#waiting -= 1;
        this.#settle();
      });
    return this.#queue;
  }

  #failed(error, again) {
    if (error.row) {
      this.#conflict(parse(error.row), error.message);
    } else {
      this.tools.say(error.isPassing ? `Not saved yet. ${error.message}` : error.message, true);
      if (error.isPassing) this.#retryLater(again);
      if (error.isKept) unsaved.forget(this.row.dataset.id);
    }
    return false;
  }

  #retryLater(again) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), RETRY_AFTER);
    if (!again) return;
    const text = this.field.text;
    clearTimeout(this.#retry);
    this.#retry = setTimeout(() => {
      this.#retry = null;
      // Typing has taken the confirmation or the pick back.
      if (this.field.text === text) again();
      else this.#settle();
    }, RETRY_AFTER);
  }

  #conflict(fresh, title) {
    this.#showOffer(fresh, title);
    this.#inConflict = true;
    this.tools.say("Choose which text stands. Both are kept in the history.", true);
    this.row.dispatchEvent(new Event("conflict", { bubbles: true }));
  }

  /** Takes over the server's row, and its text too unless the revisor has typed since `sent`. */
  #accept(fresh, sent, words = null) {
    const rendered = fresh.querySelector(".text");
    const isSame = this.field.text === sent;
    if (isSame && read(rendered) !== sent) this.menu.close();
    if (isSame && !this.field.isComposing && !this.menu.isOpen) this.field.redraw(rendered);
    this.savedText = read(rendered);
    this.base = Number(fresh.dataset.version);
    this.tools.takeSurroundings(fresh);
    this.tools.count(this.field.text);
    if (words || this.#inConflict) this.tools.say(isSame ? (words ?? "") : "");
    this.#hideOffer();
    this.#keep();
    if (words) this.row.dispatchEvent(new Event("saved", { bubbles: true }));
  }

  #showOffer(fresh, title) {
    this.#offer = fresh;
    this.row.dataset.version = fresh.dataset.version;
    this.tools.showOffer(fresh, title);
  }

  #hideOffer() {
    this.#offer = null;
    this.#inConflict = false;
    this.tools.hideOffer();
  }

  /** Gives the row back to the list once it is closed and nothing is left to save. */
  #settle() {
    if (this.#session || this.#waiting || this.#retry || this.isUnsaved || this.#inConflict) return;
    if (this.#offer) this.#accept(this.#offer, this.field.text);
    this.tools.element.remove();
    editors.delete(this.row);
  }
}
