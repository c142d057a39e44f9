// Drawing the difference between old and new words, so that a single space can be seen.

import { element } from "./dom.js";

const LETTER_AND_GAP = /([^ \u200c])([ \u200c]*)/gu;

/** Return [letter, old gap, new gap] for each letter, or null if the letters differ too. */
function gapsOf(oldWords, newWords) {
  const [before, after] = [oldWords, newWords].map((words) => [...`.${words}`.matchAll(LETTER_AND_GAP)]);
  if (before.length !== after.length || before.some(([, letter], index) => letter !== after[index][1]))
    return null;
  return before.map(([, letter, gap], index) => [index ? letter : "", gap, after[index][2]]);
}

const spacesIn = (gap) => gap.split(" ").length - 1;

/** Return the name of the label that says what a change does. */
export function kindOf(oldWords, newWords) {
  const gaps = gapsOf(oldWords, newWords);
  if (!gaps) return "letters";
  const isAdded = gaps.some(([, before, after]) => spacesIn(after) > spacesIn(before));
  const isRemoved = gaps.some(([, before, after]) => spacesIn(after) < spacesIn(before));
  if (isAdded) return isRemoved ? "moved" : "added";
  return isRemoved ? "removed" : "halfSpace";
}

const gapMarker = (kind) => element("span", { class: `gap ${kind}` }, " ");

/** Return nodes for the words, with `draw(old gap, new gap)` giving the text or the node at each gap. */
function drawn(gaps, draw) {
  const nodes = [""];
  for (const [letter, before, after] of gaps) {
    const gap = before === after ? before : draw(before, after);
    // Letters share a text node as far as they can, so that they join.
    nodes[nodes.length - 1] += typeof gap === "string" ? letter + gap : letter;
    if (typeof gap !== "string") nodes.push(gap, "");
  }
  return nodes;
}

function markerOf(before, after) {
  const gained = spacesIn(after) - spacesIn(before);
  if (gained) return gapMarker(gained > 0 ? "added" : "removed");
  return gapMarker(after.length > before.length ? "added half" : "removed half");
}

/** Return the old and the new words as one, with a bar for each space that comes or goes. */
export function merged(oldWords, newWords) {
  const gaps = gapsOf(oldWords, newWords);
  return gaps ? drawn(gaps, markerOf) : [element("del", {}, oldWords), " ", element("ins", {}, newWords)];
}

/** Return `words`, with a bar at each space that `otherWords` lacks. `kind` is "added" or "removed". */
export function oneSide(words, otherWords, kind) {
  const gaps = gapsOf(otherWords, words);
  const draw = (other, own) =>
    own && spacesIn(own) >= spacesIn(other) ? gapMarker(spacesIn(own) ? kind : `${kind} half`) : own;
  return gaps ? drawn(gaps, draw) : [words];
}
