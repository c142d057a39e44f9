"""ALTO, versions 1 to 4: a TextLine holds String elements, with SP elements between them."""

from collections.abc import Iterator

from wordseg_lm.formats.ocr.kinds import Repair
from wordseg_lm.formats.ocr.markup import Edit, Element, parse_xml
from wordseg_lm.formats.ocr.words import Box, Ids, NewWord, Word, line_text, numeral, resegment

_GEOMETRY = ("HPOS", "VPOS", "WIDTH", "HEIGHT")


def _geometry(box: Box) -> dict[str, str]:
    return dict(zip(_GEOMETRY, map(numeral, (box.left, box.top, box.right - box.left, box.bottom - box.top))))


def _between(right: Box | None, left: Box | None) -> dict[str, str]:
    """The attributes of the space between two words."""
    if not right or not left:
        return {}
    return {
        "HPOS": numeral(left.right),
        "VPOS": numeral(left.top),
        "WIDTH": numeral(max(0, right.left - left.right)),
    }


class Reader:
    def __init__(self, text: str, name: str) -> None:
        self._tree = parse_xml(text, name)
        lines = (element for element in self._tree.root.descendants() if element.name == "TextLine")
        self._lines = {line: [self._word(string) for string in line.named("String")] for line in lines}

    def _word(self, element: Element) -> Word[Element]:
        given, box = element.attributes, None
        if all(name in given for name in _GEOMETRY):
            left, top, width, height = (self._tree.number(element, given[name]) for name in _GEOMETRY)
            box = Box(left, top, left + width, top + height)
        confidence = self._tree.number(element, given["WC"]) if "WC" in given else None
        return Word(
            element, given.get("CONTENT", ""), box, confidence, list(map(self._word, element.named("Glyph")))
        )

    def lines(self) -> list[str]:
        return list(map(line_text, self._lines.values()))

    def repaired(self, repair: Repair) -> str:
        ids = Ids(element.attributes.get("ID") for element in self._tree.root.descendants())
        return self._tree.edited(edit for line in self._lines for edit in self._edits(line, repair, ids))

    def _edits(self, line: Element, repair: Repair, ids: Ids) -> Iterator[Edit]:
        tree, words = self._tree, self._lines[line]
        changes = resegment(words, repair)
        spaces = {
            after: space for space, after in zip(line.children, line.children[1:]) if space.name == "SP"
        }
        previous = None
        for old in words:
            new, space = changes.get(old), spaces.get(old.node)
            if new is None:
                previous = old.box
            elif not new:
                yield from map(tree.removal, filter(None, (space, old.node)))
            else:
                if space and not old.text.startswith(
                    new[0].text[0]
                ):  # the word before took its first letters
                    yield space.start, space.opened, tree.start_tag(space, _between(previous, new[0].box))
                yield old.node.start, old.node.end, self._strings(old.node, new, ids)
                previous = new[-1].box

    def _strings(self, old: Element, new: list[NewWord[Element]], ids: Ids) -> str:
        tag, pieces = self._tree.source[old.start : old.opened], []
        for part, word in enumerate(new):
            if part:
                place = "".join(
                    f' {name}="{value}"' for name, value in _between(new[part - 1].box, word.box).items()
                )
                pieces.append(f"{tag[: tag.index('String')]}SP{place}/>{self._tree.space_before(old)}")
            pieces.append(self._string(word, ids.of_part(old.attributes.get("ID"), part)))
        return "".join(pieces)

    def _string(self, word: NewWord[Element], name: str | None) -> str:
        """Its outline, other readings and character confidences were those of the old word, and go."""
        tree, old = self._tree, word.sources[0].node
        changes = {"ID": name, "CONTENT": word.text, "CC": None, **(_geometry(word.box) if word.box else {})}
        if word.confidence is not None:
            changes["WC"] = numeral(word.confidence)
        tag = tree.start_tag(old, changes)
        if not word.glyphs:
            return tag if old.opened == old.end else f"{tag[:-1]}/>"
        glyphs = "".join(tree.space_before(glyph.node) + tree.whole(glyph.node) for glyph in word.glyphs)
        return f"{tag[:-1].removesuffix('/')}>{glyphs}</{tag[1 : tag.index('String')]}String>"
