// Which change is in hand, and stepping from it.

import { emit, on } from "./events.js";
import { preferences } from "./preferences.js";
import { byPosition, session } from "./session.js";
import { isLeft, isUnsure } from "./verdicts.js";

export const cursor = { change: undefined, onlyUnsure: preferences.get("onlyUnsure") ?? false };

const isWanted = (change) => !cursor.onlyUnsure || isUnsure(change);

/** Return the listed change at or after a place, or else the last. */
const nearest = (place) =>
  session.changes.find((change) => byPosition(change, place) >= 0) ?? session.changes.at(-1);

/** Return the next change in a direction that passes a test, going round the end of the text. */
function search(direction, test) {
  const { changes } = session;
  const from = cursor.change?.number ?? -1;
  for (let distance = 1; distance <= changes.length; distance += 1) {
    const change = changes.at((from + direction * distance) % changes.length);
    if (isWanted(change) && test(change)) return change;
  }
  return undefined;
}

export function moveTo(change) {
  if (change) cursor.change = nearest(change);
  emit("moved");
}

export const step = (direction) => moveTo(search(direction, () => true));

export const stepToUnanswered = () => moveTo(search(1, isLeft));

export function setOnlyUnsure(isOn) {
  preferences.set("onlyUnsure", (cursor.onlyUnsure = isOn));
  if (cursor.change && !isWanted(cursor.change)) moveTo(search(1, isLeft) ?? search(1, () => true));
  else emit("moved");
}

on(["opened"], () => {
  cursor.change = undefined;
  cursor.change = search(1, isLeft) ?? session.changes[0];
});
on(["reviewed"], () => (cursor.change = cursor.change ? nearest(cursor.change) : session.changes[0]));
