// The editable text of a segment. It keeps its own undo history, because the browser's does not
// survive the redrawing of choice points, and knows nothing of picks.

import { build, escape, plain, read, select, selectionIn } from "./coded.js";

const CLIPBOARD_TYPE = "application/x-manyways-coded";
const PAUSE = 700;
// Scripts from Thai onwards mostly write no spaces between words.
const SPACED_END = /(?=[\0-\u0dff])[\p{L}\p{N}.,;:!?]$/u;
const SPACED_START = /^(?=[\0-\u0dff])[\p{L}\p{N}]/u;

export class Field {
  #undo = [];
  #redo = [];
  #typedAt = 0;
  #lastSelection = null;

  constructor(element, row, onChange) {
    Object.assign(this, { element, row, onChange, isComposing: false });
    // A code that the source lacks must still be found after it was cut.
    this.original = row.cloneNode(true);
  }

  attach(signal) {
    const on = (type, handler) => this.element.addEventListener(type, handler, { signal });
    on("beforeinput", (event) => this.#beforeInput(event));
    on("input", () => this.onChange());
    on("compositionstart", () => (this.isComposing = true));
    on("compositionend", () => {
      this.isComposing = false;
      this.onChange();
    });
    for (const type of ["copy", "cut"]) on(type, (event) => this.#copy(event));
    on("paste", (event) => this.#paste(event));
    const note = () => (this.#lastSelection = selectionIn(this.element) ?? this.#lastSelection);
    on("blur", note);
    document.addEventListener("selectionchange", note, { signal });
    this.element.contentEditable = "plaintext-only";
    signal.addEventListener("abort", () => this.element.removeAttribute("contenteditable"));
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

  /** Shows the server's rendering, leaving the cursor where it is. */
  redraw(rendered) {
    if (this.element.innerHTML === rendered.innerHTML) return;
    const selection = document.activeElement === this.element && selectionIn(this.element);
    this.#show(rendered.cloneNode(true).childNodes);
    if (selection) select(this.element, ...selection);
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
    this.#undo.push(this.#snapshot());
    this.#redo = [];
    this.#typedAt = 0;
  }

  undo() {
    this.#travel(this.#undo, this.#redo);
  }

  redo() {
    this.#travel(this.#redo, this.#undo);
  }

  #show(nodes) {
    this.element.replaceChildren(...nodes);
    if (this.text.endsWith("\n")) this.element.append(document.createElement("br"));
  }

  #snapshot() {
    return { copy: this.element.cloneNode(true), selection: this.selection };
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.#snapshot());
    const { copy, selection } = from.pop();
    this.element.replaceChildren(...copy.childNodes);
    this.focus(...selection);
    this.#typedAt = 0;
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
    }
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
