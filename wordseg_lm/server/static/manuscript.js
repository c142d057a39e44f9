// The text with its changes marked.
// All of it is in the page, for searching and for screen readers. But a passage gets its markers only when it
// comes near the screen, and is laid out only then, since Nastaliq is slow to shape.

import { firstWhere } from "./collections.js";
import { cursor, moveTo } from "./cursor.js";
import { description } from "./description.js";
import { merged, oneSide } from "./difference.js";
import { byId, element, fill } from "./dom.js";
import { on } from "./events.js";
import { passagesOf } from "./passages.js";
import { session } from "./session.js";
import { answerTo, stateOf } from "./verdicts.js";

const SHORT_CHANGE = 24; // characters; such a change is kept on one line
const ARABIC_SCRIPT = /\p{Script=Arabic}/u;
const WORD_CHARACTER = /[\p{L}\p{M}\u200c]/u;

let passages = []; // each { paragraphs, node, markers }; `markers` maps a change's place to its element
let shownTexts, currentMarker;
const nearScreen = new Set();
const passageOfNode = new WeakMap();
const changeOfMarker = new WeakMap();
const spanOfTextNode = new WeakMap();

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      const passage = passageOfNode.get(target);
      nearScreen[isIntersecting ? "add" : "delete"](passage);
      if (isIntersecting) draw(passage);
    }
  },
  { rootMargin: "100%", scrollMargin: "100%" },
);

function plainText(paragraph, start, end) {
  const node = document.createTextNode(paragraph.source.slice(start, end));
  spanOfTextNode.set(node, { text: paragraph.text, start });
  return node;
}

function paragraphNode(paragraph) {
  const node = element(
    "p",
    { "data-place": paragraph.place },
    plainText(paragraph, paragraph.start, paragraph.end),
  );
  if (!ARABIC_SCRIPT.test(node.textContent)) node.className = "no-urdu";
  if (paragraph.cell) node.title = paragraph.cell.filter((part) => part !== null && part !== "").join(" · ");
  return node;
}

/** Return the changes that lie in a paragraph, wholly or in part. */
function changesIn({ text, start, end }) {
  const { changes } = session;
  return changes.slice(
    firstWhere(changes, (change) => (change.text - text || change.end - start) > 0),
    firstWhere(changes, (change) => (change.text - text || change.start - end) >= 0),
  );
}

function paint(marker, change) {
  const answer = answerTo(change);
  const name = description(change);
  changeOfMarker.set(marker, change);
  if (marker.getAttribute("aria-label") === name) return;
  marker.setAttribute("aria-label", name);
  marker.dataset.state = stateOf(change);
  fill(marker, answer === undefined ? merged(change.old, change.new) : oneSide(answer, change.old, "added"));
}

/** Bring a passage's markers up to date. A paragraph is rebuilt only if it must be, so a selection stays. */
function draw(passage) {
  passage.paragraphs.forEach((paragraph, index) => {
    const changes = changesIn(paragraph);
    const own = changes.filter((change) => change.start >= paragraph.start);
    const places = changes.map((change) => change.place).join();
    if (places !== (paragraph.places ?? "")) {
      const nodes = [];
      let reached = paragraph.start;
      for (const change of changes) {
        if (change.start >= paragraph.start) {
          const marker = element("mark", {
            role: "button",
            tabindex: -1,
            class: change.old.length <= SHORT_CHANGE ? "short" : "",
          });
          passage.markers.set(change.place, marker);
          nodes.push(plainText(paragraph, reached, change.start), marker);
        }
        reached = change.end;
      }
      fill(passage.node.children[index], [...nodes, plainText(paragraph, reached, paragraph.end)]);
      paragraph.places = places;
    }
    for (const change of own) paint(passage.markers.get(change.place), change);
  });
}

function build() {
  observer.disconnect();
  nearScreen.clear();
  passages = (session.review ? passagesOf(session.review) : []).map((paragraphs) => {
    const passage = {
      paragraphs,
      node: element("div", {}, ...paragraphs.map(paragraphNode)),
      markers: new Map(),
    };
    passageOfNode.set(passage.node, passage);
    observer.observe(passage.node);
    return passage;
  });
  fill(
    byId("text"),
    passages.map((passage) => passage.node),
  );
}

function markerOf(change) {
  const passage =
    passages[
      firstWhere(
        passages,
        ({ paragraphs }) =>
          (paragraphs.at(-1).text - change.text || paragraphs.at(-1).end - change.start) > 0,
      )
    ];
  if (passage) draw(passage);
  return passage?.markers.get(change.place);
}

function highlight() {
  const hadFocus = currentMarker === document.activeElement;
  currentMarker?.removeAttribute("aria-current");
  currentMarker = cursor.change && markerOf(cursor.change);
  currentMarker?.setAttribute("aria-current", "true");
  if (hadFocus) currentMarker?.focus({ preventScroll: true });
}

/** Scroll only when the change is near an edge, so that the text does not jump at every answer. */
function reveal() {
  if (!currentMarker) return;
  const { top, bottom } = currentMarker.getBoundingClientRect();
  const frame = byId("manuscript").getBoundingClientRect();
  const card = byId("card").getBoundingClientRect();
  const visibleBottom = Math.min(
    frame.bottom,
    card.left < frame.right - 1 && card.right > frame.left + 1 ? card.top : innerHeight,
  );
  if (top < Math.max(frame.top, 0) || bottom > visibleBottom - (bottom - top) / 2)
    currentMarker.scrollIntoView({ block: "center" });
}

function update() {
  const texts = session.review && `${session.review.id} ${session.review.texts.map((text) => text.index)}`;
  if (texts !== shownTexts) build();
  shownTexts = texts;
  repaint();
}

function repaint() {
  nearScreen.forEach(draw);
  highlight();
}

/** Return the selected words as a span to correct, or undefined unless they lie in unmarked text. */
export function selectedSpan() {
  const range = getSelection().rangeCount ? getSelection().getRangeAt(0) : undefined;
  const node = range?.startContainer;
  if (!range || range.collapsed || node !== range.endContainer || !spanOfTextNode.has(node)) return undefined;
  const selected = range.toString();
  let start = range.startOffset + (selected.trim() ? selected.length - selected.trimStart().length : 0);
  let end = start + (selected.trim() || selected).length;
  while (start > 0 && WORD_CHARACTER.test(node.data[start - 1])) start -= 1;
  while (end < node.length && WORD_CHARACTER.test(node.data[end])) end += 1;
  const { text, start: base } = spanOfTextNode.get(node);
  return { text, start: base + start, end: base + end, old: node.data.slice(start, end), confidence: 1 };
}

export function startManuscript() {
  on(["opened", "reviewed"], update);
  on(["answered", "language"], repaint);
  on(["moved"], highlight);
  on(["moved"], reveal);
  on(["opened"], () => requestAnimationFrame(reveal));
  byId("text").addEventListener("click", ({ target }) => {
    const marker = target.closest("mark");
    if (marker) moveTo(changeOfMarker.get(marker));
  });
}
