// The kind of input, the level, and the columns of a table.

import { byId, element, fill, urdu } from "./dom.js";
import { on } from "./events.js";
import { label } from "./language.js";
import { serverSettings } from "./server.js";
import { configure, session } from "./session.js";

const hasSpacing = (input) => ["typed", "ocr"].includes(input);

const inEffect = () => ({ ...(session.review ?? serverSettings).options, ...session.options });

function showOptions() {
  const { input, level, mend, punctuation } = inEffect();
  const holder = byId(session.review ? "settings-in-review" : "settings-at-start");
  if (byId("settings").parentElement !== holder) holder.append(byId("settings"));
  byId("input").value = input;
  byId("level").value = level;
  byId("level").querySelector("[value=written]").disabled = !hasSpacing(input);
  byId("punctuation").checked = punctuation;
  byId("mend").checked = mend;
  byId("mend").parentElement.hidden = input !== "ocr";
}

/** Set an option, and with it those that could not hold beside it. */
function choose({ target }) {
  const before = inEffect();
  const options = {
    ...session.options,
    [target.id]: target.type === "checkbox" ? target.checked : target.value,
  };
  if (target.id === "mend") options.input = "ocr";
  if (target.id === "input") {
    if (options.input !== "ocr") options.mend = false;
    if (!hasSpacing(options.input) && before.level === "written") options.level = "word";
    if (hasSpacing(options.input) && !hasSpacing(before.input) && before.level === "word")
      options.level = "written";
  }
  configure({ options });
  showOptions();
}

function chooseColumns() {
  configure({ columns: [...byId("column-list").querySelectorAll(":checked")].map((box) => box.value) });
}

function showColumns() {
  const columns = session.review?.columns ?? [];
  byId("columns").hidden = !columns.length;
  fill(
    byId("column-list"),
    columns.map(({ name, sample }) => {
      const box = element("input", { type: "checkbox", value: name, onchange: chooseColumns });
      box.checked = session.columns?.includes(name) ?? true;
      const title = element("bdi", {}, /^\d*$/.test(name) ? label("column", { name }) : name);
      return element("label", { class: "tick" }, box, title, urdu(sample));
    }),
  );
}

export function startSettings() {
  byId("settings").addEventListener("change", choose);
  on(["opened", "reviewed"], showOptions);
  on(["opened", "language"], showColumns);
  showOptions();
}
