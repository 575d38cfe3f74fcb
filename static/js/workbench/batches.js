// Find and replace, and confirming many. Both act on the segments that the filters list.

import { ask, showError, valuesOf } from "./dialogs.js";
import { editors } from "./editor.js";
import { list } from "./list.js";
import { updateNow } from "./live.js";
import { selectedIn } from "./selected.js";
import { post } from "./server.js";
import { toast } from "./toast.js";

const send = (action, data) => post(`${list.dataset.url}${action}/${location.search}`, data);
const segments = (count) => `${count.toLocaleString("en")} segment${count === 1 ? "" : "s"}`;
const saveAll = () => Promise.all([...editors.values()].map((editor) => editor.save()));

export function confirmMany() {
  const outcome = document.querySelector("#confirm-many .outcome");
  outcome.textContent = "";
  ask("confirm-many", async (values) => {
    const verb = values.approve ? "approved" : "confirmed";
    let [done, refused, sentBack, first] = [0, 0, 0, Number(values.first)];
    await saveAll();
    while (first && outcome.closest("dialog").open) {
      const batch = await send("confirm", { ...values, first });
      [done, refused, first] = [done + batch.done, refused + batch.refused, batch.last && batch.last + 1];
      sentBack += batch.sent_back;
      if (values.last && first > values.last) break;
      outcome.textContent = `${segments(done)} ${verb} so far. Close to stop.`;
    }
    const leftOut = (count, why) => (count ? ` ${segments(count)} ${why} left out.` : "");
    toast(`${segments(done)} ${verb}.${leftOut(refused, "with an error")}${leftOut(sentBack, "sent back and")}`);
    await updateNow();
  });
}

export function replace() {
  const box = document.querySelector("#replace .preview");
  const unticked = new Set();
  let [shown, last, timer] = [null, null];

  async function preview(first = 0) {
    const values = valuesOf(form);
    const answer = values.find ? await send("preview", { ...values, first }) : { preview: "" };
    if (JSON.stringify(values) !== JSON.stringify(valuesOf(form))) return;
    [box.innerHTML, shown, last] = [answer.preview, JSON.stringify(values), answer.last];
    for (const tick of box.querySelectorAll("input")) tick.checked = !unticked.has(tick.value);
  }

  async function submit(values) {
    // Nothing is replaced that has not been shown.
    if (shown !== JSON.stringify(values)) return preview().then(() => "stay");
    const ticked = [...box.querySelectorAll(":checked")];
    const texts = ticked.map((tick) => [tick.value, decodeURIComponent(tick.dataset.text)]);
    const { done } = await send("replace", { ...values, previewed: Object.fromEntries(texts) });
    const missed = ticked.length - done;
    toast(`Replaced in ${segments(done)}.${missed ? ` ${missed} had changed since the preview.` : ""}`);
    await updateNow();
    if (last) return preview(last + 1).then(() => "stay");
  }

  const previewSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(() => saveAll().then(() => preview()).catch((error) => showError(form, error)), 250);
  };
  box.replaceChildren();
  const form = ask("replace", submit, { find: selectedIn("text") });
  form.oninput = ({ target }) => {
    if (box.contains(target)) unticked[target.checked ? "delete" : "add"](target.value);
    else previewSoon();
  };
  previewSoon();
}
