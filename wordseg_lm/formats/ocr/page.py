"""Read and repair PAGE XML. A region, a line and a word may each have the text, and all must agree."""

import html
import itertools
import re
from collections.abc import Iterator

from wordseg_lm.files.source import Source
from wordseg_lm.formats.ocr.page_order import REGIONS, in_reading_order, lines_in_order
from wordseg_lm.formats.ocr.words import (
    MAX_DOCUMENT,
    Box,
    Changes,
    Ids,
    NewWord,
    OcrLine,
    OcrWord,
    is_punctuation,
    letters_of,
    numeral,
    united,
)
from wordseg_lm.formats.part import Part, Request, whole_text
from wordseg_lm.formats.tree import Element, parse_xml
from wordseg_lm.script.edits import Edit, Repair, origins

_TAG_WITH_SPAN = re.compile(r"[\w-]+\s*\{[^{}]*?\boffset:\s*(\d{1,9});\s*length:\s*(\d{1,9});[^{}]*\}\s*")
_INDEX = re.compile(r"(readingOrder\s*\{index:\s*)\d+")


def _readings(element: Element) -> list[Element]:
    """Return an element's TextEquiv children by index. The first is its text."""
    return sorted(
        element.named("TextEquiv"), key=lambda reading: reading.attributes.get("index", "").zfill(9)
    )


def _texts(element: Element) -> list[str]:
    return ["".join(child.text for child in reading.named("Unicode")) for reading in _readings(element)]


def _text(element: Element) -> str:
    return next(iter(_texts(element)), "")


def _moved_tags(custom: str, old: str, new: str, shift: int = 0) -> str:
    """Move the tags that Transkribus gives by offset and length, so that each follows its letters.

    A tag whose letters are gone is dropped.
    """

    def moved(tag: re.Match[str]) -> str:
        start = int(tag[1]) - shift
        places = [
            place for place, origin in origins(old, new).items() if start <= origin < start + int(tag[2])
        ]
        if not places:
            return ""
        before = tag.string[tag.start() : tag.start(1)]
        between = tag.string[tag.end(1) : tag.start(2)]
        after = tag.string[tag.end(2) : tag.end()]
        return f"{before}{places[0]}{between}{places[-1] + 1 - places[0]}{after}"

    return _TAG_WITH_SPAN.sub(moved, custom)


def _set_glued(words: list[OcrWord[Element]], text: str) -> None:
    """Set which words have no space before them: as in the line's own text, or else the punctuation."""
    agrees, tokens, position = letters_of(text) == letters_of("".join(word.text for word in words)), {0}, 0
    for token in text.split():
        tokens.add(position := position + len(letters_of(token)))
    position = 0
    for word in words:
        word.is_glued = position not in tokens if agrees else is_punctuation(word.text)
        position += len(letters_of(word.text))


