"""Split and merge the words of a recognised line, with their boxes and ids, for every OCR format."""

import re
import unicodedata
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, count, groupby
from typing import Generic, NamedTuple, TypeVar

from wordseg_lm.decoding.context import Hint
from wordseg_lm.script import edits
from wordseg_lm.script.letters import LETTER_EXTRAS, ZWNJ

MAX_DOCUMENT = 200_000_000  # characters, which are held in memory; a page is about a thousandth of that
Node = TypeVar("Node")
_NO_WIDTH = re.compile(f"[{LETTER_EXTRAS}{ZWNJ}]")
_WORD = re.compile("[^ ]+")


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


def united(boxes: Iterable[Box | None]) -> Box | None:
    """Return the smallest box that holds all the given ones."""
    if not (known := [box for box in boxes if box]):
        return None
    lefts, tops, rights, bottoms = zip(*known)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def numeral(value: float) -> str:
    """Format a coordinate or a confidence, with no needless zeros."""
    return f"{value:.4f}".rstrip("0").rstrip(".")


def _from_the_right(text: str) -> list[int]:
    """Return the indexes of the characters as they are drawn from the right.

    A run of Latin words or digits goes the other way.
    """
    kinds = "".join(
        {"L": "L", "EN": "L", "AN": "L", "R": "R", "AL": "R"}.get(unicodedata.bidirectional(c), "n")
        for c in text
    )
    order = list(range(len(text)))
    for run in re.finditer("L(?:n*L)*" if "R" in kinds else ".+", kinds):
        order[run.start() : run.end()] = reversed(order[run.start() : run.end()])
    return order


@dataclass(eq=False)
class OcrWord(Generic[Node]):
    """A word or glyph as the recogniser gave it. `node` is the format's own record of it."""

    node: Node
    text: str
    box: Box | None
    confidence: float | None = None
    glyphs: Sequence["OcrWord[Node]"] = ()
    alternatives: Sequence[str] = ()  # the recogniser's other readings of it, or of its letters
    is_glued: bool = False  # no space comes before it, as with a full stop that has a box of its own

    def glyphs_in(self, start: int, end: int) -> list["OcrWord[Node]"]:
        """Return the glyphs of some characters. If they do not spell the word, its first part has all."""
        if "".join(glyph.text for glyph in self.glyphs) != self.text:
            return list(self.glyphs) if start == 0 else []
        starts = accumulate((len(glyph.text) for glyph in self.glyphs), initial=0)
        return [glyph for glyph, at in zip(self.glyphs, starts) if start <= at < end]

    @cached_property
    def _edges(self) -> list[tuple[float, float]]:
        """Return where each character starts and ends, as shares of the box's width from the right."""
        edges, width = [(0.0, 0.0)] * len(self.text), 0
        total = len(_NO_WIDTH.sub("", self.text)) or 1
        for index in _from_the_right(self.text):
            edges[index] = width / total, (width := width + (not _NO_WIDTH.match(self.text[index]))) / total
        return edges

    def box_of(self, start: int, end: int) -> Box | None:
        """Return the share of the box that some characters take."""
        if self.box is None or not self.text:
            return self.box
        left, top, right, bottom = self.box
        near, far = zip(*self._edges[start:end])
        edges = [right - (right - left) * share for share in (max(far), min(near))]
        if left % 1 == right % 1 == 0:
            edges = [round(edge) for edge in edges]
        return Box(edges[0], top, edges[1], bottom)


@dataclass(eq=False)
class NewWord(Generic[Node]):
    """A word of the repaired text. `sources` are the old words from which it has letters."""

    text: str
    sources: list[OcrWord[Node]] = field(default_factory=list)
    box: Box | None = None
    glyphs: list[OcrWord[Node]] = field(default_factory=list)

    @property
    def confidence(self) -> float | None:
        return min((word.confidence for word in self.sources if word.confidence is not None), default=None)


Changes = dict[OcrWord[Node], list[NewWord[Node]]]


