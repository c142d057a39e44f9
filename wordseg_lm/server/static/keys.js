// Keyboard shortcuts. Most press a button, so that a key and a click cannot differ.

import { startCorrecting } from "./correcting.js";
import { cursor } from "./cursor.js";
import { byId } from "./dom.js";
import { selectedSpan } from "./manuscript.js";
import { session } from "./session.js";

// The text runs from right to left, so the left arrow goes on.
const BUTTONS = {
  a: "accept",
  "shift+a": "accept-alike",
  r: "reject",
  "shift+r": "reject-alike",
  j: "next",
  arrowleft: "next",
  k: "previous",
  arrowright: "previous",
  u: "only-unsure",
  z: "undo",
  "ctrl+z": "undo",
  "shift+z": "redo",
  "ctrl+shift+z": "redo",
  "ctrl+y": "redo",
};

/** Return a name such as "shift+a". On an Urdu keyboard a key goes by its place, and not by its letter. */
function nameOf(event) {
  const key = /^[a-z]+$/i.test(event.key) ? event.key : event.code.replace("Key", "");
  return `${event.ctrlKey || event.metaKey ? "ctrl+" : ""}${event.shiftKey ? "shift+" : ""}${key.toLowerCase()}`;
}

function press(event) {
  const isTyping = event.target.matches("textarea, select, #correction *");
  if (!session.review || isTyping || event.altKey) return;
  const name = nameOf(event);
  if (name === "e" || name === "shift+e") {
    const change = selectedSpan() ?? cursor.change;
    if (change) startCorrecting(change, event.shiftKey);
  } else if (Object.hasOwn(BUTTONS, name)) byId(BUTTONS[name]).click();
  else return;
  event.preventDefault();
}

export const startKeys = () => document.addEventListener("keydown", press);
