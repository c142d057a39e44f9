"""Defines the judge's answer for one line, and the alternatives to it."""

from collections.abc import Sequence
from math import log
from operator import itemgetter
from typing import NamedTuple

from wordseg_lm.decoding.judging.screen import Proposal
from wordseg_lm.decoding.judging.slips import Slips
from wordseg_lm.decoding.line import ends_of
from wordseg_lm.model.lexicon import Word

Scored = tuple[float, Proposal]  # the log-odds that the trees give a proposed edit, and the edit


class Reversal(NamedTuple):
    """Undoing an edit that the judge accepted, or making one that it refused."""

    cost: float  # the log10 odds against it
    gaps: frozenset[int]  # those that change from a break to a join, or the other way


class Verdict(NamedTuple):
    """A line's words after the accepted edits, with every edit that was scored."""

    words: list[Word]
    ends: list[int]  # the gap after each, unless the canonical form has since moved some
    slips: Slips  # of the text, as far as the line's end
    accepted: Sequence[Scored] = ()
    refused: Sequence[Scored] = ()
    shift: float = 0.0  # what is added to the log-odds of each edit
    repair_bias: float = 0.0  # the part of that which only favours repairs, and so is in no confidence

    def reversals(self) -> list[Reversal]:
        """Return the reversal of each edit. Of those at one gap, the last gives that gap's probability."""
        edits = [*sorted(self.refused, key=itemgetter(0)), *self.accepted]
        moved = set(self.ends).symmetric_difference(ends_of(self.words)) if edits else set()
        return [
            Reversal(abs(log_odds + self.shift) / log(10), gaps)
            for log_odds, edit in edits
            if moved.isdisjoint(gaps := frozenset(edit.added + edit.removed))
        ]
