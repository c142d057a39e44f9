// The user's answers and rules, stored as they are given, with undo.
//   an answer  { text, start, end, old, new, confidence, chosen }: a change, and the words chosen for it
//   a rule     { old, new, accept, everywhere, order }: a row of the table of decisions
// A step is a list of [store, key, value], which is done and undone as one. With no value, the key is deleted.

import { groupBy } from "./collections.js";
import { emit } from "./events.js";
import { read, startingWith, write } from "./storage.js";

export const answers = new Map(); // of the text in hand
export const rules = new Map();
export const placeOf = (change) => `${change.text} ${change.start} ${change.end}`;
export const wordsOf = (change) => `${change.old}\n${change.new}`;

const stores = { answers, rules };
const done = [];
const undone = [];
let textId;
let byOldWords = new Map();

export const rulesFor = (old) => byOldWords.get(old) ?? [];
export const canUndo = () => done.length > 0;
export const canRedo = () => undone.length > 0;

/** Return the rules as the server takes them, where a later one overrules an earlier. */
export const orderedRules = () =>
  [...rules.values()].sort((a, b) => a.order - b.order).map(({ order, ...rule }) => rule);

export async function loadRules() {
  const stored = await read("rules");
  for (const rule of stored) rules.set(wordsOf(rule), rule);
  byOldWords = groupBy(rules.values(), (rule) => rule.old);
}

export async function loadAnswers(id) {
  const stored = await read("answers", startingWith(`${id} `));
  textId = id;
  done.length = undone.length = 0;
  answers.clear();
  for (const answer of stored) answers.set(placeOf(answer), answer);
}

/** Make a step, and return the one that undoes it. */
function apply(step) {
  const inverse = step.map(([store, key]) => [store, key, stores[store].get(key)]);
  for (const [store, key, value] of step) {
    if (value === undefined) stores[store].delete(key);
    else stores[store].set(key, value);
  }
  write(step.map(([store, key, value]) => [store, store === "answers" ? `${textId} ${key}` : key, value]));
  if (step.some(([store]) => store === "rules")) {
    byOldWords = groupBy(rules.values(), (rule) => rule.old);
    emit("ruled");
  }
  emit("answered");
  return inverse;
}

/** Make a step of the user's. `change` is the one that was in hand, to which undoing returns. */
export function record(step, change) {
  const entry = { change };
  undone.length = 0;
  done.push(entry);
  entry.step = apply(step);
}

function replay(from, to) {
  const entry = from.pop();
  if (!entry) return undefined;
  to.push(entry);
  entry.step = apply(entry.step);
  return entry.change;
}

export const undo = () => replay(done, undone);
export const redo = () => replay(undone, done);
