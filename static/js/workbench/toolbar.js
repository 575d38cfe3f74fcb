// The filters, the languages and the level of help.

const A_YEAR = 365 * 24 * 3600;
const filters = document.getElementById("filters");
const levels = [...document.querySelectorAll("#level input")];

export function watchToolbar() {
  const { q, show } = filters.elements;
  filters.addEventListener("submit", (event) => {
    const position = q.value.trim().match(/^#(\d+)$/)?.[1];
    if (!position) return;
    event.preventDefault();
    location.search = `at=${position}`;
  });
  // Arrow keys change a closed list at every step; they wait for Enter.
  let isStepping = false;
  show.addEventListener("keydown", ({ key }) => {
    isStepping = key !== "Enter";
    if (key === "Enter") filters.requestSubmit();
  });
  show.addEventListener("keyup", () => (isStepping = false));
  show.addEventListener("change", () => isStepping || filters.requestSubmit());
  for (const level of levels) level.addEventListener("change", () => setLevel(level));
}

export function find() {
  filters.elements.q.focus();
  filters.elements.q.select();
}

export const filter = () => filters.elements.show.focus();

export function nextLevel() {
  setLevel(levels[(levels.findIndex((level) => level.checked) + 1) % levels.length]);
}

export function nextLanguage(direction) {
  const tabs = [...document.querySelectorAll("#languages a")];
  tabs.at((tabs.findIndex((tab) => tab.ariaCurrent) + direction) % tabs.length).click();
}

function setLevel({ value }) {
  document.cookie = `level=${value}; path=/; max-age=${A_YEAR}; samesite=lax`;
  location.reload();
}
