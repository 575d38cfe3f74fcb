// The grammar's text, with line numbers and its problems by line.

import { element } from "./elements.js";

export class Editor {
  constructor(form) {
    this.text = form.elements.text;
    this.gutter = form.querySelector(".gutter");
    this.list = form.querySelector(".problems");
    this.text.addEventListener("input", () => this.#number());
    this.text.addEventListener("scroll", () => (this.gutter.scrollTop = this.text.scrollTop));
    this.#number();
  }

  showProblems(problems) {
    const lines = new Set(problems.map((problem) => problem.line));
    [...this.gutter.children].forEach((row, at) => row.classList.toggle("wrong", lines.has(at + 1)));
    const items = problems.map(({ line, message }) =>
      element("li", "", lineButton(line, `Line ${line}`), `: ${message}`),
    );
    this.list.replaceChildren(...(items.length ? items : [element("li", "fine", "No problems.")]));
  }

  goTo(line) {
    const lines = this.text.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
    this.text.focus();
    this.text.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
    this.text.scrollTo(0, (line - 4) * this.gutter.firstChild.offsetHeight);
  }

  #number() {
    const count = this.text.value.split("\n").length;
    for (let n = this.gutter.childElementCount; n > count; n--) this.gutter.lastChild.remove();
    for (let n = this.gutter.childElementCount; n < count; n++) {
      this.gutter.append(element("div", "", n + 1));
    }
    this.gutter.scrollTop = this.text.scrollTop;
  }
}

export function lineButton(line, label) {
  const button = element("button", "link", label);
  button.type = "button";
  button.dataset.line = line;
  return button;
}
