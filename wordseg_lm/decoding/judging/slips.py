"""How many slips a text has, of each kind. The judge is bolder where it has seen more."""

from bisect import bisect
from collections.abc import Callable, Iterable
from itertools import accumulate
from operator import add, sub
from typing import NamedTuple

from wordseg_lm.decoding.context import REMEMBERED, Context
from wordseg_lm.decoding.judging.screen import Edit
from wordseg_lm.decoding.line import Line
from wordseg_lm.files.sources import split_lines


class Slips(NamedTuple):
    missing: int = 0  # spaces
    stray: int = 0
    displaced: int = 0
    words: int = 0


def plain_slips(edits: Iterable[Edit], words: int) -> Slips:
    """From a line's edits, in the order of their first words."""
    counts, done = [0, 0, 0, words], 0
    for edit in edits:
        if edit.is_plain and edit.first >= done:
            counts[edit.slip] += len(edit.added) or 1
            done = edit.last
    return Slips(*counts)


class Remembered:
    """The slips of some lines in a row, and of those before them. `count` gives those of a line's text."""

    def __init__(self, lines: list[Line], slips: list[Slips], count: Callable[[str], Slips]) -> None:
        before, self._count = lines[0].before, count
        earlier = split_lines(before.last(REMEMBERED))
        starts = list(
            accumulate(
                [len(text) + len(ending) for text, ending in earlier], initial=max(0, before.end - REMEMBERED)
            )
        )
        cut = before.end >= REMEMBERED  # the first may have lost its start
        self._starts = starts[cut:-1] + [line.before.end for line in lines]
        counts = [*map(count, [text for text, _ in earlier[cut:]]), *slips]
        self._totals = list(zip(*[accumulate(column, initial=0) for column in zip(*counts)]))

    def with_line(self, before: Context) -> Slips:
        """A line whose start is forgotten counts only if there is no other."""
        first, last = bisect(self._starts, before.end - REMEMBERED), bisect(self._starts, before.end)
        found = map(sub, self._totals[last], self._totals[first])
        if first + 1 == last and before.end:
            found = map(add, found, self._count(before.last(REMEMBERED).rstrip("\r\n")))
        return Slips(*found)
