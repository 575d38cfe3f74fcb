// On opening the page: saving what an earlier page could not.

import { Editor } from "./editor.js";
import { list } from "./list.js";
import { post } from "./server.js";
import { toast } from "./toast.js";
import * as unsaved from "./unsaved.js";

export function recoverUnsaved() {
  for (const entry of unsaved.all()) {
    const row = "editable" in list.dataset && document.getElementById(`target-${entry.id}`);
    if (row) new Editor(row).recover(entry);
    else saveUnseen(entry);
  }
}

async function saveUnseen({ id, url, position, page, text, base, known }) {
  try {
    await post(`${url}save/`, { text, version: base, unanswered: known });
    unsaved.forget(id);
  } catch (error) {
    if (error.isPassing) return;
    unsaved.forget(id);
    const link = Object.assign(document.createElement("a"), { href: `${page}?at=${position}` });
    link.textContent = `Segment ${position}`;
    const fate = error.row ? "Your text is in its history." : `Your text was: ${text}`;
    toast([link, `: ${error.message} ${fate}`], { stays: true });
  }
}
