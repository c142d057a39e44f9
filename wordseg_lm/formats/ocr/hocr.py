"""hOCR 1.2: words are ocrx_word elements, with their properties in the title attribute."""

import html
import re
from collections.abc import Iterator

from wordseg_lm.formats.ocr.kinds import Repair
from wordseg_lm.formats.ocr.markup import Edit, Element, parse_html
from wordseg_lm.formats.ocr.words import Box, Ids, NewWord, Word, line_text, numeral, resegment

# Tesseract writes the last three in place of ocr_line.
_LINES = frozenset(("ocr_line", "ocrx_line", "ocr_header", "ocr_caption", "ocr_textfloat"))
_OF_THE_OLD_WORD = ("x_bboxes", "x_confs", "cuts", "nlp", "poly")
_PROPERTY = re.compile(r'(?:[^;"]|"[^"]*")+')


def _classes(element: Element) -> list[str]:
    return element.attributes.get("class", "").split()


def _properties(element: Element) -> dict[str, str]:
    parts = (text.strip().partition(" ") for text in _PROPERTY.findall(element.attributes.get("title", "")))
    return {name: value for name, _, value in parts if name}


def _is_detail(element: Element) -> bool:
    """True for a character's box, or for the recogniser's other readings."""
    return element.name == "del" or any(name.startswith("ocr") for name in _classes(element))


class Reader:
    def __init__(self, text: str, name: str) -> None:
        self._tree = parse_html(text, name)
        self._lines: dict[Element, list[Word[Element]]] = {}
        for element in self._tree.root.descendants():
            if not _LINES.isdisjoint(_classes(element)):
                self._lines[element] = []
            elif "ocrx_word" in _classes(element) and (word := self._word(element)).text:
                self._lines.setdefault(self._line_of(element), []).append(word)

    def _line_of(self, word: Element) -> Element:
        line = word.parent
        while line and line not in self._lines:
            line = line.parent
        return line or word.parent or word

    def _plain_text(self, element: Element) -> str:
        details = [(child.start, child.end, "") for child in self._details(element)]
        return html.unescape(
            re.sub("<[^>]*>", "", self._tree.edited(details, element)[element.opened - element.start :])
        )

    def _details(self, element: Element) -> Iterator[Element]:
        for child in element.children:
            yield from [child] if _is_detail(child) else self._details(child)

    def _word(self, element: Element) -> Word[Element]:
        properties, text = _properties(element), self._plain_text(element).strip()
        glyphs = (
            [] if text else [Word(c, c.text.strip(), None) for c in self._details(element) if c.text.strip()]
        )
        numbers = [self._tree.number(element, value) for value in properties.get("bbox", "").split()]
        if len(numbers) not in (0, 4):
            raise self._tree.error(element.start, "a bbox needs four numbers; correct it")
        confidence = self._tree.number(element, properties["x_wconf"]) if "x_wconf" in properties else None
        text = text or "".join(glyph.text for glyph in glyphs)
        return Word(element, text, Box(*numbers) if numbers else None, confidence, glyphs)

    def lines(self) -> list[str]:
        texts = (
            line_text(words) or " ".join(self._plain_text(line).split())
            for line, words in self._lines.items()
        )
        return list(filter(None, texts))  # an ocrx_line may hold only other lines

    def repaired(self, repair: Repair) -> str:
        tree, edits = self._tree, list[Edit]()
        ids = Ids(element.attributes.get("id") for element in tree.root.descendants())
        for line, words in self._lines.items():
            if not words:
                edits += self._bare_text(line, repair)
            for old, new in resegment(words, repair).items():
                names = (ids.of_part(old.node.attributes.get("id"), part) for part in range(len(new)))
                markup = (tree.space_before(old.node) or " ").join(map(self._written, new, names))
                edits.append((old.node.start, old.node.end, markup) if new else tree.removal(old.node))
        return tree.edited(edits)

    def _bare_text(self, line: Element, repair: Repair) -> Iterator[Edit]:
        """Some engines mark lines only."""
        if any(map(_is_detail, line.descendants())):
            return
        for found in re.compile("(?<=>)[^<]+").finditer(self._tree.source, line.opened, line.closing):
            text = html.unescape(found[0])
            if (repaired := repair.text(text)) != text:
                yield *found.span(), html.escape(repaired, quote=False)

    def _written(self, word: NewWord[Element], name: str | None) -> str:
        tree, element = self._tree, word.sources[0].node
        properties = {
            key: value for key, value in _properties(element).items() if key not in _OF_THE_OLD_WORD
        }
        if word.box:
            properties["bbox"] = " ".join(map(numeral, word.box))
        if word.confidence is not None:
            properties["x_wconf"] = numeral(word.confidence)
        title = "; ".join(f"{key} {value}" for key, value in properties.items())
        holder = element  # the text stays inside <strong> or <em>
        while len(holder.children) == 1 and not holder.text.strip() and not _is_detail(holder.children[0]):
            holder = holder.children[0]
        content = html.escape(word.text, quote=False)
        if "".join(glyph.text for glyph in word.glyphs) == word.text.replace("\u200c", ""):
            content = self._spelt(word)
        tag = tree.start_tag(element, {"id": name, "title": title})
        return tree.edited(
            [(element.start, element.opened, tag), (holder.opened, holder.closing, content)], element
        )

    def _spelt(self, word: NewWord[Element]) -> str:
        pieces, rest = [], word.text
        for glyph in word.glyphs:
            zwnj, _, rest = rest.partition(glyph.text)
            pieces += [zwnj, self._tree.whole(glyph.node)]
        return "".join(pieces)
