"""The papers' search (Akram's thesis, section 5): a tree of segmentations, pruned by a dictionary score.

Each node has up to three children: the next unit follows a space, joins the word, or follows a ZWNJ.
A unit is what lies between two gaps that may be breaks: in ligature input, a ligature.
A dictionary word of n units scores n². The last word is still open, so it scores if it begins one.
"""

import heapq
from collections.abc import Collection
from operator import attrgetter, itemgetter
from typing import Any

from wordseg_lm.decoding.line import Gap, Line
from wordseg_lm.decoding.search.lattice import Candidate
from wordseg_lm.model.entries import ABSENT, prefixes
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.script.letters import ZWNJ, word_key

# The score with the open word and without it, the open word and its units, and a linked list of breaks.
_Node = tuple[int, int, str, int, Any]


class Dictionary:
    """The papers' dictionary: the lexicon without its short, unlikely words, plus words with a ZWNJ."""

    def __init__(self, lexicon: Lexicon, pairs: Collection[tuple[str, str]]) -> None:
        self.lexicon = lexicon
        self._bound = {ZWNJ.join(pair) for pair in pairs}
        self._starts = {f"{a}{ZWNJ}{start}" for a, b in pairs for start in (*prefixes(b), b)}

    def has(self, key: str) -> bool:
        """Return whether a string is a word."""
        return key in self._bound if ZWNJ in key else self.lexicon.loose_entry(key) > 0

    def begins(self, key: str) -> bool:
        """Return whether a string is a word or a prefix of one."""
        return key in self._starts if ZWNJ in key else self.lexicon.loose_entry(key) != ABSENT


def search(
    dictionary: Dictionary, line: Line, gaps: list[Gap], first: int, last: int, width: int
) -> list[Candidate]:
    """Return the `width` best segmentations between two gaps, best first.

    `gaps` are the line's own, or a copy in which more of them are forced.
    """

    def node(closed_score: int, key: str, units: int, breaks: Any) -> _Node:
        return closed_score + units * units * dictionary.begins(key), closed_score, key, units, breaks

    def final_score(leaf: _Node) -> int:
        return leaf[1] + leaf[3] ** 2 * dictionary.has(leaf[2])

    unit_ends = [*(index for index in range(first + 1, last) if gaps[index].may_break), last]
    leaves = [node(0, line.key(first, unit_ends[0]), 1, None)]
    for index, end in zip(unit_ends, unit_ends[1:]):
        gap, unit, children = gaps[index], line.key(index, end), []
        for leaf in leaves:
            _, closed_score, key, units, breaks = leaf
            if gap.may_join:
                children.append(node(closed_score, key + unit, units + 1, breaks))
            children.append(node(final_score(leaf), unit, 1, (index, False, breaks)))
            if gap.in_word and gap.unspaced == ZWNJ:
                children.append(node(closed_score, key + ZWNJ + unit, units + 1, (index, True, breaks)))
        leaves = heapq.nlargest(width, children, itemgetter(0))
    candidates = [
        _candidate(dictionary, line, first, final_score(leaf), (last, False, leaf[4])) for leaf in leaves
    ]
    return sorted(candidates, key=attrgetter("score"), reverse=True)


def _candidate(dictionary: Dictionary, line: Line, first: int, score: int, breaks: Any) -> Candidate:
    """Return the candidate for a linked list of breaks, which runs from the last to the first."""
    ends, bound = [], set()
    while breaks:
        end, is_bound, breaks = breaks
        ends.append(end)
        if is_bound:
            bound.add(end)
    ends.reverse()
    words = [dictionary.lexicon.word(word_key(line.key(*span))) for span in zip([first, *ends], ends)]
    return Candidate(score, ends, words, frozenset(bound))
