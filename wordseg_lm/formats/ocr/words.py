"""Splitting and merging a line's words, with their boxes and ids. Every format shares this."""

import re
from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, count
from typing import Generic, NamedTuple, TypeVar

from wordseg_lm.formats.ocr.kinds import Repair
from wordseg_lm.script.letters import MARKS, ZWNJ

Node = TypeVar("Node")
_NO_WIDTH = re.compile(f"[{MARKS}{ZWNJ}]")


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


def united(boxes: Iterable[Box | None]) -> Box | None:
    if not (known := [box for box in boxes if box]):
        return None
    lefts, tops, rights, bottoms = zip(*known)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def numeral(value: float) -> str:
    return f"{value:.4f}".rstrip("0").rstrip(".")


@dataclass(eq=False)
class Word(Generic[Node]):
    """A word or glyph as the recogniser gave it. `node` is the format's own record of it."""

    node: Node
    text: str
    box: Box | None
    confidence: float | None = None
    glyphs: Sequence["Word[Node]"] = ()

    def glyphs_in(self, start: int, end: int) -> list["Word[Node]"]:
        """Glyphs that do not spell the word cannot be shared out, and stay with its first part."""
        if "".join(glyph.text for glyph in self.glyphs) != self.text:
            return list(self.glyphs) if start == 0 else []
        starts = accumulate((len(glyph.text) for glyph in self.glyphs), initial=0)
        return [glyph for glyph, at in zip(self.glyphs, starts) if start <= at < end]

    def box_of(self, start: int, end: int) -> Box | None:
        """The share of the box that some characters take, counting from the right."""
        if self.box is None:
            return None
        left, top, right, bottom = self.box
        letters = len(_NO_WIDTH.sub("", self.text)) or 1
        edges = [
            right - (right - left) * len(_NO_WIDTH.sub("", self.text[:at])) / letters for at in (end, start)
        ]
        if left % 1 == right % 1 == 0:
            edges = [round(edge) for edge in edges]
        return Box(edges[0], top, edges[1], bottom)


@dataclass
class NewWord(Generic[Node]):
    text: str
    sources: list[Word[Node]] = field(default_factory=list)
    box: Box | None = None
    glyphs: list[Word[Node]] = field(default_factory=list)

    @property
    def confidence(self) -> float | None:
        return min((word.confidence for word in self.sources if word.confidence is not None), default=None)


def line_text(words: Iterable[Word[Node]]) -> str:
    return " ".join(word.text.replace("\n", " ").replace("\r", " ") for word in words)


def resegment(words: Sequence[Word[Node]], repair: Repair) -> dict[Word[Node], list[NewWord[Node]]]:
    """What takes the place of each word that changes. A new word stands where its first letter stood."""
    starts = list(accumulate((len(word.text) + 1 for word in words), initial=0))
    placed: dict[Word[Node], list[NewWord[Node]]] = {}
    for text, spans in repair(line_text(words)):
        shares: dict[int, tuple[int, int]] = {}
        for start, end in spans:
            index = bisect(starts, start) - 1
            shares[index] = shares.get(index, (start - starts[index],))[0], end - starts[index]
        new = NewWord(text, [words[index] for index in shares])
        new.box = united(words[index].box_of(*share) for index, share in shares.items())
        new.glyphs = [glyph for index, share in shares.items() for glyph in words[index].glyphs_in(*share)]
        for source in new.sources:
            placed.setdefault(source, [])
        placed[new.sources[0]].append(new)
    return {old: new for old, new in placed.items() if not _is_same(old, new)}


def _is_same(old: Word[Node], new: list[NewWord[Node]]) -> bool:
    return all(word.sources == [old] for word in new) and [word.text for word in new] == old.text.split()


def new_text(words: Iterable[Word[Node]], changes: dict[Word[Node], list[NewWord[Node]]]) -> str:
    return " ".join(new.text for old in words for new in changes.get(old, [old]))


class Ids:
    """The first word made from an old one keeps its id. The others get ids that nothing else has."""

    def __init__(self, taken: Iterable[str | None]) -> None:
        self._taken = set(taken)

    def of_part(self, old: str | None, part: int) -> str | None:
        if old is None or part == 0:
            return old
        new = next(name for number in count(part + 1) if (name := f"{old}_{number}") not in self._taken)
        self._taken.add(new)
        return new
