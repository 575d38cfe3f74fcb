// The time and the typing that go into a segment, for the project's reports.

// A longer pause is a break, and counts as this much.
const LONGEST_PAUSE = 60_000;

export class Effort {
  #milliseconds = 0;
  #typed = 0;
  #activeAt = null;

  attach(element, signal) {
    const on = (type, handler) => element.addEventListener(type, handler, { signal });
    on("keydown", () => this.#tick());
    on("pointerdown", () => this.#tick());
    on("beforeinput", ({ inputType, data }) => inputType === "insertText" && this.#count(data));
    on("compositionend", ({ data }) => this.#count(data));
    this.#activeAt = Date.now();
    signal.addEventListener("abort", () => {
      this.#tick();
      this.#activeAt = null;
    });
  }

  /** Hands what has been counted to a request, and keeps it if the request fails. */
  async send(request) {
    this.#tick();
    const [milliseconds, typed] = [this.#milliseconds, this.#typed];
    const answer = await request({ seconds: Math.min(milliseconds / 1000, 86_400), typed });
    this.#milliseconds -= milliseconds;
    this.#typed -= typed;
    return answer;
  }

  #count(text) {
    this.#typed += [...(text ?? "")].length;
  }

  #tick() {
    if (this.#activeAt === null) return;
    this.#milliseconds += Math.min(Math.max(0, Date.now() - this.#activeAt), LONGEST_PAUSE);
    this.#activeAt = Date.now();
  }
}
