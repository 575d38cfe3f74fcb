// The words that a draft is least sure of. They are tinted in the open segment until they are changed.

import { fromServer, rangeIn, read } from "./coded.js";
import { edits, movedSpan } from "./diff.js";
import { highlight } from "./highlights.js";

export class Doubts {
  #draft = "";
  #spans = [];

  constructor(field) {
    this.field = field;
  }

  /** Only a draft's row names them, so those of the draft stay while it is being edited. */
  take(row) {
    if (row.dataset.state !== "edited") {
      this.#draft = read(row.querySelector(".text"));
      const spans = JSON.parse(row.dataset.doubts || "[]");
      this.#spans = spans.map((span) => span.map((offset) => fromServer(this.#draft, offset)));
    }
    this.show();
  }

  /** Of those that still stand, in the text as it is now. */
  get spans() {
    const made = this.#spans.length ? edits(this.#draft, this.field.text) : [];
    return this.#spans.map((span) => movedSpan(span, made)).filter(Boolean);
  }

  show() {
    if (this.field.row.matches(".open")) highlight("doubted", this.spans.map((span) => rangeIn(this.field.element, ...span)));
  }
}
