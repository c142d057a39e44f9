"""Computes the break classifier's features of the two words at a break. Training uses the same code.

A model folder stores its weights by these features' names.
"""

from bisect import bisect

from wordseg_lm.decoding.labelling.affixes import PREFIXES, SUFFIXES
from wordseg_lm.decoding.labelling.reduplication import is_reduplication
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.script.function_words import LETTER_NAMES
from wordseg_lm.script.letters import is_joiner

# The edges of the bins into which each real value is put, all in log10.
_LOG_PROBABILITY_BINS = (-6.0, -5.5, -5.0, -4.5, -4.0, -3.5, -3.0, -2.5)
_PMI_BINS = (0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5)
_CONDITIONAL_BINS = (-3.0, -2.0, -1.5, -1.0, -0.6, -0.3)
_UNSEEN = -7.0
_LISTS = (("prefix", PREFIXES), ("suffix", SUFFIXES), ("letter", LETTER_NAMES))


class BreakFeatures:
    """Names the features of a break. Frequency stands in for part of speech: closed classes are common."""

    def __init__(self, words: NgramModel) -> None:
        self._words = words

    def _unigram_score(self, word: str) -> float:
        return self._words.log_probability(word) if self._words.knows(word) else _UNSEEN

    def of_word(self, word: str, side: str) -> list[str]:
        """Return the features of one word. `side` is "a" before the break and "b" after it."""
        band = bisect(_LOG_PROBABILITY_BINS, self._unigram_score(word))
        features = [f"{side}={word}", f"{side}^{word[:2]}", f"{side}${word[-2:]}", f"{side}${word[-1:]}"]
        features += [f"{side}#{min(len(word), 7)}", f"{side}f{band}"]
        features += [side + name for name, members in _LISTS if word in members]
        if is_joiner(word[-1:]):
            features.append(side + "joiner")
        if word.startswith("ال"):
            features.append(side + "article")
        return features

    def of_pair(self, first: str, second: str) -> list[str]:
        """Return the features of two words together."""
        first_score, second_score = self._unigram_score(first), self._unigram_score(second)
        affix = "s" if second in SUFFIXES else "p" if first in PREFIXES else ""
        features = ["echo"] if is_reduplication(first, second) else []
        if affix:
            features.append(
                f"{affix}stem{bisect(_LOG_PROBABILITY_BINS, first_score if affix == 's' else second_score)}"
            )
        if first_score == _UNSEEN or second_score == _UNSEEN:
            return [*features, f"{affix}unseen"]
        pair_score = self._words.phrase(f"{first} {second}")
        pmi_bin = bisect(_PMI_BINS, pair_score - first_score - second_score)
        features += [
            f"pmi{pmi_bin}",
            f"{affix}:pmi{pmi_bin}",
            f"pair{bisect(_LOG_PROBABILITY_BINS, pair_score)}",
        ]
        features += [
            f"next{bisect(_CONDITIONAL_BINS, pair_score - first_score)}",
            f"previous{bisect(_CONDITIONAL_BINS, pair_score - second_score)}",
        ]
        if self._words.knows(first + second):
            features.append("solid")
        return features