def letters_of(text: str) -> str:
    """Return a text without its white space and ZWNJ."""
    return "".join(text.replace(ZWNJ, "").split())


def is_punctuation(text: str) -> bool:
    return bool(text) and all(unicodedata.category(char) in ("Po", "Pe", "Pf") for char in text)


class OcrLine(Generic[Node]):
    """A line of words. Some engines give each space as a word: those are in `all`, and not in `words`."""

    def __init__(self, words: Sequence[OcrWord[Node]], best: float = 1.0) -> None:
        """Join the words into a text. `best` is the confidence of a word that the recogniser is sure of."""
        self.all, self._best = words, best
        self.words = [word for word in words if word.text.strip()]
        pieces = [
            " " * (index > 0 and not word.is_glued) + re.sub("[\r\n]", " ", word.text)
            for index, word in enumerate(self.words)
        ]
        self.text = "".join(pieces)
        self._starts = [end - len(word.text) for end, word in zip(accumulate(map(len, pieces)), self.words)]

    def hints(self) -> list[Hint]:
        """Return the recogniser's confidence and other readings for each word, with its span in the text."""
        return [
            Hint(
                start,
                start + len(word.text),
                None if word.confidence is None else min(1.0, max(0.0, word.confidence / self._best)),
                "".join(
                    [*word.alternatives, *(other for glyph in word.glyphs for other in glyph.alternatives)]
                ),
            )
            for word, start in zip(self.words, self._starts)
        ]

    def _pieces(self, repaired: str) -> Iterator[tuple[str, list[int]]]:
        """Yield each new word, and the offsets that its letters had in the old text."""
        origins = edits.origins(self.text, repaired)
        glued = {start for start, word in zip(self._starts, self.words) if word.is_glued}
        near = self._starts[0]
        for new_word in _WORD.finditer(repaired):
            cuts = [
                place for place in range(new_word.start() + 1, new_word.end()) if origins.get(place) in glued
            ]
            for start, end in zip([new_word.start(), *cuts], [*cuts, new_word.end()]):
                places = [origins[place] for place in range(start, end) if place in origins] or [near]
                near = places[-1]
                yield repaired[start:end], places

    def changes(self, repaired: str) -> Changes[Node]:
        """Return the new words that replace each old one. A new word stands where its first letter stood."""
        if repaired == self.text:
            return {}
        placed: Changes[Node] = {word: [] for word in self.words}
        inside = set()  # the words that a new word reaches into from the word before
        for text, places in self._pieces(repaired):
            new = NewWord[Node](text)
            for index, group in groupby(places, lambda place: bisect(self._starts, place) - 1):
                old, share = self.words[index], [place - self._starts[index] for place in group]
                new.sources.append(old)
                new.box = united([new.box, old.box_of(share[0], share[-1] + 1)])
                new.glyphs += old.glyphs_in(share[0], share[-1] + 1)
            if letters_of(text) != "".join(letters_of(self.text[place]) for place in places):
                new.glyphs = []  # they are those of the letters that were misread
            placed[new.sources[0]].append(new)
            inside.update(new.sources[1:])
        changed = {old: new for old, new in placed.items() if not _is_same(old, new)}
        for space, following in zip(self.all, self.all[1:]):
            if not space.text.strip() and (following in inside or changed.get(following) == []):
                changed[space] = []
        return changed


def _is_same(old: OcrWord[Node], new: list[NewWord[Node]]) -> bool:
    return all(word.sources == [old] for word in new) and [word.text for word in new] == old.text.split()


class Ids:
    """A source of ids that no other element has."""

    def __init__(self, taken: Iterable[str | None]) -> None:
        self._taken = set(taken)

    def of_part(self, old: str | None, part: int) -> str | None:
        """Return the id of a part of a split word. The first part keeps the old id."""
        if old is None or part == 0:
            return old
        new = next(name for number in count(part + 1) if (name := f"{old}_{number}") not in self._taken)
        self._taken.add(new)
        return new
