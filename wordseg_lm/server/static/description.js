// Saying in words what a change does and where it stands, for the card and for screen readers.

import { kindOf } from "./difference.js";
import { label } from "./language.js";
import { answerTo, isLeft, ownAnswer, stateOf } from "./verdicts.js";

/** Return the words that stand against the old ones: the user's correction, or else the proposal. */
export const newWordsOf = (change) => (stateOf(change) === "corrected" ? answerTo(change) : change.new);

export function standing(change) {
  const state = label(stateOf(change));
  if (isLeft(change)) return `${state} (${Math.floor(100 * change.confidence)}%)`;
  return ownAnswer(change) === undefined ? `${state} (${label("byRule")})` : state;
}

export const effect = (change) => label(kindOf(change.old, newWordsOf(change)));

export const description = (change) =>
  `${label("becomes", { old: change.old, new: newWordsOf(change) })}. ${effect(change)}. ${standing(change)}`;
