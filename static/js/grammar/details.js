// What is known about the phrase that was chosen in the chart.

import { lineButton } from "./editor.js";
import { element } from "./elements.js";

export function details(box, trace) {
  const phrases = new Map(trace.steps.flatMap((step) => step.phrases).map((p) => [p.id, p]));
  const wordsOf = ({ start, end }) => trace.steps.slice(start, end).map((s) => s.word).join(" ");
  const named = (id) => `${phrases.get(id).category} “${wordsOf(phrases.get(id))}”`;
  const translations = box.chain.flatMap((phrase) => phrase.translations.map(({ text }) => text));
  const rows = {
    Words: [wordsOf(box)],
    "Made of": box.ways.filter((way) => way.length).map((way) => way.map(named).join(" + ")),
    Features: box.chain.filter((p) => p.features).map((p) => element("code", "", p.category + p.features)),
    Translations: [...new Set(translations)].filter(Boolean),
    "Rules that wait": waitingRules(box, trace),
  };
  return Object.entries(rows)
    .filter(([, values]) => values.length)
    .flatMap(([name, values]) => [
      element("div", "", name),
      element("div", "", ...values.map((value) => element("div", "", value))),
    ]);
}

function waitingRules(box, trace) {
  const ids = new Set(box.chain.map((phrase) => phrase.id));
  const edges = trace.steps[box.end - 1].open.filter((edge) => ids.has(edge.phrase));
  return edges.map(({ line, rule }) => lineButton(line, rule.split("\n")[0]));
}
