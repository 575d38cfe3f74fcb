// Comparing and merging coded texts, word by word.

const PIECE = /<\/?g\d+>|<x\d+\/>|&amp;|&lt;|(?:(?=[\0-\u0dff\u1e00-\u1fff\uac00-\ud7af])[\p{L}\p{M}\p{N}])+|./gsu;
const MOST_CELLS = 1_000_000;

/** The edits that turn one text into the other, in order: `text` replaces `start` to `end`. */
export function edits(old, fresh) {
  const [ours, theirs] = [old, fresh].map((text) => text.match(PIECE) ?? []);
  const found = [];
  let [row, column, offset] = [0, 0, 0];
  for (const [i, j] of [...matches(ours, theirs), [ours.length, theirs.length]]) {
    const end = offset + ours.slice(row, i).join("").length;
    if (i > row || j > column) found.push({ start: offset, end, text: theirs.slice(column, j).join("") });
    [row, column, offset] = [i + 1, j + 1, end + (ours[i]?.length ?? 0)];
  }
  return found;
}

/** Our text, with those of their edits that do not touch ours. Both go back to `base`. */
export function merge(base, ours, theirs) {
  const own = edits(base, ours);
  const touches = (edit) => own.some(({ start, end }) => start < edit.end && edit.start < end);
  const taken = edits(base, theirs).filter((edit) => !touches(edit));
  const all = [...taken, ...own].sort((a, b) => a.start - b.start || a.end - b.end);
  return all.reduceRight((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), base);
}

/** Where an offset lies once the edits are made. One inside an edit goes to its end. */
export function moved(offset, made) {
  let growth = 0;
  for (const { start, end, text } of made) {
    if (offset <= start) break;
    if (offset < end) return start + growth + text.length;
    growth += text.length - (end - start);
  }
  return offset + growth;
}

/** The same for a span, or null if an edit reaches into it. */
export function movedSpan([start, end], made) {
  if (made.some((edit) => edit.start < end && start < edit.end)) return null;
  const shift = moved(end, made) - end;
  return [start + shift, end + shift];
}

/** The places [i, j] of a longest common subsequence. A vast middle is left unmatched. */
function matches(ours, theirs) {
  const shorter = Math.min(ours.length, theirs.length);
  let [head, tail] = [0, 0];
  while (head < shorter && ours[head] === theirs[head]) head += 1;
  while (head + tail < shorter && ours.at(-1 - tail) === theirs.at(-1 - tail)) tail += 1;
  const [a, b] = [ours, theirs].map((pieces) => pieces.slice(head, pieces.length - tail));
  const run = (length, i, j) => Array.from({ length }, (_, n) => [i + n, j + n]);
  const middle = a.length * b.length > MOST_CELLS ? [] : commonPlaces(a, b);
  return [
    ...run(head, 0, 0),
    ...middle.map(([i, j]) => [i + head, j + head]),
    ...run(tail, ours.length - tail, theirs.length - tail),
  ];
}

function commonPlaces(a, b) {
  const longest = Array.from({ length: a.length + 1 }, () => new Uint32Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i -= 1) {
    for (let j = b.length - 1; j >= 0; j -= 1) {
      const together = a[i] === b[j] ? longest[i + 1][j + 1] + a[i].length : 0;
      longest[i][j] = Math.max(together, longest[i + 1][j], longest[i][j + 1]);
    }
  }
  const places = [];
  for (let [i, j] = [0, 0]; i < a.length && j < b.length; ) {
    if (a[i] === b[j]) places.push([i++, j++]);
    else if (longest[i + 1][j] >= longest[i][j + 1]) i += 1;
    else j += 1;
  }
  return places;
}
