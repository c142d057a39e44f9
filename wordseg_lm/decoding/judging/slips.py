"""Counts the spacing errors ("slips") of recent text. The judge accepts more edits where there are more."""

from bisect import bisect
from collections.abc import Callable, Iterable
from itertools import accumulate
from operator import add, sub
from typing import NamedTuple

from wordseg_lm.decoding.context import CONTEXT_LENGTH, Context
from wordseg_lm.decoding.judging.screen import Proposal
from wordseg_lm.files.sources import split_lines


class Slips(NamedTuple):
    """How many spaces of a text are missing, stray and displaced, and how many words it has."""

    missing: int = 0
    stray: int = 0
    displaced: int = 0
    words: int = 0


def obvious_slips(edits: Iterable[Proposal], words: int) -> Slips:
    """Count the slips that a line's obvious edits repair. `edits` are in the order of their first words."""
    counts, done = [0, 0, 0, words], 0
    for edit in edits:
        if edit.is_obvious and edit.first >= done:
            counts[edit.slip_kind] += len(edit.added) or 1
            done = edit.last
    return Slips._make(counts)


class SlipWindow:
    """Running totals of slips, over consecutive lines and the text before them.

    `slips` has the counts of the lines of `contexts`, and `count` returns those of any other line.
    """

    def __init__(self, contexts: list[Context], slips: list[Slips], count: Callable[[str], Slips]) -> None:
        end, self._count = contexts[0].start, count
        first_is_cut = end >= CONTEXT_LENGTH
        earlier = split_lines(contexts[0].before(CONTEXT_LENGTH))[first_is_cut:]
        sizes = [len(text) + len(ending) for text, ending in earlier]
        self._starts = [
            *accumulate(sizes, initial=end - sum(sizes)),
            *(context.start for context in contexts[1:]),
        ]
        counts = [*[count(text) for text, _ in earlier], *slips]
        self._totals = list(zip(*[accumulate(column, initial=0) for column in zip(*counts)]))

    def up_to(self, context: Context) -> Slips:
        """Return the slips of a line and of the context before it.

        A line that is only partly inside that context counts only if there is no other.
        """
        first, last = (
            bisect(self._starts, context.start - CONTEXT_LENGTH),
            bisect(self._starts, context.start),
        )
        counts = map(sub, self._totals[last], self._totals[first])
        if first + 1 == last and context.start:
            counts = map(add, counts, self._count(context.before(CONTEXT_LENGTH).rstrip("\r\n")))
        return Slips._make(counts)
