"""Decides whether there is enough evidence to take out the space that a writer put beside an affix.

Some affixes are often free words: بند is a suffix in نظر بند (detained), and "closed" in سڑک بند (the road is
closed). Others are surnames. Context cannot tell those apart, so the pair must be attested as one word.
"""

from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.affixes import other_forms
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import COMMA, SYMBOL
from wordseg_lm.script.function_words import FUNCTION_WORDS

_NEVER_STEMS = (*sorted(FUNCTION_WORDS), COMMA, SYMBOL)


class Attestation:
    """Looks a stem and an affix up in the dictionary, the lists of compounds and the word model."""

    def __init__(self, model: Model, people: frozenset[str]) -> None:
        self._lexicon, self._words, self._people = model.lexicon, model.words, people
        self._listed_pairs: dict[str, float] = model.labels["pairs"]
        self._often_free, self._min_pmi = (
            model.weights["affix.often_free"],
            model.weights["affix.min_pmi"],
        )
        self._free_shares = Memo(self._free_share)

    def _free_share(self, key: tuple[str, str]) -> float:
        """Return the share of an affix's occurrences in which it is surely free, since it has no stem."""
        label, affix = key
        pairs = (
            f"{other} {affix}" if label == labels.SUFFIX else f"{affix} {other}" for other in _NEVER_STEMS
        )
        return sum(10 ** self._words.phrase(pair) for pair in pairs) / 10 ** self._words.phrase(affix)

    def _pmi(self, first: str, second: str) -> float:
        words = self._words
        return words.association(first, second) if words.knows(first) and words.knows(second) else 0.0

    def _is_attested(self, label: str, first: str, second: str) -> bool:
        if (
            self._lexicon.in_dictionary(first + second)
            or self._listed_pairs.get(f"{first} {second}", 0.0) > 0
        ):
            return True
        if label == labels.PREFIX:  # these are so common as free words that any association tells
            return self._pmi(first, second) > 0
        # A true suffix is declined with its stem: مہمان نواز (hospitable) has مہمان نوازی (hospitality).
        return any(self._pmi(first, form) > self._min_pmi for form in other_forms(second))

    def allows_joining(self, label: str, first: str, second: str) -> bool:
        """Return whether two spaced words may be a stem and an affix, if their context agrees."""
        if label == labels.SUFFIX and first in self._people:
            return second not in self._people and self._is_attested(label, first, second)
        affix = second if label == labels.SUFFIX else first
        return self._is_attested(label, first, second) or self._free_shares[label, affix] < self._often_free
