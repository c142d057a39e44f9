// The change in hand, with its buttons and the count of those that are left.

import { alikeCount, answerAlike, answerOne, redo, undo } from "./actions.js";
import { startCorrecting } from "./correcting.js";
import { cursor, setOnlyUnsure, step } from "./cursor.js";
import { description, effect, newWordsOf, standing } from "./description.js";
import { oneSide } from "./difference.js";
import { byId, element, fill, urdu } from "./dom.js";
import { on } from "./events.js";
import { label } from "./language.js";
import { canRedo, canUndo } from "./ledger.js";
import { session } from "./session.js";
import { isLeft, isUnsure, stateOf } from "./verdicts.js";

let announced;

function showProgress() {
  const left = session.changes.filter(isLeft);
  const counts = { all: session.changes.length, left: left.length, unsure: left.filter(isUnsure).length };
  byId("left").textContent = label(counts.left ? "left" : counts.all ? "noneLeft" : "noChanges", counts);
  Object.assign(byId("answered"), { max: counts.all || 1, value: counts.all ? counts.all - counts.left : 1 });
  // A button that is disabled loses the focus, and a screen reader its place.
  byId("undo").setAttribute("aria-disabled", !canUndo());
  byId("redo").setAttribute("aria-disabled", !canRedo());
}

/** Have a screen reader say a message, with its Urdu words in an Urdu voice. */
function announce(message) {
  if (message === announced) return;
  announced = message;
  const pieces = message.split(/[\u2068\u2069]/); // as `label` isolates them
  fill(
    byId("announcement"),
    pieces.map((piece, index) => (index % 2 ? urdu(piece) : piece)),
  );
}

function showChange() {
  const { change } = cursor;
  byId("only-unsure").checked = cursor.onlyUnsure;
  byId("text").classList.toggle("only-unsure", cursor.onlyUnsure);
  byId("change").hidden = !change;
  announce(`${change ? `${description(change)}. ` : ""}${byId("left").textContent}`);
  if (!change) return;
  const newWords = newWordsOf(change);
  fill(byId("old"), oneSide(change.old, newWords, "removed"));
  fill(byId("new"), oneSide(newWords, change.old, "added"));
  byId("forms").dataset.state = stateOf(change);
  byId("new-label").textContent = label(stateOf(change) === "corrected" ? "corrected" : "proposed");
  byId("about").replaceChildren(
    element("span", { class: "badge", "data-state": stateOf(change) }, standing(change)),
    element("span", {}, effect(change)),
    element(
      "span",
      { class: "hint" },
      label("position", { number: change.number + 1, all: session.changes.length }),
    ),
  );
  byId("accept-alike").textContent = label("acceptAlike", { count: alikeCount(change) });
  byId("reject-alike").textContent = label("rejectAlike", { count: alikeCount(change) });
}

export function startCard() {
  on(["opened", "reviewed", "answered", "language"], showProgress);
  on(["opened", "reviewed", "answered", "language", "moved"], showChange);
  const onChange = (act) => () => cursor.change && act(cursor.change);
  const clicks = {
    accept: onChange((change) => answerOne(change, change.new, true)),
    reject: onChange((change) => answerOne(change, change.old)),
    correct: onChange((change) => startCorrecting(change, false)),
    "accept-alike": onChange((change) => answerAlike(change, newWordsOf(change))),
    "reject-alike": onChange((change) => answerAlike(change, change.old)),
    previous: () => step(-1),
    next: () => step(1),
    undo,
    redo,
  };
  for (const [id, click] of Object.entries(clicks)) byId(id).addEventListener("click", click);
  byId("only-unsure").addEventListener("change", ({ target }) => setOnlyUnsure(target.checked));
}
