"""A linear model of whether a break lies inside a word or compound."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import compress, count, repeat
from operator import add, gt

from wordseg_lm.labelling.features import Features
from wordseg_lm.memo import Memo, is_short
from wordseg_lm.model.ngrams import NgramModel

_GATE = -4.0  # below this, from the two words alone, only a listed pair is worth a closer look
_NEVER = -100.0


def sigmoid(logit: float) -> float:
    return 1 / (1 + math.exp(-max(-30.0, logit)))


class Classifier:
    """`pairs` has the extra weight of each pair that the gold text or a word list has."""

    def __init__(self, words: NgramModel, weights: Mapping[str, float], pairs: Mapping[str, float]) -> None:
        self._features, self._weights = Features(words), weights
        self._pairs = {tuple(pair.split()): weight for pair, weight in pairs.items()}
        self._before = Memo(partial(self._word_weight, "a"), 20_000, keep=is_short)
        self._after = Memo(partial(self._word_weight, "b"), 20_000, keep=is_short)
        self._gate = _GATE - weights.get("bias", 0.0)
        self.logits = Memo(self._logit, keep=lambda pair: is_short(pair[0] + pair[1]))

    def _sum(self, features: Iterable[str]) -> float:
        return sum(map(self._weights.get, features, repeat(0.0)))

    def _word_weight(self, side: str, word: str) -> float:
        return _NEVER if word.startswith("<") else self._sum(self._features.of_word(word, side))

    def _logit(self, pair: tuple[str, str]) -> float:
        alone = self._before[pair[0]] + self._after[pair[1]] + self._weights.get("bias", 0.0)
        return alone + self._pairs.get(pair, 0.0) + self._sum(self._features.of_pair(*pair))

    def is_likely(self, pair: tuple[str, str]) -> bool:
        return self._before[pair[0]] + self._after[pair[1]] + self._pairs.get(pair, 0.0) > self._gate

    def likely(self, words: Sequence[str]) -> Iterator[int]:
        """The index of each word that `is_likely` to have an inner break after it."""
        following = words[1:]
        alone = map(add, map(self._before.__getitem__, words), map(self._after.__getitem__, following))
        listed = map(self._pairs.get, zip(words, following), repeat(0.0))
        return compress(count(), map(gt, map(add, alone, listed), repeat(self._gate)))
