// What the user can decide, each as one step of the ledger.

import { cursor, moveTo, stepToUnanswered } from "./cursor.js";
import * as ledger from "./ledger.js";
import { session } from "./session.js";

const { answers, placeOf, record, rules, rulesFor, wordsOf } = ledger;

/** Return the step that adds rules and removes the earlier ones that they contradict. */
function adding(added) {
  const contradicted = added.flatMap((rule) => [
    ...rulesFor(rule.old).filter((earlier) => earlier.accept || rule.accept),
    ...rulesFor(rule.new).filter(
      (earlier) => earlier.everywhere && rule.everywhere && earlier.new === rule.old,
    ),
  ]);
  const first = [...rules.values()].reduce((latest, rule) => Math.max(latest, rule.order + 1), Date.now());
  return [
    ...removing(contradicted),
    ...added.map((rule, index) => ["rules", wordsOf(rule), { ...rule, order: first + index }]),
  ];
}

const removing = (removed) => removed.map((rule) => ["rules", wordsOf(rule)]);

const unanswering = (test) =>
  [...answers].filter(([, answer]) => test(answer)).map(([place]) => ["answers", place]);

/** Give one occurrence some words. `change` may be a span that the user selected. */
export function answerOne(change, chosen, isAccepted = false) {
  const { text, start, end, old, confidence } = change;
  const answer = { text, start, end, old, new: change.new ?? chosen, confidence, chosen, isAccepted };
  record([["answers", placeOf(change), answer]], change);
  if (change.new === undefined) moveTo(change);
  else stepToUnanswered();
}

/** Make a rule of an answer. Where the model proposed nothing, it must hold everywhere to hold at all. */
export function answerAlike(change, chosen) {
  const accept = chosen !== change.old;
  const everywhere =
    accept &&
    (change.new === undefined ||
      Boolean(change.isOwn) ||
      rulesFor(change.old).some((rule) => rule.everywhere));
  const rule = { old: change.old, new: accept ? chosen : change.new, accept, everywhere };
  record([...adding([rule]), ...unanswering((answer) => wordsOf(answer) === wordsOf(change))], change);
  if (change.new !== undefined) stepToUnanswered();
}

const rulesAmong = (forms) =>
  forms.flatMap(rulesFor).filter((rule) => rule.everywhere && forms.includes(rule.new));

export const preferredForm = (forms) => rulesAmong(forms)[0]?.new;

/** Make one of a word's forms the rule, or take that rule back if it is so already. */
export function preferForm(form, forms) {
  const others = forms
    .filter((other) => other !== form)
    .map((old) => ({ old, new: form, accept: true, everywhere: true }));
  const step = removing(rulesAmong(forms));
  if (preferredForm(forms) !== form) {
    step.push(...removing(rulesFor(form).filter((rule) => rule.accept)), ...adding(others));
    step.push(...unanswering((answer) => forms.includes(answer.old)));
  }
  record(step, cursor.change);
}

export const addRules = (added) => record(adding(added), cursor.change);

export const removeRules = (removed) => record(removing(removed), cursor.change);

export const alikeCount = (change) => session.alike.get(wordsOf(change))?.length ?? 0;

export const undo = () => moveTo(ledger.undo());

export const redo = () => moveTo(ledger.redo());
