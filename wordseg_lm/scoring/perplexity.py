"""Adds up log probabilities and computes perplexity, as KenLM's `query` does."""

from collections.abc import Iterable
from typing import NamedTuple


class WordScore(NamedTuple):
    """One token's log10 probability in its context."""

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
    """The figures of a text. One is None where there is nothing to count.

    Attributes:
        log10: The text's log10 probability.
        tokens: How many tokens were scored, with each </s>.
        unknown: How many of those are out of the vocabulary.
        perplexity: 10 ** (-log10 / tokens).
        perplexity_known: The perplexity of the known tokens alone.
        words: The score of each token.
        fluency: The mean of log10 P(word | context) - log10 P(word).

    `fluency` is not one of the tuple's six items, since released programs unpack them.
    """

    fluency: float | None = None


class Total:
    """Running sums of scores, from which a `Score` is made."""

    def __init__(self) -> None:
        self.log10 = self.unknown_log10 = 0.0
        self.fluency_sum = 0.0  # the sum of which fluency is the mean
        self.tokens = self.unknown = 0

    def add(self, words: Iterable[WordScore], fluency_sum: float = 0.0) -> "Total":
        self.fluency_sum += fluency_sum
        for word in words:
            self.log10 += word.log10
            self.tokens += 1
            self.unknown += word.unknown
            self.unknown_log10 += word.log10 if word.unknown else 0.0
        return self

    def add_figures(self, figures: Iterable[tuple[float, int, int, float]]) -> "Total":
        """Add lines' figures one by one, so that the sum does not depend on how the lines are grouped."""
        for log10, tokens, unknown, unknown_log10 in figures:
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
        score = Score(self.log10, self.tokens, self.unknown, perplexity, known, tuple(words))
        score.fluency = self.fluency_sum / self.tokens if self.tokens else None
        return score


def perplexity_of(log10: float, tokens: int) -> float | None:
    """Return the perplexity, capped at 1e300, or None if there are no tokens."""
    if not tokens:
        return None
    return 10.0 ** (-log10 / tokens) if -log10 < 300.0 * tokens else 1e300
