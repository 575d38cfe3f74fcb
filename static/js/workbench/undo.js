// What can be undone in each segment. It outlasts the editor, so a confirmed segment keeps it.

const MOST_SEGMENTS = 500;
const histories = new Map();

/** The earlier and the undone states of a target, each a `{ text, selection }`. */
export function historyOf(id) {
  const history = histories.get(id) ?? { earlier: [], undone: [] };
  histories.delete(id);
  histories.set(id, history);
  if (histories.size > MOST_SEGMENTS) histories.delete(histories.keys().next().value);
  return history;
}
