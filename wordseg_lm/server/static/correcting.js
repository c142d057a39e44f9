// The form in which the user types a correction: of a change, or of words that the model left alone.

import { answerAlike, answerOne } from "./actions.js";
import { newWordsOf } from "./description.js";
import { byId } from "./dom.js";
import { on } from "./events.js";
import { label } from "./language.js";
import { selectedSpan } from "./manuscript.js";
import { showNote } from "./notices.js";
import { serverSettings } from "./server.js";

let target, opener;

function showForm(isShown) {
  byId("correction").hidden = !isShown;
  byId("card").classList.toggle("correcting", isShown);
}

export function startCorrecting(change, isForAll) {
  const isProposed = change.new !== undefined;
  [target, opener] = [change, document.activeElement];
  showForm(true);
  byId("card").classList.toggle("own-words", !isProposed);
  byId("correct-alike").checked = isForAll;
  byId("correct-alike-label").textContent = label(
    isProposed && !change.isOwn ? "correctAlike" : "correctEverywhere",
  );
  byId("corrected").value = isProposed ? newWordsOf(change) : change.old;
  byId("corrected").setCustomValidity("");
  byId("corrected").focus();
}

function stop() {
  if (!target) return;
  target = undefined;
  showForm(false);
  opener?.focus({ preventScroll: true });
}

/** Say at once what the server would refuse at the download: a character that could break the file. */
function validate() {
  const input = byId("corrected");
  const character = serverSettings.unsafe_characters.find(
    (one) => input.value.split(one).length > target.old.split(one).length,
  );
  input.setCustomValidity(character ? label("badCharacter", { character }) : "");
}

function submit(event) {
  event.preventDefault();
  const change = target;
  const chosen = byId("corrected").value.trim();
  stop();
  if (!chosen || (change.new === undefined && chosen === change.old)) return;
  (byId("correct-alike").checked ? answerAlike : answerOne)(change, chosen);
}

export function startCorrections() {
  on(["moved", "opened"], stop);
  byId("correction").addEventListener("submit", submit);
  byId("correction").addEventListener("keydown", ({ key }) => key === "Escape" && stop());
  byId("corrected").addEventListener("input", validate);
  byId("cancel").addEventListener("click", stop);
  byId("correct-selection").addEventListener("pointerdown", (event) => event.preventDefault()); // keeps the selection
  byId("correct-selection").addEventListener("click", () => {
    const span = selectedSpan();
    if (span) startCorrecting(span, false);
    else showNote(label("selectFirst"));
  });
}
