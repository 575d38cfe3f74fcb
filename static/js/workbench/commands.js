// Everything that a key or a button can ask for, by the name in `keys.js` or in `data-command`.

import * as batches from "./batches.js";
import { escape, plain, read } from "./coded.js";
import * as codes from "./codes.js";
import * as comments from "./comments.js";
import * as desk from "./desk.js";
import * as dialogs from "./dialogs.js";
import { editors } from "./editor.js";
import { list } from "./list.js";
import { updateNow } from "./live.js";
import * as panel from "./panel.js";
import { togglePreview } from "./preview.js";
import { selectedIn } from "./selected.js";
import { post } from "./server.js";
import { toast } from "./toast.js";
import * as toolbar from "./toolbar.js";

const ifFlag = (flag, command) => (...given) => flag in list.dataset && command(...given);
const inOneDocument = (command) => () => ("across" in list.dataset ? toast("Open one document for this.") : command());

const ON_PAGE = {
  next: () => desk.move(1),
  previous: () => desk.move(-1),
  nextLanguage: () => toolbar.nextLanguage(1),
  previousLanguage: () => toolbar.nextLanguage(-1),
  nextLevel: toolbar.nextLevel,
  togglePreview,
  explain: (button) => (button?.closest(".row") ?? desk.openRow)?.classList.toggle("unfolded"),
  find: toolbar.find,
  filter: toolbar.filter,
  backToText: desk.backToText,
  showKeys: () => document.getElementById("keys").showModal(),
  aids: () => panel.showTab("aids").focus(),
  history: () => panel.showTab("history").focus(),
  wholeHistory: panel.showWholeHistory,
  search: (button) => panel.search(button?.dataset.query ?? selectedIn("last")),
  comments: comments.showComments,
  resolve: (button) => desk.openRow && comments.resolve(button),
  confirm: ifFlag("editable", () => finish("confirm")),
  approve: ifFlag("reviewable", () => finish("approve")),
  replace: ifFlag("editable", inOneDocument(batches.replace)),
  confirmMany: ifFlag("editable", inOneDocument(batches.confirmMany)),
  keepTerm: (button) => answerTermOffer(button, "keep-term"),
  declineTerm: (button) => answerTermOffer(button, "decline-term"),
};

const ON_SEGMENT = {
  sendBack: ifFlag("reviewable", dialogs.sendBack),
  nextChoice: ({ menu }) => menu.step(1),
  previousChoice: ({ menu }) => menu.step(-1),
  alternatives: ({ menu, field }) => menu.openAt(field.selection, true),
  nextOption: ({ menu }) => menu.move(1),
  previousOption: ({ menu }) => menu.move(-1),
  pickOption: ({ menu }) => menu.pick(),
  closeMenu: ({ menu }) => menu.close(),
  complete: ({ completion }) => completion.update(),
  takeWord: ({ completion }) => completion.takeWord(),
  takeCompletion: ({ completion }) => completion.takeAll(),
  clearCompletion: ({ completion }) => completion.clear(),
  undo: ({ field, completion }) => {
    field.undo();
    completion.clear();
  },
  redo: ({ field, completion }) => {
    field.redo();
    completion.clear();
  },
  takeOffer: (editor) => editor.takeOffer(),
  keepOwn: (editor) => editor.keepOwn(),
  restore: (editor, { dataset }) => editor.restore(dataset.number),
  recall: (editor) => editor.annotate("dismiss", {}),
  takeBack: (editor) => editor.annotate("take-back", {}).then(updateNow),
  followAgain: (editor) => editor.annotate("follow-again", {}).then(updateNow),
  insert: ({ field }, button) => field.insertWord(escape(button.textContent)),
  addTerm: () => dialogs.addTerm(updateNow),
  split: dialogs.split,
  merge: dialogs.merge,
  takeMatch,
  takeMatch1: (editor) => takeMatchAt(editor, 0),
  takeMatch2: (editor) => takeMatchAt(editor, 1),
  takeMatch3: (editor) => takeMatchAt(editor, 2),
  insertTerm,
  insertCode: codes.insertNextCode,
  bold: (editor) => applyStyle(editor, "bold"),
  underline: (editor) => applyStyle(editor, "underline"),
  link: (editor) => applyStyle(editor, "link"),
  italicOrCopySource(editor) {
    const [start, end] = editor.field.selection;
    const isPart = start < end && end - start < editor.field.text.length;
    if (!(isPart && codes.applyStyle(editor, "italic"))) ON_SEGMENT.copySource(editor);
  },
  dismiss,
  copySource({ field, row }) {
    field.replace(read(row.querySelector(".source")), 0, field.text.length);
  },
  closeSegment({ field }) {
    desk.close();
    field.element.blur();
  },
  nothing() {},
};

export async function run(name, button = null) {
  const editor = editors.get(button?.closest(".row")) ?? desk.openEditor();
  try {
    if (name in ON_PAGE) await ON_PAGE[name](button);
    else if (editor) await ON_SEGMENT[name](editor, button);
    else if ("editable" in list.dataset) toast("Open a segment first.");
  } catch (error) {
    if (!("status" in error)) throw error;
    toast(error.message);
  }
}

function takeMatch(editor, { dataset }) {
  editor.match = decodeURIComponent(dataset.text);
  editor.field.replace(editor.match, 0, editor.field.text.length);
}

async function takeMatchAt(editor, index) {
  const button = (await panel.aids("[data-command=takeMatch]"))[index];
  if (button && editor === desk.openEditor()) takeMatch(editor, button);
}

async function insertTerm({ field }) {
  const text = plain(field.text).toLowerCase();
  const terms = (await panel.aids("[data-term]:first-of-type")).map((term) => term.textContent);
  const missing = terms.find((term) => !text.includes(term.toLowerCase()));
  if (missing) field.insertWord(escape(missing));
}

/** Nothing is confirmed unread: without an open segment, the key opens one. */
function finish(name) {
  return desk.openEditor() ? desk.finish(name) : desk.openUnconfirmed();
}

/** Some formats do not say what a code does, so without a code of that style the next pair serves. */
function applyStyle(editor, style) {
  if (codes.applyStyle(editor, style)) return;
  if (editor.row.querySelector(".source .chip.open:not([data-style])")) codes.insertNextCode(editor);
  else toast(`The source has no ${style === "link" ? "link" : `${style} text`}.`);
}

async function dismiss(editor, button) {
  await editor.save();
  const key = (button ?? editor.row.querySelector("[data-command=dismiss]"))?.dataset.key;
  if (key) await editor.annotate("dismiss", { text: key });
}

/** The offer's row need not be the open one, which keeps the cursor. */
async function answerTermOffer(button, action) {
  const { url } = button.closest(".row").dataset;
  const { message } = await post(`${url}${action}/`, { text: button.closest(".term-offer").dataset.key });
  if (message) toast(message);
  await updateNow();
}
