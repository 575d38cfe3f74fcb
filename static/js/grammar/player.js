// Reads a traced sentence into the chart, a word at a time.

import { Chart } from "./chart.js";
import { details } from "./details.js";
import { element } from "./elements.js";

const WORD_MS = 750;
const find = (id) => document.getElementById(id);

export class Player {
  #timer = null;

  constructor() {
    this.slider = find("step");
    this.chart = new Chart(find("chart"), (box) => this.#describe(box));
    this.slider.addEventListener("input", () => this.#rest(this.slider.valueAsNumber));
    find("play").addEventListener("click", () => this.#toggle());
    find("dead-ends").addEventListener("change", () => {
      this.#draw();
      this.#show(this.slider.valueAsNumber);
    });
  }

  load(trace) {
    this.trace = trace;
    this.slider.max = trace.steps.length;
    find("drawing").hidden = false;
    this.#draw();
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) this.#rest(trace.steps.length);
    else this.#play(1);
  }

  #draw() {
    this.chart.draw(this.trace, find("dead-ends").checked, find("drawing").dataset.language);
  }

  #toggle() {
    const read = this.slider.valueAsNumber;
    if (this.#timer) this.#rest(read);
    else this.#play((read % this.trace.steps.length) + 1);
  }

  #play(read) {
    this.#rest(read);
    if (read < this.trace.steps.length) {
      find("play").textContent = "Pause";
      this.#timer = setTimeout(() => this.#play(read + 1), WORD_MS);
    }
  }

  #rest(read) {
    clearTimeout(this.#timer);
    this.#timer = null;
    find("play").textContent = "Play";
    this.#show(read);
  }

  #show(read) {
    const { steps } = this.trace;
    this.slider.value = read;
    this.slider.setAttribute("aria-valuetext", `${read}: ${steps[read - 1].word}`);
    this.chart.show(read);
    find("outcome").textContent = read < steps.length ? "So far:" : outcome(this.trace);
    const texts = read < steps.length ? [steps[read - 1].best] : this.trace.readings;
    find("best").replaceChildren(...texts.map((text) => element("div", "", text)));
  }

  #describe(box) {
    find("phrase").hidden = !box;
    if (box) find("phrase").replaceChildren(...details(box, this.trace));
  }
}

function outcome({ finished, sentences }) {
  if (!finished) return "Time ran out. The best by then:";
  return sentences.length ? "The whole sentence, the likeliest reading first:" : "No rule covers the whole sentence. Its pieces:";
}
