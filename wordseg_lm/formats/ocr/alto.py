"""Read and repair ALTO, versions 1 to 4. A TextLine holds String elements, with SP elements between."""

import re
from collections.abc import Iterator

from wordseg_lm.files.source import Source
from wordseg_lm.formats.ocr.words import (
    MAX_DOCUMENT,
    Box,
    Changes,
    Ids,
    NewWord,
    OcrLine,
    OcrWord,
    is_punctuation,
    numeral,
)
from wordseg_lm.formats.part import Part, Request, whole_text
from wordseg_lm.formats.tree import Element, parse_xml
from wordseg_lm.script.edits import Edit
from wordseg_lm.script.letters import LETTERS

_URDU_WORDS = re.compile(f"[{LETTERS}]\\S* +\\S*?[{LETTERS}]")
_GEOMETRY = ("HPOS", "VPOS", "WIDTH", "HEIGHT")
Halves = dict[NewWord[Element] | OcrWord[Element], dict[str, str | None]]


def _geometry(box: Box) -> dict[str, str]:
    return dict(zip(_GEOMETRY, map(numeral, (box.left, box.top, box.right - box.left, box.bottom - box.top))))


def _between(right: Box | None, left: Box | None) -> dict[str, str]:
    """Return the attributes of the space between two words."""
    if not right or not left:
        return {}
    return {
        "HPOS": numeral(min(left.right, right.right)),
        "VPOS": numeral(left.top),
        "WIDTH": numeral(max(0, right.left - left.right, left.left - right.right)),
    }


def _half(word: OcrWord[Element]) -> str:
    """Return which half of a word that is hyphenated at a line's end this is, or "" if it is neither."""
    return {"HypPart1": "first", "HypPart2": "second"}.get(word.node.attributes.get("SUBS_TYPE", ""), "")


