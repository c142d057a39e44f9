// Saving and loading the table of decisions, which `wordseg-lm segment --decisions` also reads.

import { addRules, removeRules } from "./actions.js";
import { byId, download, onFileChosen } from "./dom.js";
import { label } from "./language.js";
import { orderedRules } from "./ledger.js";
import { attempt, showNote, showWarning } from "./notices.js";
import { unansweredPolicy } from "./result.js";
import { call, decoded, encoded } from "./server.js";
import { refresh, session } from "./session.js";
import { outcomeOf, ownAnswer, ruleAnswer } from "./verdicts.js";

/**
 * Return rows for the answers to single occurrences, and how many answers have no row.
 * A row holds for every occurrence of a change, so it is made only where they all end alike.
 */
function rowsOfAnswers() {
  const rows = [];
  let leftOut = 0;
  for (const changes of session.alike.values()) {
    const answered = changes.filter((change) => ![undefined, ruleAnswer(change)].includes(ownAnswer(change)));
    if (!answered.length) continue;
    const [first] = answered;
    const chosen = ownAnswer(first);
    const accept = chosen !== first.old;
    const isGeneral = !first.isOwn && ruleAnswer(first) === undefined;
    if (isGeneral && changes.every((change) => outcomeOf(change, unansweredPolicy()) === chosen)) {
      rows.push({ old: first.old, new: accept ? chosen : first.new, accept, everywhere: false });
    } else leftOut += answered.length;
  }
  return { rows, leftOut };
}

async function save(asWorkbook) {
  await refresh();
  const { rows, leftOut } = rowsOfAnswers();
  const rules = [...orderedRules(), ...rows];
  const reply = await call("save-rules", { rules, as_workbook: asWorkbook });
  download(decoded(reply.content), asWorkbook ? "decisions.xlsx" : "decisions.tsv");
  showNote(label("saved", { count: rules.length }));
  if (leftOut) showWarning(label("notSaved", { count: leftOut }));
}

async function load(file) {
  const { rules, warnings } = await call("load-rules", { file: await encoded(file) });
  addRules(rules);
  showNote(label("loaded", { count: rules.length }));
  warnings.forEach(showWarning);
}

export function startTable() {
  byId("save-rules").addEventListener("click", () => attempt(() => save(false)));
  byId("save-workbook").addEventListener("click", () => attempt(() => save(true)));
  byId("clear-rules").addEventListener("click", () => removeRules(orderedRules()));
  onFileChosen(byId("load-rules"), byId("rules-file"), (file) => attempt(() => load(file)));
}
