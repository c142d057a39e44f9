"""Affix or free word, from the words on both sides (Durrani and Hussain, 2010).

پر is a prefix in پراعتماد and a case marker in حکومت پر اعتماد. The log-odds that it is bound are

    prior(pair) + log P(outer | bound) / P(outer | free) + log P(inner | bound) / P(inner | stem)

where `outer` is the word beside the affix and `inner` is the word beside the stem. The word model gives
the last term's denominator, and `lm_build.training.affixes` estimates the rest.
"""

import math
from typing import Any, NamedTuple

from wordseg_lm.labelling import labels
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.weights import Weights

RARE = "<rare>"  # stands for any neighbour that is less frequent than this, in log10:
_RARE_BELOW = -5.0
_STRONGEST = 3.0  # the most that the word beside the stem can say
_UNSEEN_AT_MOST = 0.7  # the prior of a pair that the corpus lacks


class Place(NamedTuple):
    """An affix in a sentence. Its name has a hyphen on the stem's side."""

    affix: str
    stem: str
    outer: str
    inner: str

    @classmethod
    def of(cls, label: str, before: str, first: str, second: str, after: str) -> "Place":
        if label == labels.SUFFIX:
            return cls(f"-{second}", first, after, before)
        return cls(f"{first}-", second, before, after)

    @property
    def is_suffix(self) -> bool:
        return self.affix[0] == "-"


def neighbour(words: NgramModel, word: str) -> str:
    is_known = word.startswith("<") or (word in words.kenlm and words.phrase(word) > _RARE_BELOW)
    return word if is_known else RARE


def stem_fit(words: NgramModel, place: Place) -> float:
    """How much likelier the inner word is beside the stem than anywhere, in nats."""
    pair = (place.inner, place.stem) if place.is_suffix else (place.stem, place.inner)
    if not all(word in words.kenlm for word in pair):
        return 0.0
    return max(-_STRONGEST, min(_STRONGEST, math.log(10) * words.association(*pair)))


def unseen_prior(logit: float) -> float:
    """From the break classifier, which sees the two words alone and is too sure."""
    return min(_UNSEEN_AT_MOST, logit / 2 if logit > 0 else logit)


class AffixContext:
    def __init__(self, words: NgramModel, stored: dict[str, Any], weights: Weights) -> None:
        self._words, self._affixes, self._inner = words, stored["affixes"], stored["inner"]
        self._outer = stored[
            "outer"
        ]  # for each class of affix; an affix has only how it differs from its class
        self._weights = [weights[f"affix.{name}"] for name in ("prior", "outer", "inner")]

    def is_ambiguous(self, place: Place) -> bool:
        return place.affix in self._affixes

    def logit(self, place: Place, classifier: float) -> float:
        known = self._affixes[place.affix]
        inner = self._inner[known["class"]].get(neighbour(self._words, place.inner), 0.0)
        outer = neighbour(self._words, place.outer)
        terms = (
            known["stems"].get(place.stem, unseen_prior(classifier)),
            self._outer[known["class"]].get(outer, 0.0) + known["outer"].get(outer, 0.0),
            inner - stem_fit(self._words, place),
        )
        return sum(weight * term for weight, term in zip(self._weights, terms))
