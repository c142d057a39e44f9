"""Log probabilities and perplexity, counted as KenLM's `query` counts them."""

from collections.abc import Iterable
from typing import NamedTuple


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
        return Score(
            self.log10, self.tokens, self.unknown, perplexity_of(self.log10, self.tokens), known, tuple(words)
        )


def perplexity_of(log10: float, tokens: int) -> float | None:
    if not tokens:
        return None
    return 10.0 ** (-log10 / tokens) if -log10 < 300.0 * tokens else 1e300
