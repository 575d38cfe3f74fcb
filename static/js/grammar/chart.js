// The drawing of a chart. All of it is laid out at once, so nothing moves as words are read.

import { element } from "./elements.js";
import { layOut } from "./layout.js";

const SVG = "http://www.w3.org/2000/svg";
const STAGGER_MS = 70;
const GAP = 5;

export class Chart {
  #boxes = [];
  #links = [];
  #words = [];
  #chosen = null;

  constructor(grid, onChoose) {
    this.grid = grid;
    this.canvas = grid.querySelector("svg");
    this.lines = this.canvas.querySelector("g");
    this.onChoose = onChoose;
    new ResizeObserver(() => this.#route()).observe(grid);
  }

  draw(trace, showsDeadEnds, language) {
    this.trace = trace;
    this.#words = trace.steps.map(wordElement);
    this.#boxes = layOut(trace, showsDeadEnds);
    for (const box of this.#boxes) this.#add(box, language);
    this.#links = this.#boxes.flatMap((box) => box.parts.map((part) => link(part, box)));
    this.lines.replaceChildren(...this.#links.map(({ path }) => path));
    this.grid.replaceChildren(this.canvas, ...this.#words, ...this.#boxes.map((box) => box.node));
    this.#route();
    this.#choose(null);
  }

  // Shows the chart as it stood after so many words.
  show(read) {
    const open = new Set(this.trace.steps[read - 1].open.map((edge) => edge.phrase));
    this.#words.forEach((word, at) => {
      word.classList.toggle("unread", at >= read);
      word.classList.toggle("newest", at === read - 1 && read < this.#words.length);
    });
    let fresh = 0;
    for (const { node, end, chain } of this.#boxes) {
      node.style.transitionDelay = `${end === read ? Math.min(fresh++, 6) * STAGGER_MS : 0}ms`;
      node.classList.toggle("unread", end > read);
      node.classList.toggle("open", chain.some(({ id }) => open.has(id)));
    }
    for (const { path, box } of this.#links) path.classList.toggle("unread", box.end > read);
    if (this.#chosen?.end > read) this.#choose(null);
  }

  #add(box, language) {
    box.node = boxElement(box, language);
    box.node.addEventListener("click", () => this.#choose(box === this.#chosen ? null : box));
    box.node.addEventListener("pointerenter", () => this.#light(box));
    box.node.addEventListener("pointerleave", () => this.#light(this.#chosen));
  }

  #choose(chosen) {
    this.#chosen = chosen;
    for (const box of this.#boxes) box.node.setAttribute("aria-pressed", box === chosen);
    this.#light(chosen);
    this.onChoose(chosen);
  }

  // The whole tree of a phrase, which tells one reading from another.
  #light(top) {
    const lit = new Set(top ? [top] : []);
    for (const box of lit) box.parts.forEach((part) => lit.add(part));
    for (const box of this.#boxes) box.node.classList.toggle("lit", lit.has(box));
    for (const { path, box } of this.#links) path.classList.toggle("lit", lit.has(box));
  }

  // A part's line drops straight to its phrase, and stops short of any other box on its way.
  #route() {
    for (const { path, part, box } of this.#links) {
      const x = this.#lane(part);
      const crossed = this.#boxes
        .filter(({ row }) => part.row < row && row < box.row)
        .toSorted((a, b) => a.row - b.row)
        .map(({ node }) => node)
        .filter((node) => node.offsetLeft <= x && x <= node.offsetLeft + node.offsetWidth);
      const gaps = crossed.map((node) => `V${node.offsetTop - GAP}M${x} ${bottom(node) + GAP}`);
      path.setAttribute("d", `M${x} ${bottom(part.node)}${gaps.join("")}V${box.node.offsetTop}`);
    }
  }

  // Boxes over the same words have their lines side by side.
  #lane(part) {
    const alike = this.#boxes.filter(({ start, end }) => start === part.start && end === part.end);
    const { offsetLeft, offsetWidth } = part.node;
    return offsetLeft + (offsetWidth * (alike.indexOf(part) + 1)) / (alike.length + 1);
  }
}

const bottom = (node) => node.offsetTop + node.offsetHeight;

function wordElement({ word, known }, at) {
  const node = element("div", "word unread", word, known ? "" : element("small", "", "unknown"));
  node.style.gridArea = `1 / ${at + 1}`;
  return node;
}

function boxElement(box, language) {
  const categories = box.chain.map((phrase) => phrase.category);
  const last = element("b", "", categories.pop());
  const ways = box.ways.length > 1 ? element("em", "", ` ${box.ways.length} ways`) : "";
  const label = element("small", "", categories.map((each) => `${each} › `).join(""), last, ways);
  const translated = box.chain.findLast((phrase) => phrase.translations.length);
  const text = element("bdi", "", translated?.translations[0].text || "–");
  text.lang = language;
  const node = element("button", "phrase unread", label, text);
  node.type = "button";
  node.classList.toggle("packed", box.ways.length > 1);
  node.classList.toggle("dead", box.isDead);
  node.classList.toggle("whole", box.isWhole);
  node.style.gridArea = `${box.row + 1} / ${box.start + 1} / auto / ${box.end + 1}`;
  return node;
}

function link(part, box) {
  const path = document.createElementNS(SVG, "path");
  path.classList.add("unread");
  path.classList.toggle("packed", box.ways.length > 1);
  path.classList.toggle("dead", box.isDead);
  return { path, part, box };
}
