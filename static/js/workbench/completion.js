// What the engine would write after the cursor. At the end of the text it shows in place; in the
// middle, where other words are in the way, it shows on a line below.

import { CODE, unescape } from "./coded.js";

const NEXT_WORD = /^\s*\S+ ?/;
const IS_ON = document.getElementById("rows").dataset.level !== "1";

export class Completion {
  #prefix = "";
  #text = "";
  #isAsking = false;
  #isWanted = false;

  constructor(editor) {
    this.editor = editor;
    this.field = editor.field;
    this.line = editor.tools.find(".continuation");
  }

  get isShown() {
    return this.#text !== "";
  }

  attach(signal) {
    const follow = () => this.isShown && this.#typed() !== this.#prefix && this.clear();
    document.addEventListener("selectionchange", follow, { signal });
    this.field.element.addEventListener("blur", () => this.clear(), { signal });
  }

  /** Typing along a completion shortens it at once; anything else asks the server. */
  update() {
    if (!IS_ON) return;
    const prefix = this.#typed();
    const whole = this.#prefix + this.#text;
    const goesAlong = this.isShown && prefix?.startsWith(this.#prefix) && whole.startsWith(prefix);
    this.#show(prefix, goesAlong ? whole.slice(prefix.length) : "");
    this.#isWanted = !goesAlong;
    this.#ask();
  }

  clear() {
    this.#isWanted = false;
    this.#show("", "");
  }

  takeWord() {
    const word = this.#text.match(NEXT_WORD)?.[0] ?? this.#text;
    const start = this.#prefix.length;
    const rest = this.field.text.slice(start);
    const bare = word.trimEnd();
    // In the middle of a text, what is there already is stepped over, not doubled.
    const isThere = rest.startsWith(bare) && !/^[\p{L}\p{N}]/u.test(rest.slice(bare.length));
    const after = isThere ? rest.slice(bare.length) : rest;
    const hasSpace = word !== bare && after.startsWith(" ");
    const end = start + (isThere ? bare.length : 0) + Number(hasSpace);
    this.field.replace(/^[.,;:!?)]/.test(after) ? bare : word, start, end);
  }

  takeAll() {
    this.field.replace(this.#text, this.#prefix.length, this.field.text.length);
  }

  #typed() {
    const [start, end] = this.field.selection;
    return start === end ? this.field.text.slice(0, start) : null;
  }

  async #ask() {
    const prefix = this.#typed();
    if (this.#isAsking || !this.#isWanted || prefix === null) return;
    this.#isAsking = true;
    const answer = await this.editor.post("complete", { text: prefix }).catch(() => null);
    this.#isAsking = false;
    if (prefix !== this.#typed()) return this.#ask();
    const isNew = answer && prefix + answer.completion !== this.field.text;
    if (this.#isWanted && isNew) this.#show(prefix, answer.completion);
    this.#isWanted = false;
  }

  #show(prefix, text) {
    this.#prefix = prefix;
    this.#text = text;
    const shown = unescape(text.replace(new RegExp(CODE, "g"), "◦"));
    const atEnd = prefix === this.field.text;
    if (text && atEnd) this.field.element.dataset.completion = shown;
    else delete this.field.element.dataset.completion;
    this.line.hidden = !text;
    this.line.lastElementChild.textContent = atEnd ? "takes a word, Alt+Enter all" : `…${shown}`;
  }
}
