"""One way to segment a stretch of a row."""

from typing import NamedTuple


class Candidate(NamedTuple):
    score: float
    ends: list[int]  # for each word, the index of the gap after it
    words: list[str]  # as the word model knows them
    bound: frozenset[int] = frozenset()  # the ends that the search itself took for a ZWNJ
