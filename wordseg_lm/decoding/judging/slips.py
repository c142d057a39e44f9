"""How many slips a text has, of each kind. The judge is bolder where it has seen more."""

from collections import deque
from collections.abc import Callable, Iterable
from math import log
from typing import NamedTuple

from wordseg_lm.decoding.context import REMEMBERED, Context
from wordseg_lm.decoding.judging.screen import Edit
from wordseg_lm.model.entries import COMMON

_PLAIN_GAIN = 3.0  # log10
_IMAGINED_WORDS, _IMAGINED_SLIPS = 100, 0.2  # a little text says little, so the count starts from these


class Slips(NamedTuple):
    missing: int = 0  # spaces
    stray: int = 0
    displaced: int = 0
    words: int = 0

    def rates(self, edit: Edit) -> list[float]:
        """The log of the rate of an edit's kind, of all kinds, and of the words. It does not count itself."""
        own, words = _is_plain(edit), self.words + _IMAGINED_WORDS
        of_kind, of_all = self[_kind(edit)] - own, self.missing + self.stray + self.displaced - own
        return [
            log((max(0, of_kind) + _IMAGINED_SLIPS) / words),
            log((max(0, of_all) + _IMAGINED_SLIPS) / words),
            log(words),
        ]


def _kind(edit: Edit) -> int:
    return 0 if not edit.removed else 1 if not edit.added else 2


def _is_plain(edit: Edit) -> bool:
    """True for an edit that gains much and leaves only common words. It needs no judge to be counted."""
    return edit.gain > _PLAIN_GAIN and all(word.entry == COMMON for word in edit.new)


def plain_slips(edits: Iterable[Edit], words: int) -> Slips:
    """From a line's edits, in the order of their first words."""
    counts, done = [0, 0, 0], 0
    for edit in edits:
        if edit.first >= done and _is_plain(edit):
            counts[_kind(edit)] += max(len(edit.added), 1)
            done = edit.last
    return Slips._make((*counts, words))


class Remembered:
    """The slips of the lines before a line. As it moves on, each line is counted once."""

    def __init__(self, count: Callable[[str], Slips]) -> None:
        self._count, self._end = count, 0
        self._starts, self._lines = deque[int](), deque[Slips]()

    def with_line(self, own: Slips, before: Context) -> Slips:
        """A line whose start is forgotten counts only if there is no other."""
        starts, lines, forgotten = self._starts, self._lines, before.end - REMEMBERED
        start = max(self._end, forgotten)
        for text in before.last(before.end - start).splitlines(keepends=True):
            if start > forgotten:
                starts.append(start)
                lines.append(self._count(text.rstrip("\r\n")))
            start += len(text)
        self._end = before.end
        while starts and starts[0] <= forgotten:
            starts.popleft()
            lines.popleft()
        earlier = lines if lines or not before.end else [self._count(before.last(REMEMBERED).rstrip("\r\n"))]
        return Slips._make(map(sum, zip(own, *earlier)))