class _Alto:
    """An ALTO document, with its lines of words."""

    def __init__(self, text: str, name: str) -> None:
        self.tree = parse_xml(text, name)
        rows = [self._words(line) for line in self.tree.root.descendants() if line.name == "TextLine"]
        self.shown = [OcrLine(words).text for words in rows]
        # Some engines give a whole line as one String. Its words have no boxes to share out.
        has_lines = any(len(words) == 1 and _URDU_WORDS.search(words[0].text) for words in rows)
        self._whole = {words[0] for words in rows if has_lines and len(words) == 1}
        chains: list[list[OcrWord[Element]]] = []  # a hyphenated word is repaired whole
        for words in filter(None, rows):
            last = chains[-1][-1] if chains else None
            if (
                last
                and (_half(last), _half(words[0])) == ("first", "second")
                and not self._whole & {last, words[0]}
            ):
                words[0].is_glued = True
                chains[-1] += words
            else:
                chains.append(words)
        self.lines = [line for line in map(OcrLine, chains) if line.text]

    def _words(self, line: Element) -> list[OcrWord[Element]]:
        words = []
        for before, element in zip([None, *line.children], line.children):
            if element.name == "String":
                words.append(word := self._word(element))
                word.is_glued = before is not None and before.name != "SP" and is_punctuation(word.text)
        return words

    def _word(self, element: Element) -> OcrWord[Element]:
        attributes, box = element.attributes, None
        if all(name in attributes for name in _GEOMETRY):
            left, top, width, height = (self.tree.number(element, attributes[name]) for name in _GEOMETRY)
            box = Box(left, top, left + width, top + height)
        confidence = self.tree.number(element, attributes["WC"]) if "WC" in attributes else None
        glyphs = list(map(self._word, element.named("Glyph")))
        others = [
            child.attributes.get("CONTENT", child.text)
            for child in element.children
            if child.name in ("ALTERNATIVE", "Variant")
        ]
        return OcrWord(element, attributes.get("CONTENT", ""), box, confidence, glyphs, others)

    def rebuilt(self, repaired: list[str]) -> str:
        """Return the document, given the repaired text of each line."""
        ids = Ids(element.attributes.get("ID") for element in self.tree.root.descendants())
        edits = list[Edit]()
        for line, text in zip(self.lines, repaired):
            if line.words[0] not in self._whole:
                edits += self._edits(line, line.changes(text), ids)
            elif text != line.text:
                node = line.words[0].node
                edits.append(
                    (node.start, node.opened, self.tree.start_tag(node, {"CONTENT": text, "CC": None}))
                )
        return self.tree.edited(edits)

    def _halves(self, line: OcrLine[Element], changes: Changes[Element]) -> Halves:
        """Return the attributes that tie the halves of each hyphenated word, after the repair."""
        now = [word for old in line.words for word in changes.get(old, [old])]
        attributes: Halves = {}
        for first, second in zip(now, now[1:]):
            old = second.sources[0] if isinstance(second, NewWord) else second
            is_start = not isinstance(second, NewWord) or second is changes[old][0]
            if (
                old.is_glued
                and _half(old) == "second"
                and is_start
                and (old in changes or isinstance(first, NewWord))
            ):
                for word, half in ((first, "HypPart1"), (second, "HypPart2")):
                    attributes[word] = {"SUBS_TYPE": half, "SUBS_CONTENT": first.text + second.text}
        return attributes

    def _edits(self, line: OcrLine[Element], changes: Changes[Element], ids: Ids) -> Iterator[Edit]:
        tree, previous, halves = self.tree, None, self._halves(line, changes)
        rows = {word.node.parent for word in changes}
        spaces = {
            after: space
            for row in rows
            if row
            for space, after in zip(row.children, row.children[1:])
            if space.name == "SP"
        }
        merged = {source for parts in changes.values() for new in parts for source in new.sources[1:]}
        for old in line.all:
            new, space = changes.get(old), spaces.get(old.node)
            if new is None:
                previous = old.box
                if old in halves:
                    yield old.node.start, old.node.opened, tree.start_tag(old.node, halves[old])
            elif not new:
                yield from map(tree.removal, filter(None, (space, old.node)))
            else:
                if space and old in merged:  # the word before took its first letters
                    yield space.start, space.opened, tree.start_tag(space, _between(previous, new[0].box))
                yield old.node.start, old.node.end, self._strings(old.node, new, ids, halves)
                previous = new[-1].box

    def _strings(self, old: Element, new: list[NewWord[Element]], ids: Ids, halves: Halves) -> str:
        """Return the String and SP elements that take the place of one String."""
        tag, pieces = self.tree.source[old.start : old.opened], []
        for part, word in enumerate(new):
            if part:
                place = "".join(
                    f' {name}="{value}"' for name, value in _between(new[part - 1].box, word.box).items()
                )
                pieces.append(f"{tag[: tag.index('String')]}SP{place}/>{self.tree.space_before(old)}")
            pieces.append(
                self._string(word, ids.of_part(old.attributes.get("ID"), part), halves.get(word, {}))
            )
        return "".join(pieces)

    def _string(self, word: NewWord[Element], name: str | None, half: dict[str, str | None]) -> str:
        """Return the element of a new word. The old one's outline and other readings are dropped."""
        tree, old = self.tree, word.sources[0].node
        changes = {"ID": name, "CONTENT": word.text, "CC": None, **(_geometry(word.box) if word.box else {})}
        if half or _half(word.sources[0]):
            changes |= half or {"SUBS_TYPE": None, "SUBS_CONTENT": None}
        if word.confidence is not None:
            changes["WC"] = numeral(word.confidence)
        tag = tree.start_tag(old, changes)
        if not word.glyphs:
            return tag if old.opened == old.end else f"{tag[:-1]}/>"
        glyphs = "".join(tree.space_before(glyph.node) + tree.whole(glyph.node) for glyph in word.glyphs)
        return f"{tag[:-1].removesuffix('/')}>{glyphs}</{tag[1 : tag.index('String')]}String>"


def read(source: Source, _request: Request) -> Iterator[Part]:
    document = _Alto(whole_text(source, MAX_DOCUMENT), source.name)
    texts, hints = [line.text for line in document.lines], [line.hints() for line in document.lines]
    yield Part(document.tree.source, texts, document.rebuilt, document.shown, hints)
