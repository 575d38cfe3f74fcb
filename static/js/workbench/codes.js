// Putting the source's codes into a translation.

const chipsOf = (row) => [...row.querySelectorAll(".source .chip")].map((chip) => chip.dataset);
const closing = (tag) => tag.replace("<", "</");
const isOpening = (tag) => tag.startsWith("<g");

/** The first code that the text lacks. With a selection, the first pair goes round it. */
export function insertNextCode({ field, row }) {
  const missing = chipsOf(row).filter(({ tag }) => !field.text.includes(tag));
  const [start, end] = field.selection;
  const chip = (start < end && missing.find(({ tag }) => isOpening(tag))) || missing[0];
  if (chip) insertCode(field, chip.tag);
}

/** A code never takes the place of selected words: a pair wraps them, and any other follows. */
export function insertCode(field, tag) {
  const [start, end] = field.selection;
  if (start < end && tag.includes("g")) wrap(field, tag.replace("/", ""));
  else field.replace(tag, end, end);
}

/** As in a word processor, but with the source's own pair of codes. False if it has none. */
export function applyStyle({ field, row }, style) {
  const pairs = chipsOf(row).filter((chip) => isOpening(chip.tag));
  const tags = pairs.filter((chip) => chip.style?.split(" ").includes(style)).map(({ tag }) => tag);
  const [text, [start, end]] = [field.text, field.selection];
  const unclosed = tags.find((tag) => text.includes(tag) && !text.includes(closing(tag)));
  const around = tags.find((tag) => {
    const [from, to] = [text.indexOf(tag), text.indexOf(closing(tag))];
    return from >= 0 && from <= start && end <= to + (start < end ? closing(tag).length : 0);
  });
  const free = tags.find((tag) => !text.includes(tag));
  if (unclosed && start === end) field.replace(closing(unclosed));
  else if (around && start < end) unwrap(field, around);
  else if (around) field.focus(text.indexOf(closing(around)) + closing(around).length);
  else if (tags.length && start < end) wrap(field, free ?? nearest(tags, text, start));
  else if (free) field.replace(free);
  return tags.length > 0;
}

function nearest(tags, text, offset) {
  const distance = (tag) => Math.abs(text.indexOf(tag) - offset);
  return tags.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** The text before, in and after the selection, without a pair of codes. */
function without(field, tag) {
  const [text, [start, end]] = [field.text, field.selection];
  const parts = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  return parts.map((part) => part.replaceAll(tag, "").replaceAll(closing(tag), ""));
}

/** Moves the pair if it stands elsewhere. Spaces that a double click took along stay outside. */
function wrap(field, tag) {
  const [before, selected, after] = without(field, tag);
  const [, leading, words, trailing] = selected.match(/^(\s*)(.*?)(\s*)$/s);
  const upToCursor = before + leading + tag + words + closing(tag);
  field.replace(upToCursor + trailing + after, 0, field.text.length);
  field.focus(upToCursor.length);
}

function unwrap(field, tag) {
  const [before, selected, after] = without(field, tag);
  field.replace(before + selected + after, 0, field.text.length);
  field.focus(before.length, before.length + selected.length);
}
