"""Read and repair hOCR 1.2. Words are ocrx_word elements, with their properties in the title attribute."""

import html
import re
from collections.abc import Callable, Iterator

from wordseg_lm.files.source import Source
from wordseg_lm.formats.audit import urdu_letters
from wordseg_lm.formats.ocr.words import (
    MAX_DOCUMENT,
    Box,
    Ids,
    NewWord,
    OcrLine,
    OcrWord,
    is_punctuation,
    numeral,
)
from wordseg_lm.formats.part import Part, Request, whole_text
from wordseg_lm.formats.runs import Run
from wordseg_lm.formats.tree import Element, parse_html
from wordseg_lm.script.edits import Edit

# Tesseract writes the last three in place of ocr_line.
_LINES = frozenset(("ocr_line", "ocrx_line", "ocr_header", "ocr_caption", "ocr_textfloat"))
_WORDS = frozenset(("ocrx_word", "ocr_word"))
_CHARACTERS = frozenset(("ocr_cinfo", "ocrx_cinfo"))
_OF_THE_OLD_TEXT = ("x_bboxes", "x_confs", "cuts", "nlp", "poly")
# Old versions of Kraken put a comma between properties.
_PROPERTY = re.compile(r'(?:[^;,"]|"[^"]*"|,(?!\s*[a-z_]+\s))+')


def _classes(element: Element) -> list[str]:
    return element.attributes.get("class", "").split()


def _properties(element: Element) -> dict[str, str]:
    parts = (text.strip().partition(" ") for text in _PROPERTY.findall(element.attributes.get("title", "")))
    return {name: value for name, _, value in parts if name}


def _title(properties: dict[str, str]) -> str:
    """Join properties into a title, without those that describe the old characters."""
    return "; ".join(f"{key} {value}" for key, value in properties.items() if key not in _OF_THE_OLD_TEXT)


def _is_ocr(element: Element) -> bool:
    return any(name.startswith("ocr") for name in _classes(element))


def _is_detail(element: Element) -> bool:
    """Tell whether an element inside a word is a character's box, or the recogniser's other readings."""
    return element.name == "del" or _is_ocr(element)


def _details(element: Element) -> Iterator[Element]:
    for child in element.children:
        yield from [child] if _is_detail(child) else _details(child)


