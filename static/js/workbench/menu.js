// The options at a choice point. The cursor stays in the text, so typing simply goes on.

import { offsetOf } from "./coded.js";
import { parse } from "./server.js";

export class Menu {
  #element = null;
  #mark = null;
  #choice = null;
  #turn = 0;

  constructor(editor) {
    this.editor = editor;
    this.field = editor.field;
  }

  get isOpen() {
    return this.#element !== null;
  }

  /** Opens the options at the next (1) or previous (-1) choice point, going round. */
  async step(direction) {
    const from = this.#mark && this.#marks().indexOf(this.#mark);
    this.close();
    if (!(await this.editor.save())) return;
    const marks = this.#marks();
    const ahead = marks.findIndex((mark) => this.#endOf(mark) >= this.field.selection[0]);
    const atEnd = this.field.selection[0] === this.field.text.length;
    const first = atEnd || ahead < 0 ? 0 : ahead;
    const index = from === null ? first - (direction < 0) : from + direction;
    if (marks.length) await this.#show(marks.at(index % marks.length), true);
  }

  async openAt(mark) {
    const end = this.#endOf(mark);
    this.close();
    if (!(await this.editor.save())) return;
    // Saving may have drawn the marks anew.
    const current = this.#marks().find((other) => this.#endOf(other) === end);
    if (current) await this.#show(current, false);
  }

  close() {
    this.#turn += 1;
    this.#element?.remove();
    this.#mark?.classList.remove("active");
    this.#element = this.#mark = null;
    for (const name of ["aria-activedescendant", "aria-controls"]) {
      this.field.element.removeAttribute(name);
    }
  }

  move(direction) {
    const options = [...this.#element.querySelectorAll(".option")];
    const index = options.findIndex((option) => option.matches(".active"));
    const next = options.at(index < 0 ? -(direction < 0) : (index + direction) % options.length);
    options[index]?.classList.remove("active");
    next.classList.add("active");
    next.id = `option-${options.indexOf(next)}`;
    this.field.element.setAttribute("aria-activedescendant", next.id);
    next.scrollIntoView({ block: "nearest" });
  }

  async pick(option = this.#element.querySelector(".option.active")) {
    const choice = this.#choice;
    const start = offsetOf(this.field.element, this.#mark, 0);
    this.close();
    if (!option) return;
    const wording = decodeURIComponent(option.dataset.option);
    const picked = await this.editor.pick(choice, wording);
    if (picked && document.activeElement === this.field.element && !this.editor.isUnsaved) {
      this.field.focus(start + wording.length);
    }
  }

  #marks() {
    return [...this.field.element.querySelectorAll(".choice")];
  }

  #endOf(mark) {
    return offsetOf(this.field.element, mark, mark.childNodes.length);
  }

  async #show(mark, byKey) {
    const turn = ++this.#turn;
    const choice = { text: this.field.text, start: mark.dataset.start, end: mark.dataset.end };
    this.#mark = mark;
    const answer = await this.editor.post("options", choice).catch((error) => {
      this.editor.tools.say(error.message, true);
    });
    if (!answer || turn !== this.#turn || !mark.isConnected) return;
    this.editor.completion.clear();
    this.#choice = choice;
    this.#element = parse(answer.menu);
    this.field.element.after(this.#element);
    this.field.element.setAttribute("aria-controls", this.#element.id);
    mark.classList.add("active");
    this.#place(mark);
    if (byKey) this.move(1);
  }

  #place(mark) {
    const menu = this.#element;
    const frame = menu.offsetParent.getBoundingClientRect();
    const words = [...mark.getClientRects()].at(-1);
    const left = Math.min(words.left - frame.left - 14, frame.width - menu.offsetWidth);
    menu.style.left = `${Math.max(0, left)}px`;
    menu.style.top = `${words.bottom - frame.top + 8}px`;
    menu.scrollIntoView({ block: "nearest" });
  }
}
