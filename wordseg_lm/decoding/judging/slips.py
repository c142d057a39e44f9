"""How many slips a text has, of each kind. The judge is bolder where it has seen more."""

from bisect import bisect
from collections.abc import Callable, Iterable
from itertools import accumulate
from operator import add, sub
from typing import NamedTuple

from wordseg_lm.decoding.context import REMEMBERED, Context
from wordseg_lm.decoding.judging.screen import Proposal
from wordseg_lm.files.sources import split_lines


class Slips(NamedTuple):
    missing: int = 0  # spaces
    stray: int = 0
    displaced: int = 0
    words: int = 0


def plain_slips(edits: Iterable[Proposal], words: int) -> Slips:
    """From a line's edits, in the order of their first words."""
    counts, done = [0, 0, 0, words], 0
    for edit in edits:
        if edit.is_plain and edit.first >= done:
            counts[edit.slip] += len(edit.added) or 1
            done = edit.last
    return Slips._make(counts)


class Remembered:
    """The slips of some lines in a row, and of those before them. `count` gives those of a line's text."""

    def __init__(self, contexts: list[Context], slips: list[Slips], count: Callable[[str], Slips]) -> None:
        end, self._count = contexts[0].start, count
        earlier = split_lines(contexts[0].before(REMEMBERED))[end >= REMEMBERED :]  # the first may be cut
        sizes = [len(text) + len(ending) for text, ending in earlier]
        self._starts = [*accumulate(sizes, initial=end - sum(sizes)), *(one.start for one in contexts[1:])]
        counts = [*[count(text) for text, _ in earlier], *slips]
        self._totals = list(zip(*[accumulate(column, initial=0) for column in zip(*counts)]))

    def with_line(self, context: Context) -> Slips:
        """A line whose start is forgotten counts only if there is no other."""
        first, last = bisect(self._starts, context.start - REMEMBERED), bisect(self._starts, context.start)
        found = map(sub, self._totals[last], self._totals[first])
        if first + 1 == last and context.start:
            found = map(add, found, self._count(context.before(REMEMBERED).rstrip("\r\n")))
        return Slips._make(found)