class _Hocr:
    """An hOCR document. Each item is a line of words, or an element with bare text."""

    def __init__(self, text: str, name: str) -> None:
        self.tree = parse_html(text, name)
        self.items: list[OcrLine[Element] | tuple[Element, Run]] = []
        self._collect(self.tree.root)
        self.texts = [item.text if isinstance(item, OcrLine) else item[1].text for item in self.items]

    def _collect(self, element: Element) -> None:
        """Add each line of words, and the bare text of each line or paragraph that has no word elements."""
        inside = list(element.descendants())
        words = [inner for inner in inside if not _WORDS.isdisjoint(_classes(inner))]
        has_lines = any(not _LINES.isdisjoint(_classes(inner)) for inner in inside)
        is_line = not _LINES.isdisjoint(_classes(element)) or any(word.parent is element for word in words)
        if words and is_line and not has_lines:
            ocr_words = list(map(self._word, words))
            for before, word in zip(words, ocr_words[1:]):
                between = self.tree.source[before.closing - 1 : word.node.opened + 1]
                word.is_glued = is_punctuation(word.text) and not re.search(
                    r"\s", re.sub("<[^>]*>", "", between)
                )
            self.items += [line] if (line := OcrLine(ocr_words, best=100)).text else []
        elif _is_ocr(element) and all(
            not _is_ocr(inner) or _CHARACTERS.intersection(_classes(inner)) for inner in inside
        ):
            if (run := self._run(element, Run(), lambda child: child.name == "del")).text.strip():
                self.items.append((element, run))
        else:
            for child in element.children:
                self._collect(child)

    def _run(self, element: Element, run: Run, is_left_out: Callable[[Element], bool]) -> Run:
        """Add the text inside an element to `run`, and return that."""
        source, position = self.tree.source, element.opened
        for child in [*element.children, None]:
            end = child.start if child else element.closing
            for piece in re.finditer(r"(?s)<!--.*?-->|([^<]+)", source[position:end]):
                run.add_escaped(position + piece.start(), piece[1] or "")
            if child:
                position = child.end
                if child.name == "br":
                    run.add(child.start, child.end, "\n", False)
                elif not is_left_out(child):
                    self._run(child, run, is_left_out)
        return run

    def _spaced_text(self, word: Element) -> str:
        """Return a word's text with any white space round it."""
        return self._run(word, Run(), _is_detail).text

    def _word(self, element: Element) -> OcrWord[Element]:
        properties = _properties(element)
        text = self._spaced_text(element).strip()
        details = list(_details(element))
        glyphs = (
            []
            if text
            else [OcrWord(child, child.text.strip(), None) for child in details if child.text.strip()]
        )
        numbers = [self.tree.number(element, value) for value in properties.get("bbox", "").split()]
        if len(numbers) not in (0, 4):
            raise self.tree.error(element.start, "a bbox needs four numbers; correct it")
        confidence = self.tree.number(element, properties["x_wconf"]) if "x_wconf" in properties else None
        others = [
            inner.text.strip()
            for detail in details
            for inner in (detail, *detail.descendants())
            if inner.name == "del"
            or (inner is not detail and _properties(inner).get("x_confs", "0").strip("0. "))
        ]
        text = text or "".join(glyph.text for glyph in glyphs)
        return OcrWord(element, text, Box(*numbers) if numbers else None, confidence, glyphs, others)

    def rebuilt(self, repaired: list[str]) -> str:
        """Return the document, given the repaired text of each item."""
        tree, edits = self.tree, list[Edit]()
        ids = Ids(element.attributes.get("id") for element in tree.root.descendants())
        for item, old_text, text in zip(self.items, self.texts, repaired):
            if not isinstance(item, OcrLine):
                edits += self._bare_text(*item, text) if text != old_text else ()
                continue
            for old, new in item.changes(text).items():
                edits.append(self._in_place_of(old.node, new, ids) if new else tree.removal(old.node))
        return tree.edited(edits)

    def _bare_text(self, element: Element, run: Run, text: str) -> Iterator[Edit]:
        """Yield the edits of bare text, and drop the properties that list its old characters."""
        yield from run.edits(run.text, text)
        for holder in (element, *element.descendants()):
            properties = _properties(holder)
            if (
                len(properties.get("x_bboxes", "").split()) > 4
                or len(properties.get("x_confs", "").split()) > 1
            ):
                yield (
                    holder.start,
                    holder.opened,
                    self.tree.start_tag(holder, {"title": _title(properties) or None}),
                )

    def _in_place_of(self, old: Element, new: list[NewWord[Element]], ids: Ids) -> Edit:
        """Return the edit that replaces a word. A space inside the old element stays at the same end."""
        spaced = self._spaced_text(old) if not any(_details(old)) else ""
        lead, trail = spaced[: len(spaced) - len(spaced.lstrip())], spaced[len(spaced.rstrip()) :]
        pieces = [
            self._written(
                word,
                ids.of_part(old.attributes.get("id"), part),
                lead * (part == 0),
                trail * (word is new[-1]),
            )
            for part, word in enumerate(new)
        ]
        return old.start, old.end, (self.tree.space_before(old) or " ").join(pieces)

    def _written(self, word: NewWord[Element], name: str | None, lead: str, trail: str) -> str:
        """Return the element of a new word, with the white space that `lead` and `trail` give."""
        tree, element = self.tree, word.sources[0].node
        properties = _properties(element)
        if word.box:
            properties["bbox"] = " ".join(map(numeral, word.box))
        if word.confidence is not None:
            properties["x_wconf"] = numeral(word.confidence)
        holder = element  # the text stays inside <strong> or <em>
        while len(holder.children) == 1 and not holder.text.strip():
            if (
                _is_detail(child := holder.children[0])
                or "alternatives" in _classes(child)
                or child.opened == child.end
            ):
                break
            holder = child
        content = html.escape(word.text, quote=False)
        if "".join(glyph.text for glyph in word.glyphs) == word.text.replace("\u200c", ""):
            content = self._spelt(word)
        tag = tree.start_tag(element, {"id": name, "title": _title(properties)})
        edits = [
            (element.start, element.opened, tag),
            (holder.opened, holder.closing, lead + content + trail),
        ]
        return tree.edited(edits, element)

    def _spelt(self, word: NewWord[Element]) -> str:
        """Return a word's content as the elements of its characters."""
        pieces, rest = [], word.text
        for glyph in word.glyphs:
            zwnj, _, rest = rest.partition(glyph.text)
            pieces += [zwnj, self.tree.whole(glyph.node)]
        return "".join(pieces)


def read(source: Source, _request: Request) -> Iterator[Part]:
    document = _Hocr(whole_text(source, MAX_DOCUMENT), source.name)
    hints = [item.hints() if isinstance(item, OcrLine) else [] for item in document.items]
    shown = [" ".join(line.split()) for text in document.texts for line in text.splitlines() if line.strip()]
    details = (
        element
        for element in document.tree.root.descendants()
        if element.name in ("head", "del") or _CHARACTERS.intersection(_classes(element))
    )
    kept = [*re.findall(r"(?s)<!--.*?-->|<[^<>]*>", document.tree.source), *map(document.tree.whole, details)]
    yield Part(
        document.tree.source, document.texts, document.rebuilt, shown, hints, urdu_letters("".join(kept))
    )
