"""The tokens, changes and alternatives that the Python API returns."""

from typing import NamedTuple


class Token(NamedTuple):
    """A word, number or punctuation sign of the repaired text, which came from `input[start:end]`."""

    text: str  # as it is written in the repaired text
    start: int
    end: int
    kind: str  # such as "word", "compound", "number" or "punctuation"
    confidence: float  # the estimated probability that its boundaries are right


class Change(NamedTuple):
    """One edit of the input: `new` took the place of `old`, which is `input[start:end]`."""

    start: int
    end: int
    old: str
    new: str
    kind: str  # the error that it repairs, such as "omission" (of a space) or "insertion"
    confidence: float  # the estimated probability that it is right


class Alternative(NamedTuple):
    """One entry of an n-best list."""

    text: str
    score: float  # higher is better
