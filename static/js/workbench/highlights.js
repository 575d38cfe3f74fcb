// Colouring stretches of text without touching the page, so that typing is not disturbed.

/** `name` is that of a `::highlight()` rule. A browser that lacks them shows nothing. */
export function highlight(name, ranges) {
  CSS.highlights?.set(name, new Highlight(...ranges));
}
