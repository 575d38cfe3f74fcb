// From a trace to boxes in rows. Each box lies under the words that it spans, and below its parts.

export function layOut(trace, showsDeadEnds) {
  const phrases = trace.steps.flatMap((step) => step.phrases);
  const used = new Set(trace.sentences.length ? trace.used : longestPieces(phrases));
  const boxOf = new Map();
  const boxes = [];
  for (const phrase of phrases.filter(({ id }) => showsDeadEnds || used.has(id))) {
    let box = renamed(phrase, boxOf, used);
    if (!box) {
      const { start, end, parts } = phrase;
      box = { start, end, ways: parts, isDead: !used.has(phrase.id), chain: [] };
      boxes.push(box);
    }
    box.chain.push(phrase);
    box.isWhole ||= trace.sentences.includes(phrase.id);
    boxOf.set(phrase.id, box);
  }
  for (const box of boxes) box.parts = [...new Set(box.ways.flat().map((id) => boxOf.get(id)))];
  assignRows(boxes, trace.steps.length);
  return boxes;
}

// A phrase that only gives another a new category, as in N, Nom, NP, shares that one's box.
function renamed(phrase, boxOf, used) {
  if (phrase.parts.length !== 1 || phrase.parts[0].length !== 1) return null;
  const box = boxOf.get(phrase.parts[0][0]);
  const isSame = box.start === phrase.start && box.end === phrase.end;
  const goesOn = box.chain.at(-1).id === phrase.parts[0][0];
  return isSame && goesOn && box.isDead !== used.has(phrase.id) ? box : null;
}

function assignRows(boxes, words) {
  const depth = new Array(words).fill(0);
  for (const box of boxes.toSorted((a, b) => a.end - a.start - (b.end - b.start))) {
    box.row = 1 + Math.max(...depth.slice(box.start, box.end));
    depth.fill(box.row, box.start, box.end);
  }
}

// Where no sentence is found: the longest phrases that do not overlap, with all their parts.
function longestPieces(phrases) {
  const byId = new Map(phrases.map((phrase) => [phrase.id, phrase]));
  const pieces = [];
  for (const phrase of phrases.toSorted((a, b) => b.end - b.start - (a.end - a.start))) {
    if (pieces.every((piece) => piece.end <= phrase.start || phrase.end <= piece.start)) {
      pieces.push(phrase);
    }
  }
  const ids = new Set(pieces.map((piece) => piece.id));
  for (const id of ids) byId.get(id).parts.flat().forEach((part) => ids.add(part));
  return ids;
}