class _Page:
    """A PAGE document, with its lines in reading order."""

    def __init__(self, text: str, name: str) -> None:
        self.tree = parse_xml(text, name)
        self._regions = in_reading_order(self.tree.root)
        self._lines: dict[Element, OcrLine[Element]] = {}
        self.texts: dict[Element, str] = {}  # what is repaired for its own sake, and not from its parts
        self.shown: list[str] = []
        for region in self._regions:
            for line in lines_in_order(region):
                words = [self._word(word) for word in line.named("Word") if _text(word)]
                _set_glued(words, _text(line))
                self._lines[line] = OcrLine(words)
                if not self._follows_words(line) and _text(line):
                    self.texts[line] = _text(line)
                self.shown.append(" ".join((self._lines[line].text or _text(line)).splitlines()))
            if not any(
                _text(inner) for inner in region.descendants() if inner.name in (*REGIONS, "TextLine", "Word")
            ):
                self.shown += _text(region).splitlines()
        for region in self._regions:
            if _text(region) and self._places_of_lines(region) is None:
                self.texts[region] = _text(region)
        self.lines = {element: line for element, line in self._lines.items() if line.text}

    def _word(self, element: Element) -> OcrWord[Element]:
        points = []
        for coords in element.named("Coords"):
            points += [point.split(",") for point in coords.attributes.get("points", "").split()]
            points += [[point.attributes.get(axis, "") for axis in "xy"] for point in coords.named("Point")]
        if any(len(point) != 2 for point in points):
            raise self.tree.error(element.start, "a point needs an x and a y; correct its Coords")
        box = united(Box(*[self.tree.number(element, value) for value in point] * 2) for point in points)
        given = [reading.attributes.get("conf") for reading in _readings(element)]
        confidence = self.tree.number(element, given[0]) if given and given[0] else None
        glyphs = list(map(self._word, element.named("Glyph")))
        return OcrWord(element, _text(element), box, confidence, glyphs, _texts(element)[1:])

    def _follows_words(self, line: Element) -> bool:
        """Tell whether a line's own text is just its words, so that it can be rebuilt from them."""
        return bool(self._lines[line].text) and _text(line).split() == self._lines[line].text.split()

    def _old_text(self, line: Element) -> str:
        return (_text(line) or self._lines[line].text).strip()

    def _places_of_lines(self, region: Element) -> list[tuple[int, Element]] | None:
        """Return where each line's text lies in the region's, or None if that is not made of them."""
        text, places, position = _text(region), [], 0
        for line in (
            line
            for inner in (region, *region.descendants())
            if inner.name in REGIONS
            for line in lines_in_order(inner)
        ):
            start = text.find(self._old_text(line), position)
            if start < 0 or text[position:start].strip():
                return None
            places.append((start, line))
            position = start + len(self._old_text(line))
        return None if text[position:].strip() else places

    def rebuilt(self, repaired: list[str]) -> str:
        """Return the document, given the repairs of `lines` and then of `texts`."""
        tree, edits = self.tree, list[Edit]()
        ids = Ids(element.attributes.get("id") for element in tree.root.descendants())
        renamed = dict[str | None, str | None]()
        from_words, new = dict(zip(self.lines, repaired)), dict(zip(self.texts, repaired[len(self.lines) :]))
        for element, line in self.lines.items():
            if changes := line.changes(from_words[element]):
                edits += self._word_edits(element, changes, ids, renamed)
            if element not in new:
                new[element] = (
                    from_words[element] if from_words[element] != line.text else _text(element) or line.text
                )
        for region in self._regions:
            if region not in new and (places := self._places_of_lines(region)) is not None and _text(region):
                spans = (
                    (at, at + len(self._old_text(line)), new.get(line, "").strip()) for at, line in places
                )
                new[region] = Repair.of(_text(region), list(spans))
        for element, text in new.items():
            if _text(element) not in ("", text):
                edits += self._with_text(element, text)
                if custom := element.attributes.get("custom"):
                    tag = tree.start_tag(element, {"custom": _moved_tags(custom, _text(element), text)})
                    edits.append((element.start, element.opened, tag))
        for link in tree.root.descendants():
            if "regionRef" in link.attributes and link.attributes["regionRef"] in renamed:
                edits.append(
                    (
                        link.start,
                        link.opened,
                        tree.start_tag(link, {"regionRef": renamed[link.attributes["regionRef"]]}),
                    )
                )
        return tree.edited(edits)

    def _word_edits(
        self, line: Element, changes: Changes[Element], ids: Ids, renamed: dict[str | None, str | None]
    ) -> Iterator[Edit]:
        """Yield the edits of a line's words.

        `renamed` gets the id that now stands for each word that is gone.
        """
        tree, by_node, indexes = self.tree, {old.node: new for old, new in changes.items()}, itertools.count()
        last = line.attributes.get("id")
        for node in line.named("Word"):
            name, new = node.attributes.get("id"), by_node.get(node)
            if new is None:
                custom = _INDEX.sub(rf"\g<1>{next(indexes)}", node.attributes.get("custom", ""))
                if custom != node.attributes.get("custom", ""):
                    yield node.start, node.opened, tree.start_tag(node, {"custom": custom})
                last = name
            elif new:
                names = [ids.of_part(name, part) for part in range(len(new))]
                yield (
                    node.start,
                    node.end,
                    tree.space_before(node).join(map(self._written, new, names, indexes)),
                )
                last = names[-1]
            else:
                renamed[name] = last
                yield tree.removal(node)

    def _with_text(self, element: Element, text: str) -> Iterator[Edit]:
        """Yield the edits that give an element new text."""
        for child in _readings(element)[0].children:
            if child.text == _text(element):  # Unicode, and PlainText where it is the same
                yield child.opened, child.closing, html.escape(text, quote=False)

    def _written(self, word: NewWord[Element], name: str | None, index: int) -> str:
        """Return the element of a new word, without the old one's other readings and images."""
        tree, old = self.tree, word.sources[0].node
        reading, attributes = _readings(old)[0], {"id": name}
        if custom := old.attributes.get("custom"):
            shift = max(0, _text(old).find(word.text[:2]))
            attributes["custom"] = _INDEX.sub(
                rf"\g<1>{index}", _moved_tags(custom, _text(old)[shift:], word.text, shift)
            )
        gone = [
            child
            for child in old.children
            if child.name in ("TextEquiv", "Glyph", "AlternativeImage") and child is not reading
        ]
        edits = [(old.start, old.opened, tree.start_tag(old, attributes)), *map(tree.removal, gone)]
        glyphs = "".join(tree.whole(glyph.node) + tree.space_before(reading) for glyph in word.glyphs)
        confidence = {} if word.confidence is None else {"conf": numeral(word.confidence)}
        edits.append((reading.start, reading.opened, glyphs + tree.start_tag(reading, confidence)))
        edits += self._with_text(old, word.text)
        for coords in old.named("Coords"):
            edits += self._outline(coords, word.box) if word.box else ()
        return tree.edited(edits, old)

    def _outline(self, coords: Element, box: Box) -> Iterator[Edit]:
        """Yield the edit that makes a word's outline a rectangle."""
        left, top, right, bottom = map(numeral, box)
        corners = ((left, top), (right, top), (right, bottom), (left, bottom))
        if points := coords.named("Point"):  # as the schemas before 2013 have it
            tags = (
                self.tree.start_tag(points[0], {"x": x, "y": y})[:-1].removesuffix("/") for x, y in corners
            )
            yield points[0].start, points[-1].end, "".join(f"{tag}/>" for tag in tags)
        else:
            yield (
                coords.start,
                coords.opened,
                self.tree.start_tag(coords, {"points": " ".join(map(",".join, corners))}),
            )


def read(source: Source, _request: Request) -> Iterator[Part]:
    document = _Page(whole_text(source, MAX_DOCUMENT), source.name)
    texts = [*(line.text for line in document.lines.values()), *document.texts.values()]
    hints = [*(line.hints() for line in document.lines.values()), *[()] * len(document.texts)]
    yield Part(document.tree.source, texts, document.rebuilt, list(filter(None, document.shown)), hints)
