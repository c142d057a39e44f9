"""Log probabilities and perplexity, counted as KenLM's `query` counts them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_TOKEN = re.compile(r"[^\0\t\n\v\f\r ]+")


class WordScore(NamedTuple):
    word: str
    log10: float
    ngram: int  # the length of the n-gram that matched
    unknown: bool


class Score(NamedTuple):
    """`tokens` counts each </s> too. A perplexity is None where there is nothing to count."""

    log10: float
    tokens: int
    unknown: int
    perplexity: float | None
    perplexity_known: float | None
    words: tuple[WordScore, ...] = ()


class Total:
    def __init__(self) -> None:
        self.log10 = self.unknown_log10 = 0.0
        self.tokens = self.unknown = 0

    def add(self, words: Iterable[WordScore]) -> "Total":
        for word in words:
            self.log10 += word.log10
            self.tokens += 1
            self.unknown += word.unknown
            self.unknown_log10 += word.log10 if word.unknown else 0.0
        return self

    def score(self, words: Iterable[WordScore] = ()) -> Score:
        known = _perplexity(self.log10 - self.unknown_log10, self.tokens - self.unknown)
        return Score(
            self.log10, self.tokens, self.unknown, _perplexity(self.log10, self.tokens), known, tuple(words)
        )


def _perplexity(log10: float, tokens: int) -> float | None:
    return 10 ** min(300.0, -log10 / tokens) if tokens else None


def as_given(line: str) -> list[str]:
    """KenLM splits at ASCII white space only."""
    return _TOKEN.findall(line)
