// Dialogs about the open segment, and the habits that all dialogs share.

import { CODE, escape, read, unescape } from "./coded.js";
import { backToText, openEditor, openRow } from "./desk.js";
import { selectedIn } from "./selected.js";
import { toast } from "./toast.js";

/** Opens a dialog. `submit` gets its values; the dialog stays open if that fails or says so. */
export function ask(id, submit, values = {}) {
  const dialog = document.getElementById(id);
  const form = dialog.querySelector("form");
  const button = form.querySelector(".primary");
  form.reset();
  for (const [name, value] of Object.entries(values)) form.elements[name].value = value;
  showError(form, null);
  button.dataset.label ??= button.textContent;
  button.textContent = button.dataset.label;
  let consent = {};
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (button.ariaDisabled) return;
    button.ariaDisabled = true;
    showError(form, null);
    try {
      if ((await submit({ ...valuesOf(form), ...consent })) !== "stay") dialog.close();
    } catch (error) {
      showError(form, error);
      if (error.needsConsent) {
        consent = { agreed_to: error.message };
        button.textContent = `${button.dataset.label} all the same`;
      }
    }
    button.ariaDisabled = null;
  };
  form.querySelector("[data-closes]").onclick = () => dialog.close();
  dialog.onclose = backToText;
  dialog.showModal();
  return form;
}

export const valuesOf = (form) => Object.fromEntries(new FormData(form));

export function showError(form, error) {
  const notice = form.querySelector(".notice.error");
  notice.textContent = error?.message ?? "";
  notice.hidden = !error;
}

export function addTerm(afterwards) {
  const editor = openEditor();
  const selected = { source: selectedIn("source"), target: selectedIn("text") };
  const submit = async (values) => {
    await editor.post("term", values);
    toast(`“${values.source}” is in the termbase.`);
    afterwards();
  };
  const form = ask("add-term", submit, selected);
  if (selected.source) form.elements.target.focus();
}

export function sendBack() {
  const editor = openEditor();
  const { version } = editor.row.dataset;
  ask("send-back", (values) => editor.annotate("send-back", { ...values, version }));
}

export function merge() {
  ask("merge", (values) => reshape("merge", values));
}

export function split() {
  const gaps = document.querySelector("#split .gaps");
  gaps.replaceChildren(...withGaps(openRow.querySelector(".source")));
  if (!gaps.querySelector("input")) return toast("This segment is too short to split.");
  ask("split", (values) => reshape("split", values));
  const likeliest = gaps.querySelector("[data-after-mark]") ?? gaps.querySelector("input");
  likeliest.checked = true;
  likeliest.focus();
}

async function reshape(action, values) {
  const editor = openEditor();
  if (!(await editor.save())) throw new Error("This segment's text must be saved first.");
  await editor.post(action, values);
  location.reload();
}

/** The source with a radio button before each word but the first. Its value is an offset. */
function* withGaps(source) {
  const words = new Intl.Segmenter(undefined, { granularity: "word" });
  const chips = [...source.querySelectorAll(".chip")];
  let before = "";
  for (const [index, part] of read(source).split(CODE).entries()) {
    const chip = index % 2 && chips.find((each) => each.dataset.tag === part);
    for (const { segment, isWordLike } of chip ? [{ segment: part }] : words.segment(unescape(part))) {
      const beginsWord = /\s$/.test(before) ? segment.trim() : isWordLike && /[^\0-\u0dff’]$/.test(before);
      if (beginsWord && before.trim()) yield gap(before, chip ? "a code" : segment);
      yield chip ? chip.cloneNode(true) : segment;
      before += chip ? part : escape(segment);
    }
  }
}

function gap(before, word) {
  const value = [...before].length;
  const radio = Object.assign(document.createElement("input"), { type: "radio", name: "number", value });
  radio.ariaLabel = `Before ${word}`;
  radio.toggleAttribute("data-after-mark", /[.!?:;。]\s*$/.test(before));
  return radio;
}
