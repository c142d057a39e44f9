// The text in hand, and the server's review of it.

import { groupBy } from "./collections.js";
import { emit, on } from "./events.js";
import { answers, loadAnswers, orderedRules, placeOf, rules, rulesFor, wordsOf } from "./ledger.js";
import { attempt, clearWarnings, showWarning } from "./notices.js";
import { preferences } from "./preferences.js";
import { call } from "./server.js";
import { read, startingWith, write } from "./storage.js";

const RULES_SETTLE_MILLISECONDS = 400; // several rules in quick succession need only one review
const LARGE_FILE = 200_000; // characters of Base64

export const session = {
  file: null, // as the server takes it
  options: {}, // those that the user chose; the others are the server's
  columns: null, // null chooses all
  review: null, // the server's last reply
  changes: [], // its changes and the user's own, in order
  alike: new Map(), // the same, by their old and new words
  isStale: false, // the rules or the settings have changed since the review
};
let revision = 0; // counts the changes of rules and settings
let refreshing, timer, reviewedPlaces, listedOwnPlaces;

function adopt(review) {
  for (const change of review.changes) {
    Object.assign(change, { place: placeOf(change), hadOwnRule: rulesFor(change.old).length > 0 });
  }
  reviewedPlaces = new Set(review.changes.map((change) => change.place));
  Object.assign(session, { review, isStale: false });
  const { file, options, columns } = session;
  const name = file.is_pasted ? (review.texts[0]?.text.trim().slice(0, 40) ?? "") : file.name;
  write([["texts", review.id, { id: review.id, name, options, columns, time: Date.now() }]]);
  listChanges();
}

export const byPosition = (a, b) => a.text - b.text || a.start - b.start;

const ownAnswerPlaces = () => [...answers.keys()].filter((place) => !reviewedPlaces.has(place));

/** Merge the review's changes with the answers that are to none of them, which take their place. */
function listChanges() {
  const places = ownAnswerPlaces();
  listedOwnPlaces = places.join();
  const shownTexts = new Set(session.review.texts.map((text) => text.index));
  const own = places
    .map((place) => ({ ...answers.get(place), place, ruled: null, isOwn: true }))
    .filter((change) => shownTexts.has(change.text));
  const changes = [];
  for (const change of [...session.review.changes, ...own].sort(byPosition)) {
    const last = changes.at(-1);
    if (last?.text !== change.text || last.end <= change.start) changes.push(change);
    else if (change.isOwn && !last.isOwn) changes[changes.length - 1] = change;
  }
  changes.forEach((change, number) => (change.number = number));
  Object.assign(session, { changes, alike: groupBy(changes, wordsOf) });
}

/** Review a file and take it in hand, with any answers that it was given before. */
export async function open(file, options, columns = null) {
  // Rules double the time of a review, so a book is shown first and they are applied to it afterwards.
  const defersRules = rules.size > 0 && file.content.length > LARGE_FILE;
  const askedAt = revision;
  const review = await call("review", { file, options, columns, rules: defersRules ? [] : orderedRules() });
  await loadAnswers(review.id);
  Object.assign(session, { file, options, columns });
  write([["files", review.id, file]]);
  preferences.set("text", review.id);
  adopt(review);
  if (defersRules || askedAt !== revision) refreshAfter(0);
  clearWarnings();
  review.warnings.forEach(showWarning);
  emit("opened");
}

export async function reopen(id) {
  const [[text], [file]] = await Promise.all([read("texts", id), read("files", id)]);
  if (text && file) await open(file, text.options, text.columns);
}

export function close() {
  Object.assign(session, { file: null, review: null, changes: [], alike: new Map(), isStale: false });
  preferences.set("text", null);
  clearWarnings();
  emit("opened");
}

export function forget(id) {
  write([
    ["texts", id],
    ["files", id],
    ["answers", startingWith(`${id} `)],
  ]);
}

async function reviewUntilCurrent() {
  while (session.isStale && session.file) {
    const { file, options, columns } = session;
    const askedAt = revision;
    const review = await call("review", { file, options, columns, rules: orderedRules() });
    if (askedAt === revision && file === session.file) {
      adopt(review);
      emit("reviewed");
    }
  }
}

/** Review the text again, if the rules or the settings have changed. One review runs at a time. */
export function refresh() {
  clearTimeout(timer);
  refreshing ??= reviewUntilCurrent().finally(() => (refreshing = undefined));
  return refreshing;
}

function refreshAfter(milliseconds) {
  revision += 1;
  session.isStale = true;
  clearTimeout(timer);
  timer = setTimeout(() => attempt(refresh), milliseconds);
}

/** Change `options` or `columns`. */
export function configure(settings) {
  Object.assign(session, settings);
  if (session.file) refreshAfter(0);
}

on(["ruled"], () => refreshAfter(RULES_SETTLE_MILLISECONDS));
on(["answered"], () => {
  if (ownAnswerPlaces().join() === listedOwnPlaces) return;
  listChanges();
  emit("reviewed");
});
