// A few words at the foot of the page.

const LASTS = 5000;
const element = document.getElementById("toast");
let timer;

element.addEventListener("click", () => element.replaceChildren());

export function toast(content, { stays = false } = {}) {
  clearTimeout(timer);
  element.replaceChildren(...[content].flat());
  if (!stays) timer = setTimeout(() => element.replaceChildren(), LASTS);
}
