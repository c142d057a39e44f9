"""Log probabilities and perplexity, counted as KenLM's `query` counts them."""

from collections.abc import Iterable
from typing import NamedTuple


class WordScore(NamedTuple):
    word: str
    log10: float
    ngram: int  # the length of the n-gram that matched
    unknown: bool


class _ScoreTuple(NamedTuple):
    log10: float
    tokens: int
    unknown: int
    perplexity: float | None
    perplexity_known: float | None
    words: tuple[WordScore, ...] = ()


class Score(_ScoreTuple):
    """`tokens` counts each </s> too. A figure is None where there is nothing to count.

    `fluency` is not one of the tuple's six items, since released programs unpack them.
    """

    fluency: float | None = None


class Total:
    def __init__(self) -> None:
        self.log10 = self.unknown_log10 = 0.0
        self.gain = 0.0  # the sum of which fluency is the mean
        self.tokens = self.unknown = 0

    def add(self, words: Iterable[WordScore], gain: float = 0.0) -> "Total":
        self.gain += gain
        for word in words:
            self.log10 += word.log10
            self.tokens += 1
            self.unknown += word.unknown
            self.unknown_log10 += word.log10 if word.unknown else 0.0
        return self

    def add_figures(self, of_lines: Iterable[tuple[float, int, int, float]]) -> "Total":
        """One line after another, so that the sum does not depend on how the lines are grouped."""
        for log10, tokens, unknown, unknown_log10 in of_lines:
            self.log10 += log10
            self.tokens += tokens
            self.unknown += unknown
            self.unknown_log10 += unknown_log10
        return self

    def figures(self) -> tuple[float, int, int, float]:
        return self.log10, self.tokens, self.unknown, self.unknown_log10

    def score(self, words: Iterable[WordScore] = ()) -> Score:
        known = perplexity_of(self.log10 - self.unknown_log10, self.tokens - self.unknown)
        perplexity = perplexity_of(self.log10, self.tokens)
        found = Score(self.log10, self.tokens, self.unknown, perplexity, known, tuple(words))
        found.fluency = self.gain / self.tokens if self.tokens else None
        return found


def perplexity_of(log10: float, tokens: int) -> float | None:
    if not tokens:
        return None
    return 10.0 ** (-log10 / tokens) if -log10 < 300.0 * tokens else 1e300
