"""The break classifier: a logistic regression for whether a break lies inside a word or compound."""

from functools import partial
from math import exp

from wordseg_lm.decoding.labelling.features import BreakFeatures
from wordseg_lm.memo import Memo
from wordseg_lm.model.ngrams import NgramModel

_FIRST_STAGE_THRESHOLD = -4.0  # log-odds; a pair whose two words alone score lower is not scored in full
_CLASS_TOKEN_WEIGHT = -100.0  # a class token is never part of a compound


def sigmoid(logit: float) -> float:
    return 1 / (1 + exp(-max(-30.0, logit)))


class Classifier:
    """Scores pairs of words. `pairs` has an extra weight for each pair in the gold text or a word list."""

    def __init__(self, words: NgramModel, weights: dict[str, float], pairs: dict[str, float]) -> None:
        self._features, self._weights, self.pairs = BreakFeatures(words), weights, pairs
        self._bias = weights.get("bias", 0.0)
        self._logits = Memo(self._logit)
        self.threshold = _FIRST_STAGE_THRESHOLD - self._bias
        self.before = Memo(partial(self._word_weight, "a"), 40_000)
        self.after = Memo(partial(self._word_weight, "b"), 40_000)

    def _sum(self, features: list[str]) -> float:
        return sum(filter(None, map(self._weights.get, features)))

    def _word_weight(self, side: str, word: str) -> float:
        """Return the sum of the weights of a word's own features, on one side of the break."""
        return _CLASS_TOKEN_WEIGHT if word[0] == "<" else self._sum(self._features.of_word(word, side))

    def _word_weights(self, first: str, second: str) -> float:
        return self.before[first] + self.after[second]

    def is_likely(self, first: str, second: str) -> bool:
        """Return whether a pair passes the cheap first stage, which leaves out the features of the pair."""
        return self._word_weights(first, second) + self.pairs.get(f"{first} {second}", 0.0) > self.threshold

    def logit(self, first: str, second: str) -> float:
        """Return the log-odds that the break between two words lies inside a word or compound."""
        return self._logits[f"{first} {second}"]

    def _logit(self, pair: str) -> float:
        first, _, second = pair.partition(" ")
        pair_weight = self.pairs.get(pair, 0.0)
        return (
            self._word_weights(first, second)
            + self._bias
            + pair_weight
            + self._sum(self._features.of_pair(first, second))
        )
