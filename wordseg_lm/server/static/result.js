// Copying and downloading the text, with exactly the changes that the page shows as chosen.

import { groupBy } from "./collections.js";
import { byId, download } from "./dom.js";
import { on } from "./events.js";
import { label } from "./language.js";
import { attempt, showNote, showWarning } from "./notices.js";
import { preferences } from "./preferences.js";
import { call, decoded } from "./server.js";
import { refresh, session } from "./session.js";
import { outcomeOf } from "./verdicts.js";

export const unansweredPolicy = () => byId("unanswered").value;

async function chosenReplacements() {
  await refresh();
  const policy = unansweredPolicy();
  return session.changes.flatMap((change) => {
    const { text, start, end, old } = change;
    const chosen = outcomeOf(change, policy);
    const edits = chosen === change.new ? change.edits : chosen === change.ruled ? change.ruled_edits : [];
    return chosen === old ? [] : [{ text, start, end, old, new: chosen, edits }];
  });
}

async function written(replacements, tracksChanges) {
  const reply = await call("write", { file: session.file, replacements, tracks_changes: tracksChanges });
  reply.warnings.filter((warning) => !session.review.warnings.includes(warning)).forEach(showWarning);
  return decoded(reply.content);
}

/** Return what a reader sees of the file, with the replacements made. */
function repairedProse(replacements) {
  const byText = groupBy(replacements, (replacement) => replacement.text);
  const texts = session.review.texts.map(({ index, text }) => {
    let [repaired, reached] = ["", 0];
    for (const replacement of byText.get(index) ?? []) {
      repaired += text.slice(reached, replacement.start) + replacement.new;
      reached = replacement.end;
    }
    return repaired + text.slice(reached);
  });
  if (session.review.is_plain) return texts.join("");
  return texts.join("\n").replaceAll("\ufffc", "").replaceAll("\u205f", " "); // the readers' placeholders
}

async function copy() {
  const replacements = await chosenReplacements();
  try {
    await navigator.clipboard.writeText(repairedProse(replacements));
  } catch {
    throw new Error(label("noClipboard"));
  }
  showNote(label("copied", { made: replacements.length, all: session.changes.length }));
}

async function save(tracksChanges) {
  const replacements = await chosenReplacements();
  const suffix = tracksChanges ? "-tracked" : "-repaired";
  const name = session.file.name.replace(
    /(\.[^.]+)?(\.(gz|xz|bz2|zst))?$/i,
    (extensions) => suffix + extensions,
  );
  download(await written(replacements, tracksChanges), name);
  showNote(label("downloaded", { made: replacements.length, all: session.changes.length }));
}

export function startResult() {
  byId("unanswered").value = preferences.get("unanswered") ?? "all";
  byId("unanswered").addEventListener("change", () => preferences.set("unanswered", unansweredPolicy()));
  byId("copy").addEventListener("click", () => attempt(copy));
  byId("download").addEventListener("click", () => attempt(() => save(false)));
  byId("download-revisions").addEventListener("click", () => attempt(() => save(true)));
  on(["opened"], () => (byId("download-revisions").hidden = !session.review?.holds_revisions));
}
