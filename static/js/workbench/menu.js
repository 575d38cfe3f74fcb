// Other wordings for a marked span, or for any word or phrase. The cursor stays in the text, so
// typing simply goes on. The chart answers first, and slower sources join below it.

import { fromServer, offsetOf, rangeIn, toServer } from "./coded.js";
import { highlight } from "./highlights.js";
import { hasModel, parse } from "./server.js";

const MOST_JOINING = 5; // from each

export class Menu {
  #element = null;
  #span = null;
  #text = "";
  #turn = 0;

  constructor(editor) {
    this.editor = editor;
    this.field = editor.field;
  }

  get isOpen() {
    return this.#element?.hidden === false;
  }

  /**
   * Opens at the next (1) or previous (-1) mark or doubtful word, going round; without any, at the
   * cursor. The words are selected, so that typing replaces them where no option will do.
   */
  async step(direction) {
    if (!(await this.#saved())) return;
    const [[from, to], marks] = [this.field.selection, this.#marks()];
    const isUnmarked = ([start, end]) => !marks.some((mark) => mark[0] < end && start < mark[1]);
    const stops = [...marks, ...this.editor.doubts.spans.filter(isUnmarked)].sort((a, b) => a[0] - b[0]);
    const ahead = stops.find(([, end]) => end > to) ?? stops[0];
    const behind = stops.findLast(([start]) => start < from) ?? stops.at(-1);
    const stop = (direction > 0 ? ahead : behind) ?? [from, to];
    this.field.focus(...stop);
    this.editor.tools.say("");
    await this.#show(stop, true);
  }

  /** Opens at the selection, or at the word or the mark that holds the cursor. */
  async openAt(selection, byKey = false) {
    if (!(await this.#saved())) return;
    const [start, end] = selection;
    const mark = start === end && this.#marks().find(([from, to]) => from <= start && end <= to);
    await this.#show(mark || selection, byKey);
  }

  close() {
    this.#turn += 1;
    if (this.#element) highlight("offered", []);
    this.#element?.remove();
    this.#element = this.#span = null;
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
    this.#highlight(this.#spanOf(next));
  }

  pick(option = this.#element.querySelector(".option.active")) {
    this.close();
    if (!option) return;
    const { start, end, fitted, origin } = option.dataset;
    const request = { text: this.#text, start, end, origin };
    request.option = decodeURIComponent(option.dataset.option);
    this.editor.pick(request, decodeURIComponent(fitted), this.#spanOf(option));
  }

  /** Options are for the server's text. False if it lacks ours, or if the revisor has moved on. */
  async #saved() {
    this.close();
    const turn = this.#turn;
    return (await this.editor.save()) && turn === this.#turn;
  }

  #marks() {
    const at = (mark, offset) => offsetOf(this.field.element, mark, offset);
    const marks = [...this.field.element.querySelectorAll(".choice")];
    return marks.map((mark) => [at(mark, 0), at(mark, mark.childNodes.length)]);
  }

  #spanOf({ dataset }) {
    return [dataset.start, dataset.end].map((offset) => fromServer(this.#text, offset));
  }

  #result(option) {
    const [start, end] = this.#spanOf(option);
    return this.#text.slice(0, start) + decodeURIComponent(option.dataset.fitted) + this.#text.slice(end);
  }

  #highlight(span) {
    highlight("offered", [rangeIn(this.field.element, ...span)]);
  }

  async #show(span, byKey) {
    const [turn, text] = [++this.#turn, this.field.text];
    const ask = (source, [start, end]) => this.editor.post(source, { text, start, end });
    const answer = await ask("options", span.map((offset) => toServer(text, offset))).catch((error) => {
      if (byKey) this.editor.tools.say(error.message, true);
    });
    if (!answer || turn !== this.#turn) return;
    this.#text = text;
    this.#span = answer.span.map((offset) => fromServer(text, offset));
    this.#element = Object.assign(parse(answer.menu), { hidden: true });
    this.#element.addEventListener("mouseover", ({ target }) => {
      if (target.closest(".option")) this.#highlight(this.#spanOf(target.closest(".option")));
    });
    this.field.element.after(this.#element);
    this.#reveal(byKey);
    const slower = ["options/lexicon", ...(hasModel() ? ["options/model"] : [])];
    const joining = slower.map(async (source) => {
      // These are extras: the menu stands without them.
      const more = await ask(source, answer.span).catch(() => null);
      if (more && turn === this.#turn) this.#join(more.entries.map(parse), byKey);
    });
    await Promise.all(joining);
    if (turn !== this.#turn || this.isOpen) return;
    this.close();
    if (byKey) this.editor.tools.say("There is no other wording for this.");
  }

  /** At the end, so that nothing moves under the mouse. */
  #join(options, byKey) {
    const listed = new Set([...this.#element.querySelectorAll(".option")].map((each) => this.#result(each)));
    const fresh = options.filter((option) => !listed.has(this.#result(option)));
    this.#element.querySelector(".later").append(...fresh.slice(0, MOST_JOINING));
    this.#reveal(byKey);
  }

  /** Once there is something to show. */
  #reveal(byKey) {
    const menu = this.#element;
    if (!menu.hidden || !menu.querySelector(".option")) return;
    menu.hidden = false;
    this.editor.completion.clear();
    this.field.element.setAttribute("aria-controls", menu.id);
    this.#highlight(this.#span);
    const frame = menu.offsetParent.getBoundingClientRect();
    const words = [...rangeIn(this.field.element, ...this.#span).getClientRects()].at(-1) ?? frame;
    const wanted = this.field.element.dir === "rtl" ? words.right + 14 - menu.offsetWidth : words.left - 14;
    menu.style.left = `${Math.max(0, Math.min(wanted - frame.left, frame.width - menu.offsetWidth))}px`;
    menu.style.top = `${words.bottom - frame.top + 6}px`;
    menu.scrollIntoView({ block: "nearest" });
    if (byKey) this.move(1);
  }
}
