// Text that the server does not have yet, kept in the browser so that it outlives the page.

const PREFIX = `manyways-unsaved-1:${document.getElementById("rows").dataset.user}:`;

/** False once the browser has refused to store something. */
export let isReliable = true;

function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    isReliable = false;
  }
}

export function keep({ dataset: { id, url, position } }, entry) {
  const kept = JSON.stringify({ id, url, position, page: location.pathname, ...entry });
  withStorage((storage) => storage.setItem(PREFIX + id, kept));
}

export function forget(id) {
  withStorage((storage) => storage.removeItem(PREFIX + id));
}

export function all() {
  const own = (storage) => Object.entries(storage).filter(([key]) => key.startsWith(PREFIX));
  return withStorage((storage) => own(storage).map(([, entry]) => JSON.parse(entry))) ?? [];
}
