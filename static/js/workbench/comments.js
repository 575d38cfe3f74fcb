// Writing a comment, with the names that can be mentioned offered after "@".

import { backToText, openRow } from "./desk.js";
import { refreshPanel, showTab } from "./panel.js";
import { post } from "./server.js";
import { toast } from "./toast.js";
import * as unsaved from "./unsaved.js";

const MENTION = /(?<![\w@])@([^\s@]*)$/;
const MOST_OFFERED = 6;
const form = document.getElementById("comment");
const box = form.elements.text;
const forAll = form.elements.all_languages;
const names = [...form.querySelectorAll(".mentions button")];
let about = null; // the row that the text in the form belongs to

export function watchComments() {
  document.addEventListener("opened", ({ target }) => showUnsent(target));
  form.addEventListener("input", keepUnsent);
  box.addEventListener("input", offerNames);
  box.addEventListener("keydown", (event) => {
    const first = names.find((name) => !name.hidden);
    if (event.key === "Tab" && !event.shiftKey && first) mention(first.value);
    else if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
    else return;
    event.preventDefault();
  });
  for (const name of names) name.addEventListener("click", () => mention(name.value));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send().catch((error) => toast(error.message));
  });
}

export function showComments() {
  showTab("comments");
  form.hidden = !openRow;
  box.focus();
}

export async function resolve({ dataset }) {
  const sent = { number: dataset.number, resolved: "resolved" in dataset };
  await post(`${openRow.dataset.url}resolve/`, sent);
  await refreshPanel();
}

function keepUnsent() {
  if (about) unsaved.keepComment(about.dataset.id, box.value && { text: box.value, forAll: forAll.checked });
}

function showUnsent(row) {
  const unsent = unsaved.comment(row.dataset.id);
  [about, box.value, forAll.checked] = [row, unsent?.text ?? "", unsent?.forAll ?? false];
  offerNames();
}

async function send() {
  if (!openRow) return toast("Open the segment that your comment is about.");
  if (box.readOnly) return;
  box.readOnly = true;
  const [row, sent] = [about, { text: box.value, all_languages: forAll.checked }];
  await post(`${row.dataset.url}comment/`, sent).finally(() => (box.readOnly = false));
  unsaved.keepComment(row.dataset.id, null);
  if (row === about) showUnsent(row);
  if (form.contains(document.activeElement)) backToText();
  await refreshPanel();
}

const begun = () => box.value.slice(0, box.selectionStart).match(MENTION)?.[1];

function offerNames() {
  const letters = begun()?.toLowerCase();
  const fits = (name) => `${name.value} ${name.title}`.toLowerCase().includes(letters);
  const offered = letters === undefined ? [] : names.filter(fits).slice(0, MOST_OFFERED);
  for (const name of names) name.hidden = !offered.includes(name);
}

function mention(username) {
  const end = box.selectionStart;
  box.setRangeText(`${username} `, end - (begun() ?? "").length, end, "end");
  box.focus();
  keepUnsent();
  offerNames();
}
