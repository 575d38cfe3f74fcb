// One segment being revised. It saves as the revisor types, one request at a time, and lives on
// after its row is closed until the server has its text.

import { read } from "./coded.js";
import { Completion } from "./completion.js";
import { merge } from "./diff.js";
import { Doubts } from "./doubts.js";
import { Effort } from "./effort.js";
import { Field } from "./field.js";
import { highlight } from "./highlights.js";
import { Menu } from "./menu.js";
import { parse, post } from "./server.js";
import { toast } from "./toast.js";
import { Tools } from "./tools.js";
import * as unsaved from "./unsaved.js";

const SAVE_AFTER = 600;
const SAVE_WITHIN = 1500;
const RETRY_AFTER = 3000;
const UNTOUCHED = ["empty", "draft"];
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
  #unanswered = new Set(); // texts that the server may have saved since `base`
  #picks = []; // those that show in the text, and that the server does not have yet
  #isRestored = false;
  #hasWritten = false;
  #rendered;

  constructor(row) {
    this.row = row;
    this.field = new Field(row.querySelector(".text"), row, (how) => this.#changed(how));
    this.#rendered = this.field.element.cloneNode(true);
    this.savedText = this.field.text;
    // The version that the text on screen goes back to; the row's own may be newer.
    this.base = Number(row.dataset.version);
    this.match = "";
    this.refusal = ""; // why the last request failed
    this.tools = new Tools(row);
    this.effort = new Effort();
    this.completion = new Completion(this);
    this.menu = new Menu(this);
    this.doubts = new Doubts(this.field);
    editors.set(row, this);
  }

  get isUnsaved() {
    return this.field.text !== this.savedText || this.#picks.length > 0;
  }

  /** Whether the checks are likely to refuse a confirmation. The server has the last word. */
  get mayBeRefused() {
    const codes = (element) => [...element.querySelectorAll(".chip")].map((chip) => chip.dataset.tag).join();
    const hasOtherCodes = codes(this.field.element) !== codes(this.row.querySelector(".source"));
    const hasError = this.row.querySelector(".remark.error, .length.failed");
    return Boolean(this.#offer || hasError || hasOtherCodes || !this.field.text.trim());
  }

  open() {
    this.#session = new AbortController();
    this.field.attach(this.#session.signal);
    this.completion.attach(this.#session.signal);
    this.effort.attach(this.field.element, this.#session.signal);
    this.tools.count(this.field.text);
    this.doubts.take(this.row);
  }

  close() {
    this.#session.abort();
    this.#session = null;
    this.menu.close();
    this.completion.clear();
    for (const name of ["changed", "doubted"]) highlight(name, []);
    this.save();
  }

  /** Resolves to whether the server now has the text. `finish` may ask to confirm or approve. */
  save(finish = null) {
    clearTimeout(this.#timer);
    this.#unsavedSince = null;
    return this.#inTurn(async () => {
      if (this.#inConflict) return false;
      while (this.#picks.length) await this.#sendPick();
      if (!finish && !this.isUnsaved) return true;
      const text = this.field.text;
      const sent = { text, version: this.base, match: this.match, restored: this.#isRestored, ...finish };
      sent.unanswered = [...this.#unanswered.add(text)];
      this.#keep();
      const answer = await this.effort.send((effort) => this.post("save", { ...sent, ...effort }));
      this.match = "";
      this.#isRestored &&= this.field.text !== text;
      this.#accept(parse(answer.row), text, "Saved");
      return true;
    }, finish && (() => this.save(finish)));
  }

  /** Shows the wording at once, so that typing can go on after it. The rest follows on saving. */
  pick(request, wording, [start, end]) {
    this.field.replace(wording, start, end);
    this.completion.clear();
    this.#isRestored = false;
    this.#picks.push({ request, shown: this.field.text });
    return this.save();
  }

  /** Saves, and then has the server put back an earlier revision. It can be undone. */
  async restore(number) {
    if (!(await this.save())) return;
    const text = this.field.text;
    await this.#inTurn(async () => {
      const answer = await this.post("restore", { number, version: this.base });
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

  /** A newer row from the server. Another person's text is offered, never put in. */
  receive(fresh) {
    if (this.#waiting || Number(fresh.dataset.version) < Number(this.row.dataset.version)) return;
    const [shown, text] = [this.field.text, textOf(fresh)];
    if (text === this.savedText && !this.#inConflict) return this.#accept(fresh, text);
    const isDraft = UNTOUCHED.includes(fresh.dataset.state);
    const followsDraft = isDraft && UNTOUCHED.includes(this.row.dataset.state);
    if (this.isUnsaved || this.field.isComposing || !(followsDraft || fresh.dataset.author === USER)) {
      return this.#showOffer(fresh, isDraft ? "There is a newer draft." : "This segment has a newer text.");
    }
    if (!followsDraft) this.field.remember();
    this.#accept(fresh, shown);
    if (shown) this.tools.showChanges("Changed", shown, this.field.text);
  }

  /** Puts back what an earlier page could not save. */
  recover({ text, base, known }) {
    const isNewer = !known.includes(this.savedText) && this.row.dataset.state !== "draft";
    const current = this.row.cloneNode(true);
    this.field.show(text);
    if (isNewer && this.isUnsaved) {
      this.base = base;
      this.#hasWritten = true;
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
    if (!this.#offer || !this.#hasWritten) return;
    this.base = Number(this.#offer.dataset.version);
    this.savedText = textOf(this.#offer);
    this.#rendered = this.#offer.querySelector(".text");
    this.#hideOffer();
    this.save();
  }

  async #sendPick() {
    const [{ request, shown }] = this.#picks;
    let answer;
    try {
      this.#unanswered.add(shown);
      answer = await this.effort.send((effort) => this.post("pick", { ...request, ...effort }));
    } catch (error) {
      if (error.isPassing) throw error;
      // The text has moved on at the server. The wording is saved as if it had been typed.
      return this.#picks.shift();
    }
    await this.field.composed();
    const [fresh, before] = [parse(answer.row), this.field.text];
    if (before !== shown && !this.#isRestored) this.field.rewrite(merge(shown, before, textOf(fresh)));
    this.#picks.shift();
    this.#accept(fresh, before === shown ? shown : textOf(fresh), "Saved");
    this.tools.showChanges("Saved. Also changed", before, this.field.text);
  }

  #changed({ isRestored = false } = {}) {
    this.#hasWritten = true;
    this.#isRestored ||= isRestored;
    if (isRestored && !this.isUnsaved) this.field.redraw(this.#rendered);
    this.menu.close();
    clearTimeout(this.#timer);
    this.#keep();
    this.tools.count(this.field.text);
    this.doubts.show();
    this.row.dispatchEvent(new Event("typed", { bubbles: true }));
    if (this.field.isComposing) return this.completion.clear();
    if (!this.#inConflict) this.tools.say("");
    this.#unsavedSince ??= Date.now();
    const left = this.#unsavedSince + SAVE_WITHIN - Date.now();
    this.#timer = setTimeout(() => this.save(), Math.min(SAVE_AFTER, left));
    this.completion.update();
  }

  #keep() {
    const known = [this.savedText, ...this.#unanswered];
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
    this.refusal = error.message;
    if (error.row) {
      this.#conflict(parse(error.row), error.message);
    } else {
      this.tools.say(error.isPassing ? `Not saved yet. ${error.message}` : error.message, true);
      if (error.isPassing) this.#retryLater(again);
      if (error.isKept) this.#giveUp(error.message);
    }
    return false;
  }

  /** The segment has left the document, and the server has kept the text elsewhere. */
  #giveUp(reason) {
    this.savedText = this.field.text;
    this.#keep();
    toast(reason, { stays: true });
  }

  #retryLater(again) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), RETRY_AFTER);
    if (!again) return;
    const text = this.field.text;
    clearTimeout(this.#retry);
    this.#retry = setTimeout(() => {
      this.#retry = null;
      // Typing has taken the confirmation back.
      if (this.field.text === text) again();
      else this.#settle();
    }, RETRY_AFTER);
  }

  #conflict(fresh, title) {
    this.#picks = [];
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
    this.#rendered = rendered;
    this.#unanswered.clear();
    this.base = Number(fresh.dataset.version);
    this.tools.takeSurroundings(fresh);
    this.doubts.take(fresh);
    this.tools.count(this.field.text);
    if (words || this.#inConflict) this.tools.say(isSame ? (words ?? "") : "");
    this.#hideOffer();
    this.#keep();
    if (words) this.row.dispatchEvent(new Event("saved", { bubbles: true }));
  }

  #showOffer(fresh, title) {
    this.#offer = fresh;
    this.row.dataset.version = fresh.dataset.version;
    this.tools.showOffer(fresh, title, this.#hasWritten);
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
