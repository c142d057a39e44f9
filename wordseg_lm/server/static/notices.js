// Errors, notes and the sign of work in progress.

import { byId, element } from "./dom.js";
import { label } from "./language.js";

const NOTE_MILLISECONDS = 5000;
let tasksRunning = 0;

function show(list, message, kind) {
  [...list.children].find((notice) => notice.firstChild.textContent === message)?.remove();
  const dismiss = element(
    "button",
    { class: "quiet", "aria-label": label("dismiss"), onclick: () => notice.remove() },
    "×",
  );
  const notice = element("p", { class: kind }, element("span", { dir: "auto" }, message), dismiss);
  list.append(notice);
  return notice;
}

export const showError = (message) => show(byId("errors"), message, "error");

export const showWarning = (message) => show(byId("notes"), message, "warning");

export function showNote(message) {
  const notice = show(byId("notes"), message, "note");
  setTimeout(() => notice.remove(), NOTE_MILLISECONDS);
}

export const clearWarnings = () => byId("notes").replaceChildren();

/** Run a task that waits on the server. Say that it is running, and show its error if it fails. */
export async function attempt(task) {
  byId("errors").replaceChildren();
  tasksRunning += 1;
  byId("busy").textContent = label("working");
  try {
    await task();
  } catch (error) {
    showError(error.message);
  } finally {
    tasksRunning -= 1;
    if (!tasksRunning) byId("busy").textContent = "";
  }
}
