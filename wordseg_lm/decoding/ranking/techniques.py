"""Scores a candidate by the papers' twelve techniques (Akram's thesis, section 6), in log10."""

from functools import cached_property
from typing import NamedTuple

from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.script.ligatures import ligature_tokens


class Technique(NamedTuple):
    """The orders of the ligature and word n-gram models whose scores are added."""

    ligature_order: int  # 0 if the ligature model is not used
    word_order: int
    normalised: bool = False  # P_L^(1/NL) P_W^(1/NW), where NL and NW count the n-grams


TECHNIQUES = {
    "l2": Technique(2, 0),
    "l3": Technique(3, 0),
    "w2": Technique(0, 2),
    "w3": Technique(0, 3),
    "l2w2": Technique(2, 2),
    "l2w3": Technique(2, 3),
    "l3w2": Technique(3, 2),
    "l3w3": Technique(3, 3),
    "norm-l2w2": Technique(2, 2, True),
    "norm-l2w3": Technique(2, 3, True),
    "norm-l3w2": Technique(3, 2, True),
    "norm-l3w3": Technique(3, 3, True),
}


class Scores:
    """The scores of one sentence, whose words may have a ZWNJ in them. Each is computed once."""

    def __init__(self, model: Model, words: list[str]) -> None:
        self._model = model
        self._words = words[:-1] if words[-1:] == [STOP] else words
        self.parts = [part for word in self._words for part in word.split(ZWNJ)]
        self._cache: dict[tuple[bool, int], float] = {}

    @cached_property
    def _ligatures(self) -> list[str]:
        return ligature_tokens(self._words, self._model.manifest["space_tokens"])

    def of_words(self, order: int) -> float:
        """Return the word model's score at an order. Each unknown word also has the cost of its spelling."""
        if (False, order) not in self._cache:
            lexicon = self._model.lexicon
            spelling = sum(lexicon.search_cost(lexicon.word(part)) for part in self.parts)
            self._cache[False, order] = self._model.words.sentence(self.parts, order) - spelling
        return self._cache[False, order]

    def of_ligatures(self, order: int) -> float:
        """Return the ligature model's score at an order."""
        if (True, order) not in self._cache:
            self._cache[True, order] = self._model.ligatures.sentence(self._ligatures, order)
        return self._cache[True, order]

    def by(self, technique: Technique) -> float:
        """Return the score that a technique gives the sentence."""
        ligature_order, word_order, normalised = technique
        ligatures = self.of_ligatures(ligature_order) if ligature_order else 0.0
        words = self.of_words(word_order) if word_order else 0.0
        if normalised:  # </s> ends one more n-gram than there are tokens
            return ligatures / (len(self._ligatures) + 1) + words / (len(self.parts) + 1)
        return ligatures + words
