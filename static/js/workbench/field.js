// The editable text of a segment. It keeps its own undo history, because the browser's does not
// survive the redrawing of choice points, and knows nothing of picks.

import { build, escape, looksRight, plain, read, select, selectionIn } from "./coded.js";
import { edits, moved } from "./diff.js";
import { historyOf } from "./undo.js";

const CLIPBOARD_TYPE = "application/x-manyways-coded";
const PAUSE = 700;
// Scripts from Thai onwards mostly write no spaces between words.
const SPACED_END = /(?=[\0-\u0dff])[\p{L}\p{N}.,;:!?]$/u;
const SPACED_START = /^(?=[\0-\u0dff])[\p{L}\p{N}]/u;

export class Field {
  #history;
  #typedAt = 0;
  #lastSelection = null;

  constructor(element, row, onChange) {
    Object.assign(this, { element, row, onChange, isComposing: false });
    this.#history = historyOf(row.dataset.id);
    // A code that the source lacks must still be found after it was cut.
    this.original = row.cloneNode(true);
  }

  attach(signal) {
    const on = (type, handler) => this.element.addEventListener(type, handler, { signal });
    on("beforeinput", (event) => this.#beforeInput(event));
    on("input", () => this.#typed());
    on("compositionstart", () => (this.isComposing = true));
    on("compositionend", () => {
      this.isComposing = false;
      this.#typed();
    });
    for (const type of ["copy", "cut"]) on(type, (event) => this.#copy(event));
    on("paste", (event) => this.#paste(event));
    const note = () => (this.#lastSelection = selectionIn(this.element) ?? this.#lastSelection);
    on("blur", note);
    document.addEventListener("selectionchange", note, { signal });
    this.element.contentEditable = "plaintext-only";
    signal.addEventListener("abort", () => {
      this.isComposing = false;
      this.element.removeAttribute("contenteditable");
    });
  }

  get text() {
    return read(this.element);
  }

  /** Where the cursor is, or where it was before it went to the panel. */
  get selection() {
    const end = this.text.length;
    const offsets = selectionIn(this.element) ?? this.#lastSelection ?? [end, end];
    return offsets.map((offset) => Math.min(offset, end));
  }

  focus(start = this.text.length, end = start) {
    this.element.focus({ preventScroll: true });
    select(this.element, start, end);
  }

  /** Shows the server's rendering, leaving the cursor at its word. */
  redraw(rendered) {
    if (this.element.innerHTML !== rendered.innerHTML) this.#swap(rendered.cloneNode(true).childNodes);
  }

  /** The same for a text that the server has not rendered. */
  rewrite(coded) {
    this.#swap(build(coded, this.original));
  }

  /** Resolves once no input method is at work, since a redrawing would cut it short. */
  async composed() {
    while (this.isComposing) await new Promise((resolve) => setTimeout(resolve, 50));
  }

  /** An edit that can be undone. */
  replace(coded, start = this.selection[0], end = this.selection[1]) {
    this.remember();
    const text = this.text;
    this.show(text.slice(0, start) + coded + text.slice(end));
    this.focus(start + coded.length);
    this.onChange();
  }

  /** In place of the selection, and set apart from the words beside it. */
  insertWord(coded) {
    const [start, end] = this.selection;
    const space = (pattern, beside) => (pattern.test(beside) ? " " : "");
    const before = space(SPACED_END, this.text.slice(0, start));
    this.replace(before + coded + space(SPACED_START, this.text.slice(end)), start, end);
  }

  show(coded) {
    this.#show(build(coded, this.original));
  }

  remember() {
    if (this.#history.earlier.at(-1)?.text !== this.text) this.#history.earlier.push(this.#snapshot());
    this.#history.undone = [];
    this.#typedAt = 0;
  }

  undo() {
    this.#travel(this.#history.earlier, this.#history.undone);
  }

  redo() {
    this.#travel(this.#history.undone, this.#history.earlier);
  }

  #show(nodes) {
    this.element.replaceChildren(...nodes);
    if (this.text.endsWith("\n")) this.element.append(document.createElement("br"));
  }

  #swap(nodes) {
    const [text, selection] = [this.text, selectionIn(this.element)];
    const isBackwards = getSelection().direction === "backward";
    this.#show(nodes);
    if (!selection || document.activeElement !== this.element) return;
    const made = edits(text, this.text);
    const offsets = selection.map((at) => (at === text.length ? this.text.length : moved(at, made)));
    select(this.element, ...(isBackwards ? offsets.reverse() : offsets));
  }

  #snapshot() {
    return { text: this.text, selection: this.selection };
  }

  #travel(from, to) {
    while (from.at(-1)?.text === this.text) from.pop();
    if (!from.length) return;
    to.push(this.#snapshot());
    const { text, selection } = from.pop();
    this.show(text);
    this.focus(...selection);
    this.#typedAt = 0;
    this.onChange({ isRestored: true });
  }

  #typed() {
    if (!this.isComposing && !looksRight(this.element)) this.rewrite(this.text);
    this.onChange();
  }

  #beforeInput(event) {
    const instead = {
      historyUndo: () => this.undo(),
      historyRedo: () => this.redo(),
      insertLineBreak: () => this.replace("\n"),
      insertParagraph: () => {},
    }[event.inputType];
    if (instead) {
      event.preventDefault();
      instead();
    } else {
      if (Date.now() - this.#typedAt > PAUSE) this.remember();
      this.#typedAt = Date.now();
      if (event.inputType === "insertText" && !getSelection().isCollapsed) this.#overtype(event);
    }
  }

  /** Left to itself, the browser would give the new text the look of the words that it replaces. */
  #overtype(event) {
    const [text, [start, end], typed] = [this.text, this.selection, escape(event.data ?? "")];
    event.preventDefault();
    this.show(text.slice(0, start) + typed + text.slice(end));
    this.focus(start + typed.length);
    this.onChange();
  }

  #copy(event) {
    const coded = this.text.slice(...this.selection);
    if (!coded) return;
    event.preventDefault();
    event.clipboardData.setData(CLIPBOARD_TYPE, coded);
    event.clipboardData.setData("text/plain", plain(coded));
    if (event.type === "cut") this.replace("");
  }

  #paste(event) {
    event.preventDefault();
    const text = event.clipboardData.getData("text/plain").replaceAll("\r\n", "\n");
    this.replace(event.clipboardData.getData(CLIPBOARD_TYPE) || escape(text));
  }
}
