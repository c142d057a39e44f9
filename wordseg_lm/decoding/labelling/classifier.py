"""A linear model of whether a break lies inside a word or compound."""

from functools import partial
from math import exp

from wordseg_lm.decoding.labelling.features import BreakFeatures
from wordseg_lm.memo import Memo
from wordseg_lm.model.ngrams import NgramModel

_GATE = -4.0  # below this, from the two words alone, only a listed pair is worth a closer look
_NEVER = -100.0


def sigmoid(logit: float) -> float:
    return 1 / (1 + exp(-max(-30.0, logit)))


class Classifier:
    """`pairs` has the extra weight of each pair that the gold text or a word list has."""

    def __init__(self, words: NgramModel, weights: dict[str, float], pairs: dict[str, float]) -> None:
        self._features, self._weights, self.pairs = BreakFeatures(words), weights, pairs
        self._bias = weights.get("bias", 0.0)
        self._logits = Memo(self._logit)
        self.least = _GATE - self._bias
        self.before = Memo(partial(self._word_weight, "a"), 40_000)
        self.after = Memo(partial(self._word_weight, "b"), 40_000)

    def _sum(self, features: list[str]) -> float:
        return sum(filter(None, map(self._weights.get, features)))

    def _word_weight(self, side: str, word: str) -> float:
        return _NEVER if word[0] == "<" else self._sum(self._features.of_word(word, side))

    def _alone(self, first: str, second: str) -> float:
        return self.before[first] + self.after[second]

    def is_likely(self, first: str, second: str) -> bool:
        return self._alone(first, second) + self.pairs.get(f"{first} {second}", 0.0) > self.least

    def logit(self, first: str, second: str) -> float:
        return self._logits[f"{first} {second}"]

    def _logit(self, pair: str) -> float:
        first, _, second = pair.partition(" ")
        own = self.pairs.get(pair, 0.0)
        return (
            self._alone(first, second) + self._bias + own + self._sum(self._features.of_pair(first, second))
        )
