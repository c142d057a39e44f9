"""Tells a bound affix from a free word, by the words on both sides (Durrani and Hussain, 2010).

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

RARE = "<rare>"  # stands for any rare neighbour
_RARE_BELOW = -5.0  # log10 probability
_NATS_PER_LOG10 = math.log(10)
_MAX_STEM_PMI = 3.0  # nats; the word beside the stem moves the log-odds by no more
_MAX_UNSEEN_PRIOR = 0.7  # the prior of a pair that the corpus lacks


def neighbour(words: NgramModel, word: str) -> str:
    """Return the key of a neighbouring word in the tables: the word itself, or RARE."""
    return (
        word if word[0] == "<" or (words.log_probability(word) > _RARE_BELOW and words.knows(word)) else RARE
    )


def stem_pmi(words: NgramModel, stem: str, inner: str, is_suffix: bool) -> float:
    """Return the pointwise mutual information of a stem and the word beside it, in nats, clipped."""
    if not words.knows(stem) or not words.knows(inner):
        return 0.0
    association = words.association(inner, stem) if is_suffix else words.association(stem, inner)
    return max(-_MAX_STEM_PMI, min(_MAX_STEM_PMI, _NATS_PER_LOG10 * association))


def unseen_prior(logit: float) -> float:
    """Return the prior log-odds of an unseen pair, from those of the overconfident break classifier."""
    return min(_MAX_UNSEEN_PRIOR, logit / 2 if logit > 0 else logit)


class AffixContext:
    """A naive Bayes model of whether an affix is bound. An affix's name has a hyphen on its stem's side."""

    def __init__(
        self, words: NgramModel, classifier: Classifier, stored: dict[str, Any], weights: Weights
    ) -> None:
        self._words, self._classifier, self._affixes = words, classifier, stored["affixes"]
        # For each class of affix. An affix's own table has only how it differs from its class.
        self._outer, self._inner = stored["outer"], stored["inner"]
        self._prior_weight, self._outer_weight = weights["affix.prior"], weights["affix.outer"]
        self._inner_weight, self._neighbours = weights["affix.inner"], Memo(partial(neighbour, words), 8000)

    def logit(self, words: list[Word], index: int, is_suffix: bool, threshold: float) -> float | None:
        """Return the log-odds that a word and the next are bound, or None if the affix is never free.

        A result below `threshold` is only an upper bound, which saves time.
        """
        first, second = words[index].text, words[index + 1].text
        tables = self._affixes.get(f"-{second}" if is_suffix else f"{first}-")
        if tables is None:
            return None
        before = words[index - 1].text if index and words[index - 1].text != STOP else START
        after = words[index + 2].text if index + 2 < len(words) else STOP
        stem, inner = (first, before) if is_suffix else (second, after)
        outer = self._neighbours[after if is_suffix else before]
        total = self._outer_weight * (
            self._outer[tables["class"]].get(outer, 0.0) + tables["outer"].get(outer, 0.0)
        )
        inner_fit = self._inner[tables["class"]].get(self._neighbours[inner], 0.0)
        prior = tables["stems"].get(stem)
        upper_bound = self._inner_weight * (inner_fit + _MAX_STEM_PMI) + self._prior_weight * (
            _MAX_UNSEEN_PRIOR if prior is None else prior
        )
        if total + upper_bound <= threshold:  # the word model could not change the answer
            return float(total + upper_bound)
        total += self._inner_weight * (inner_fit - stem_pmi(self._words, stem, inner, is_suffix))
        if prior is None:
            prior = _MAX_UNSEEN_PRIOR
            if total + self._prior_weight * prior > threshold:  # only then is the classifier worth its time
                prior = unseen_prior(self._classifier.logit(first, second))
        return float(total + self._prior_weight * prior)
