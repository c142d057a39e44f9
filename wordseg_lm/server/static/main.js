// Starting the page. The state is in ledger.js, session.js and cursor.js, and the views follow its events.

import { startCard } from "./card.js";
import { startCorrections } from "./correcting.js";
import { startKeys } from "./keys.js";
import { startLanguage } from "./language.js";
import { loadRules } from "./ledger.js";
import { startLists } from "./lists.js";
import { startManuscript } from "./manuscript.js";
import { attempt } from "./notices.js";
import { startOpening } from "./opening.js";
import { preferences } from "./preferences.js";
import { startResult } from "./result.js";
import { call, serverSettings } from "./server.js";
import { reopen } from "./session.js";
import { startSettings } from "./settings.js";
import { openStorage } from "./storage.js";
import { startTable } from "./table.js";

startLanguage();
attempt(async () => {
  Object.assign(serverSettings, await call("settings"));
  await openStorage();
  await loadRules();
  startOpening();
  startSettings();
  startManuscript();
  startCard();
  startCorrections();
  startKeys();
  startLists();
  startResult();
  startTable();
  document.querySelector("main").hidden = false;
  const lastText = preferences.get("text");
  if (lastText) await reopen(lastText);
});
