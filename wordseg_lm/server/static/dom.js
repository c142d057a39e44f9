// Making and finding elements. Text goes into the page only as text nodes, and never as markup.

export const byId = (id) => document.getElementById(id);

/** Make an element. An attribute whose name starts with "on" is a listener. */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

export const urdu = (...children) => element("span", { class: "urdu", lang: "ur", dir: "rtl" }, ...children);

/** Replace an element's children, however many there are. */
export function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/** Call `use` with each file that is chosen in a hidden file input, which `button` opens. */
export function onFileChosen(button, input, use) {
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const [file] = input.files;
    input.value = ""; // so that the same file can be chosen again
    if (file) use(file);
  });
}

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000); // by when the browser has read it
}
