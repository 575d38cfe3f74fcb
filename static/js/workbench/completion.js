// What the engine would write after the cursor. At the end of the text it shows in place; in the
// middle, where other words are in the way, it shows on a line below. The chart answers first, and
// a neural model's answer replaces that if it comes before the next key.

import { CODE, unescape } from "./coded.js";
import { hasModel } from "./server.js";

const SPACED_WORD = /^\s*\S+ ?/;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const WORDS = new Intl.Segmenter(undefined, { granularity: "word" });
const [CHART, MODEL] = ["complete", "complete/model"];
const PAUSE = 150; // milliseconds without a key, before the model is asked
const IS_ON = document.getElementById("rows").dataset.level !== "1";
let isModelWoken = false;

export class Completion {
  #prefix = "";
  #text = "";
  #isModels = false;
  #wanted = new Set(); // the sources whose answer is due for what is typed now
  #asking = new Set();
  #timer;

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
    // A model takes seconds to load, and the first request only sets that off.
    if (IS_ON && hasModel() && !isModelWoken) this.editor.post(MODEL, { text: "" }).catch(() => {});
    isModelWoken = hasModel();
  }

  /** Typing along a completion shortens it at once; anything else asks the server. */
  update() {
    if (!IS_ON) return;
    const prefix = this.#typed();
    const whole = this.#prefix + this.#text;
    const goesAlong = this.isShown && prefix?.startsWith(this.#prefix) && whole.startsWith(prefix);
    this.#show(prefix, goesAlong ? whole.slice(prefix.length) : "");
    this.#isModels &&= goesAlong;
    this.#wanted = new Set(goesAlong ? [] : [CHART]);
    if (hasModel() && !this.#isModels) this.#wanted.add(MODEL);
    this.#ask(CHART);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ask(MODEL), PAUSE);
  }

  clear() {
    this.#wanted.clear();
    this.#show("", "");
  }

  takeWord() {
    const word = firstWord(this.#text);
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

  /** One request at a time to each source. An answer to an earlier key is dropped. */
  async #ask(source) {
    const [prefix, wanted] = [this.#typed(), this.#wanted];
    if (this.#asking.has(source) || !wanted.has(source) || prefix === null) return;
    this.#asking.add(source);
    const answer = await this.editor.post(source, { text: prefix }).catch(() => null);
    this.#asking.delete(source);
    if (wanted !== this.#wanted) return this.#ask(source);
    if (!wanted.delete(source) || prefix !== this.#typed() || !answer?.completion) return;
    if (source === MODEL) wanted.clear();
    this.#isModels = source === MODEL;
    this.#show(prefix, prefix + answer.completion === this.field.text ? "" : answer.completion);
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

/** Up to the next space, or in a script without spaces, as far as the browser finds a word. */
function firstWord(text) {
  const spaced = text.match(SPACED_WORD)?.[0] ?? text;
  if (!UNSPACED.test(spaced)) return spaced;
  const [codes] = spaced.match(/^(?:\s|<[^>]+>|&\w+;)*/);
  return codes + WORDS.segment(spaced.slice(codes.length)).containing(0).segment;
}
