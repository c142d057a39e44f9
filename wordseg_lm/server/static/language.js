// Showing the labels in English or in Urdu.

import { byId } from "./dom.js";
import { emit } from "./events.js";
import { LABELS } from "./labels.js";
import { preferences } from "./preferences.js";

const LANGUAGES = ["en", "ur"];
let language = preferences.get("language") ?? (navigator.language.startsWith("ur") ? "ur" : "en");

export function label(name, values = {}) {
  return LABELS[name][LANGUAGES.indexOf(language)].replace(/\{(\w+)\}/g, (_, key) =>
    // A user's words are isolated, so that their direction does not reorder the label.
    typeof values[key] === "number" ? values[key].toLocaleString("en") : `\u2068${values[key]}\u2069`,
  );
}

function showLabels() {
  Object.assign(document.documentElement, { lang: language, dir: language === "ur" ? "rtl" : "ltr" });
  for (const node of document.querySelectorAll("[data-label]")) node.textContent = label(node.dataset.label);
  for (const node of document.querySelectorAll("[data-name]"))
    node.setAttribute("aria-label", label(node.dataset.name));
  Object.assign(byId("language"), { textContent: label("otherLanguage"), lang: otherLanguage() });
}

const otherLanguage = () => LANGUAGES.find((other) => other !== language);

export function startLanguage() {
  showLabels();
  byId("language").addEventListener("click", () => {
    preferences.set("language", (language = otherLanguage()));
    showLabels();
    emit("language");
  });
}
