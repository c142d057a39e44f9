// The lists beside the text: mixed spellings, distinct changes, and rules.

import { preferForm, preferredForm, removeRules } from "./actions.js";
import { moveTo } from "./cursor.js";
import { merged } from "./difference.js";
import { byId, element, fill, urdu } from "./dom.js";
import { on } from "./events.js";
import { label } from "./language.js";
import { orderedRules, rules } from "./ledger.js";
import { session } from "./session.js";
import { isLeft, stateOf } from "./verdicts.js";

const ROWS_AT_ONCE = 30;

const count = (number) => element("span", { class: "count" }, number.toLocaleString("en"));

function spellingRow(countedForms) {
  const forms = countedForms.map(([form]) => form);
  const buttons = countedForms.map(([form, number]) => {
    const attributes = {
      class: "form",
      "aria-pressed": preferredForm(forms) === form,
      onclick: () => preferForm(form, forms),
    };
    return element("button", attributes, urdu(...withSpacesShown(form)), count(number));
  });
  return element("li", { class: "row" }, ...buttons);
}

function withSpacesShown(form) {
  return form
    .split(/([ \u200c])/)
    .map((piece, index) =>
      index % 2 ? element("span", { class: piece === " " ? "gap" : "gap half" }, " ") : piece,
    );
}

function groupRow(changes) {
  const next = changes.find(isLeft) ?? changes[0];
  const state = element("span", { class: "badge", "data-state": stateOf(next) }, label(stateOf(next)));
  const words = urdu(...merged(next.old, next.new));
  return element(
    "li",
    {},
    element(
      "button",
      { class: "quiet entry", onclick: () => moveTo(next) },
      words,
      state,
      count(changes.length),
    ),
  );
}

function ruleRow(rule) {
  const state = rule.accept ? "accepted" : "rejected";
  return element(
    "li",
    { class: "entry" },
    rule.new
      ? urdu(...merged(rule.old, rule.new))
      : element("span", {}, urdu(rule.old), ` (${label("anyChange")})`),
    element("span", { class: "badge", "data-state": state }, label(rule.everywhere ? "everywhere" : state)),
    element(
      "button",
      { class: "quiet", "aria-label": `${label("remove")}: ${rule.old}`, onclick: () => removeRules([rule]) },
      "×",
    ),
  );
}

function leastSureFirst() {
  const least = (changes) => changes.reduce((lowest, change) => Math.min(lowest, change.confidence), 1);
  return [...session.alike.values()]
    .map((changes) => [least(changes), changes])
    .sort(([a], [b]) => a - b)
    .map(([, changes]) => changes);
}

/** Keep a panel's list up to date while it is open, some rows at a time. */
function startList(panel, events, size, items, row) {
  const list = panel.querySelector("ul");
  let shown = ROWS_AT_ONCE;
  const showMore = () => {
    shown += 10 * ROWS_AT_ONCE;
    show();
  };
  function show() {
    panel.querySelector("summary .count").textContent = size().toLocaleString("en");
    if (!panel.open) return;
    const focused = [...list.querySelectorAll("button")].indexOf(document.activeElement);
    const more = element("li", {}, element("button", { class: "quiet", onclick: showMore }, label("more")));
    fill(list, [...items().slice(0, shown).map(row), ...(size() > shown ? [more] : [])]);
    list.querySelectorAll("button")[focused]?.focus({ preventScroll: true });
  }
  on([...events, "opened", "language"], show);
  panel.addEventListener("toggle", show);
}

export function startLists() {
  const spellings = () => session.review?.spellings ?? [];
  byId("spellings").open = matchMedia("(min-width: 52rem)").matches;
  startList(byId("spellings"), ["reviewed", "ruled"], () => spellings().length, spellings, spellingRow);
  startList(byId("groups"), ["reviewed", "answered"], () => session.alike.size, leastSureFirst, groupRow);
  startList(
    byId("rules"),
    ["ruled"],
    () => rules.size,
    () => orderedRules().reverse(),
    ruleRow,
  );
}
