"""Affix or free word, from the words on both sides (Durrani and Hussain, 2010).

پر is a prefix in پراعتماد and a case marker in حکومت پر اعتماد. The log-odds that it is bound are

    prior(pair) + log P(outer | bound) / P(outer | free) + log P(inner | bound) / P(inner | stem)

where `outer` is the word beside the affix and `inner` is the word beside the stem. The word model gives
the last term's denominator, and `lm_build.training.affixes` estimates the rest.
"""

import math
from functools import partial
from typing import Any

from wordseg_lm.decoding.labelling.classifier import Classifier
from wordseg_lm.memo import Memo
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.weights import Weights
from wordseg_lm.script.atoms import START, STOP

RARE = "<rare>"  # stands for any neighbour that is less frequent than this, in log10:
_RARE_BELOW = -5.0
_NATS = math.log(10)
_STRONGEST = 3.0  # the most that the word beside the stem can say
_UNSEEN_AT_MOST = 0.7  # the prior of a pair that the corpus lacks


def neighbour(words: NgramModel, word: str) -> str:
    return word if word[0] == "<" or (words.frequency(word) > _RARE_BELOW and words.knows(word)) else RARE


def stem_fit(words: NgramModel, stem: str, inner: str, is_suffix: bool) -> float:
    """How much likelier the inner word is beside the stem than anywhere, in nats."""
    if not words.knows(stem) or not words.knows(inner):
        return 0.0
    association = words.association(inner, stem) if is_suffix else words.association(stem, inner)
    return max(-_STRONGEST, min(_STRONGEST, _NATS * association))


def unseen_prior(logit: float) -> float:
    """From the break classifier, which sees the two words alone and is too sure."""
    return min(_UNSEEN_AT_MOST, logit / 2 if logit > 0 else logit)


class AffixContext:
    """An affix's name has a hyphen on its stem's side."""

    def __init__(
        self, words: NgramModel, classifier: Classifier, stored: dict[str, Any], weights: Weights
    ) -> None:
        self._words, self._classifier, self._affixes = words, classifier, stored["affixes"]
        # For each class of affix. An affix's own table has only how it differs from its class.
        self._outer, self._inner = stored["outer"], stored["inner"]
        self._prior_weight, self._outer_weight = weights["affix.prior"], weights["affix.outer"]
        self._inner_weight, self._neighbours = weights["affix.inner"], Memo(partial(neighbour, words), 8000)

    def logit(self, words: list[Word], index: int, is_suffix: bool, least: float) -> float | None:
        """For a word and the next, or None if the affix is never free. One below `least` is not exact."""
        first, second = words[index].text, words[index + 1].text
        known = self._affixes.get(f"-{second}" if is_suffix else f"{first}-")
        if known is None:
            return None
        before = words[index - 1].text if index and words[index - 1].text != STOP else START
        after = words[index + 2].text if index + 2 < len(words) else STOP
        stem, inner = (first, before) if is_suffix else (second, after)
        outer = self._neighbours[after if is_suffix else before]
        total = self._outer_weight * (
            self._outer[known["class"]].get(outer, 0.0) + known["outer"].get(outer, 0.0)
        )
        fit = self._inner[known["class"]].get(self._neighbours[inner], 0.0)
        prior = known["stems"].get(stem)
        most = self._inner_weight * (fit + _STRONGEST) + self._prior_weight * (
            _UNSEEN_AT_MOST if prior is None else prior
        )
        if total + most <= least:  # the word model could not change the answer
            return float(total + most)
        total += self._inner_weight * (fit - stem_fit(self._words, stem, inner, is_suffix))
        if prior is None:
            prior = _UNSEEN_AT_MOST
            if total + self._prior_weight * prior > least:  # only then is the classifier worth its time
                prior = unseen_prior(self._classifier.logit(first, second))
        return float(total + self._prior_weight * prior)
