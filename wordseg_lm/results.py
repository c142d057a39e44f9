"""What the Python API returns."""

from typing import NamedTuple


class Token(NamedTuple):
    """`text` is as written out. It came from `input[start:end]`."""

    text: str
    start: int
    end: int
    kind: str
    confidence: float


class Change(NamedTuple):
    """`new` took the place of `old`, which is `input[start:end]`."""

    start: int
    end: int
    old: str
    new: str
    kind: str
    confidence: float


class Alternative(NamedTuple):
    text: str
    score: float  # higher is better
