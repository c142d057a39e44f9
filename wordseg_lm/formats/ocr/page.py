"""PAGE XML: a region, a line and a word may each have the text, and all of them must agree."""

import html
from collections.abc import Iterator

from wordseg_lm.formats.ocr.kinds import Repair
from wordseg_lm.formats.ocr.markup import Edit, Element, parse_xml
from wordseg_lm.formats.ocr.words import (
    Box,
    Ids,
    NewWord,
    Word,
    line_text,
    new_text,
    numeral,
    resegment,
    united,
)
from wordseg_lm.script.letters import ZWNJ


def _main_reading(element: Element) -> Element | None:
    """Of several TextEquiv elements, the one with the lowest index is the text."""
    return min(element.named("TextEquiv"), key=lambda e: e.attributes.get("index", "").zfill(9), default=None)


def _text(element: Element) -> str:
    reading = _main_reading(element)
    return "".join(child.text for child in reading.named("Unicode")) if reading else ""


def _letters(text: str) -> str:
    return "".join(text.replace(ZWNJ, "").split())


class Reader:
    def __init__(self, text: str, name: str) -> None:
        self._tree = parse_xml(text, name)
        self._regions = [element for element in self._tree.root.descendants() if element.name == "TextRegion"]
        lines = (line for region in self._regions for line in region.named("TextLine"))
        self._words = {
            line: [self._word(word) for word in line.named("Word") if _text(word)] for line in lines
        }

    def _word(self, element: Element) -> Word[Element]:
        reading, points = _main_reading(element), []
        for coords in element.named("Coords"):
            points += [point.split(",") for point in coords.attributes.get("points", "").split()]
            points += [[point.attributes.get(axis, "") for axis in "xy"] for point in coords.named("Point")]
        if any(len(point) != 2 for point in points):
            raise self._tree.error(element.start, "a point needs an x and a y; correct its Coords")
        box = united(Box(*[self._tree.number(element, value) for value in point] * 2) for point in points)
        confidence = reading.attributes.get("conf") if reading else None
        glyphs = list(map(self._word, element.named("Glyph")))
        return Word(
            element,
            _text(element),
            box,
            self._tree.number(element, confidence) if confidence else None,
            glyphs,
        )

    def lines(self) -> list[str]:
        found = []
        for region in self._regions:
            lines = [line_text(self._words[line]) or _text(line) for line in region.named("TextLine")]
            found += (
                [" ".join(line.splitlines()) for line in lines] if any(lines) else _text(region).splitlines()
            )
        return found

    def repaired(self, repair: Repair) -> str:
        tree, edits = self._tree, list[Edit]()
        ids = Ids(element.attributes.get("id") for element in tree.root.descendants())
        for region in self._regions:
            before, after = [], []
            for line in region.named("TextLine"):
                words, text = self._words[line], _text(line)
                changes = resegment(words, repair)
                for old, new in changes.items():
                    names = (ids.of_part(old.node.attributes.get("id"), part) for part in range(len(new)))
                    markup = tree.space_before(old.node).join(map(self._written, new, names))
                    edits.append((old.node.start, old.node.end, markup) if new else tree.removal(old.node))
                before.append(text or line_text(words))
                agrees = words and _letters(before[-1]) == _letters(line_text(words))
                after.append(new_text(words, changes) if agrees else repair.text(text))
                edits += self._with_text(line, after[-1])
            text = _text(region)
            agrees = _letters(text) == _letters("".join(before))
            edits += self._with_text(
                region, ("\n" if "\n" in text else " ").join(after) if agrees else repair.text(text)
            )
        return tree.edited(edits)

    def _with_text(self, element: Element, text: str) -> Iterator[Edit]:
        reading, old = _main_reading(element), _text(element)
        for child in reading.children if reading and old and old != text else ():
            if child.text == old:  # Unicode, and PlainText where it is the same
                yield child.opened, child.closing, html.escape(text, quote=False)

    def _written(self, word: NewWord[Element], name: str | None) -> str:
        """Its other readings and images were those of the old word, and go."""
        tree, old = self._tree, word.sources[0].node
        reading = _main_reading(old)
        assert reading is not None
        gone = [
            c
            for c in old.children
            if c.name in ("TextEquiv", "Glyph", "AlternativeImage") and c is not reading
        ]
        edits = [(old.start, old.opened, tree.start_tag(old, {"id": name})), *map(tree.removal, gone)]
        glyphs = "".join(tree.whole(glyph.node) + tree.space_before(reading) for glyph in word.glyphs)
        confidence = {} if word.confidence is None else {"conf": numeral(word.confidence)}
        edits.append((reading.start, reading.opened, glyphs + tree.start_tag(reading, confidence)))
        edits += self._with_text(old, word.text)
        for coords in old.named("Coords"):
            edits += self._outline(coords, word.box) if word.box else ()
        return tree.edited(edits, old)

    def _outline(self, coords: Element, box: Box) -> Iterator[Edit]:
        left, top, right, bottom = map(numeral, box)
        corners = ((left, top), (right, top), (right, bottom), (left, bottom))
        yield (
            coords.start,
            coords.opened,
            self._tree.start_tag(coords, {"points": " ".join(map(",".join, corners))}),
        )
        if points := coords.named("Point"):  # as the schemas before 2013 have it
            tags = (
                self._tree.start_tag(points[0], {"x": x, "y": y})[:-1].removesuffix("/") for x, y in corners
            )
            yield points[0].start, points[-1].end, "".join(f"{tag}/>" for tag in tags)
