// What becomes of a change: by its own answer, or else by a rule, or else as unanswered changes do.

import { answers, rulesFor } from "./ledger.js";
import { session } from "./session.js";

const SURE = 0.9;

export const isUnsure = (change) => change.confidence < SURE;

/** Return the words chosen for this occurrence. Accepting it does not exempt it from a rule. */
export function ownAnswer(change) {
  const answer = answers.get(change.place);
  const ruled = answer?.isAccepted ? ruleAnswer(change) : undefined;
  return [undefined, change.old, answer?.chosen].includes(ruled) ? answer?.chosen : undefined;
}

/** Return the words that the rules give, if any. Until the server has seen a new rule, match it here. */
export function ruleAnswer(change) {
  if (!session.isStale) return change.ruled ?? undefined;
  const rules = rulesFor(change.old);
  if (rules.some((rule) => !rule.accept && [change.new, ""].includes(rule.new))) return change.old;
  return (
    rules.find((rule) => rule.accept)?.new ?? (change.hadOwnRule ? undefined : (change.ruled ?? undefined))
  );
}

export const answerTo = (change) => ownAnswer(change) ?? ruleAnswer(change);

export const isLeft = (change) => answerTo(change) === undefined;

/** Return "sure" or "unsure" for a change that is left, or else "accepted", "rejected" or "corrected". */
export function stateOf(change) {
  const answer = answerTo(change);
  if (answer === undefined) return isUnsure(change) ? "unsure" : "sure";
  if (answer === change.old) return "rejected";
  return answer === change.new ? "accepted" : "corrected";
}

/** Return the words that the result has. `policy` says which unanswered changes are made: all, sure or none. */
export function outcomeOf(change, policy) {
  const isMade = policy === "all" || (policy === "sure" && !isUnsure(change));
  return answerTo(change) ?? (isMade ? change.new : change.old);
}
