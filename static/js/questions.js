// Answering from the keyboard. The keys go to the question that has the focus.

const questions = [...document.querySelectorAll(".question")];
const STEPS = { arrowdown: 1, arrowup: -1 };

function nextScope(question) {
  const { scope } = question.elements;
  scope.selectedIndex = (scope.selectedIndex + 1) % scope.length;
}

function actionFor(key, question) {
  if (key === "u") return () => document.querySelector("#given button")?.click();
  if (!question) return null;
  if (key === "s") return () => nextScope(question);
  if (/^[\dnv]$/.test(key)) return () => question.querySelector(`[data-key="${key}"]`)?.click();
  if (Object.hasOwn(STEPS, key)) return () => questions[questions.indexOf(question) + STEPS[key]]?.focus();
  return null;
}

document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  // A held key must not answer the next question too, and arrows still work a drop-down.
  if (key.startsWith("arrow") ? event.target.matches("select") : event.repeat) return;
  const action = actionFor(key, event.target.closest(".question"));
  if (action) {
    event.preventDefault();
    action();
  }
});

questions[0]?.focus({ preventScroll: true });
