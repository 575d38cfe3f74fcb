// Text that the server does not have yet, kept in the browser so that it outlives the page.

const USER = document.getElementById("rows").dataset.user;
const PREFIX = `manyways-unsaved-1:${USER}:`;
const COMMENT = `manyways-comment-1:${USER}:`;
const comments = new Map(); // in case the browser stores nothing

/** False once the browser has refused to store something. */
export let isReliable = true;

function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    isReliable = false;
  }
}

export function keep({ dataset: { id, url, position, workbench } }, entry) {
  const kept = JSON.stringify({ id, url, position, page: workbench ?? location.pathname, ...entry });
  withStorage((storage) => storage.setItem(PREFIX + id, kept));
}

export function forget(id) {
  withStorage((storage) => storage.removeItem(PREFIX + id));
}

export function all() {
  const own = (storage) => Object.entries(storage).filter(([key]) => key.startsWith(PREFIX));
  return withStorage((storage) => own(storage).map(([, entry]) => JSON.parse(entry))) ?? [];
}

/** A half-written comment on a target. Without one, the last is forgotten. */
export function keepComment(id, unsent) {
  comments.set(id, unsent || null);
  withStorage((storage) => (unsent ? storage.setItem(COMMENT + id, JSON.stringify(unsent)) : storage.removeItem(COMMENT + id)));
}

export function comment(id) {
  return comments.has(id) ? comments.get(id) : withStorage((storage) => JSON.parse(storage.getItem(COMMENT + id)));
}
