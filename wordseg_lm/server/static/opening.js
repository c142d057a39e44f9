// Taking a text in hand: pasted, chosen, dropped, or left unfinished earlier.

import { byId, element, fill, onFileChosen } from "./dom.js";
import { on } from "./events.js";
import { label } from "./language.js";
import { attempt, showError } from "./notices.js";
import { encoded } from "./server.js";
import { close, forget, open, reopen, session } from "./session.js";
import { read } from "./storage.js";

// A text of so many characters is checked as soon as it is pasted. The field would take seconds to lay it out.
const LONG_PASTE = 20_000;
const EXAMPLE = [
  "کل شام ہم اپنےدوستوں کے ساتھ پرانے شہر کی سیر کو نکلے۔ گلیاں تنگ تھیں اور دکانوں پر بہت رونق تھی۔",
  "ایک کتب فروش نے بتایا کہ یہ دکان اس کے دادا نے کھو لی تھی۔ اس کاخیال ہے کہ اچھی کتاب کا قاری ہمیشہ موجود ہوگا۔",
  "ہم نے اپنےدوستوں کے لیے چند کتابیں خریدیں۔ اگلا سفر کب ہو گا، یہ ابھی کسی کو معلو م نہیں، مگر وہ بھی یادگار ہوگا۔",
].join("\n");

const openFile = (file) => attempt(async () => open(await encoded(file), session.options));

function openPasted(text = byId("pasted").value) {
  if (!text.trim()) return showError(label("emptyText"));
  return attempt(async () =>
    open({ ...(await encoded(new File([text], "text.txt"))), is_pasted: true }, session.options),
  );
}

function recentRow({ id, name, time }) {
  const forgetText = () => {
    if (!confirm(label("forgetText", { name }))) return;
    forget(id);
    showRecent();
  };
  const date = new Date(time).toLocaleDateString(document.documentElement.lang, { dateStyle: "medium" });
  return element(
    "li",
    { class: "entry" },
    element("button", { class: "quiet", onclick: () => attempt(() => reopen(id)) }, element("bdi", {}, name)),
    element("span", { class: "hint" }, date),
    element("button", { class: "quiet", onclick: forgetText }, label("forget")),
  );
}

async function showRecent() {
  const texts = (await read("texts")).sort((a, b) => b.time - a.time);
  byId("recent").hidden = !texts.length;
  fill(byId("recent-list"), texts.map(recentRow));
}

function showView() {
  const { file } = session;
  const name = file?.is_pasted ? label("pastedText") : (file?.name ?? "");
  document.body.dataset.view = file ? "review" : "start";
  document.title = file ? `${name} · wordseg-lm` : "wordseg-lm";
  byId("file-name").replaceChildren(element("bdi", {}, name));
  if (!file) showRecent();
}

function startDropping() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!hasFiles(event)) return;
    event.preventDefault();
    if (event.dataTransfer.files.length === 1) openFile(event.dataTransfer.files[0]);
    else showError(label("oneFile"));
  });
}

export function startOpening() {
  on(["opened", "language"], showView);
  on(["opened"], () => byId(session.file ? "manuscript" : "pasted").focus({ preventScroll: true }));
  on(["opened"], () => (byId("pasted").value = ""));
  byId("check").addEventListener("click", () => openPasted());
  byId("pasted").addEventListener("paste", (event) => {
    const { value, selectionStart, selectionEnd } = event.target;
    const text = event.clipboardData.getData("text/plain");
    if (text.length < LONG_PASTE) return;
    event.preventDefault();
    openPasted(value.slice(0, selectionStart) + text + value.slice(selectionEnd));
  });
  byId("pasted").addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) openPasted();
  });
  byId("example").addEventListener("click", () => openPasted(EXAMPLE));
  byId("new-text").addEventListener("click", close);
  onFileChosen(byId("choose-file"), byId("file"), openFile);
  startDropping();
  showView();
}
