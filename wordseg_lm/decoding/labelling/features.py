"""What the break classifier knows of the two words at a break. Training uses the same functions."""

from bisect import bisect

from wordseg_lm.decoding.labelling.affixes import PREFIXES, SUFFIXES
from wordseg_lm.decoding.labelling.reduplication import is_reduplication
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.script.function_words import LETTER_NAMES
from wordseg_lm.script.letters import is_joiner

_FREQUENCIES = (-6.0, -5.5, -5.0, -4.5, -4.0, -3.5, -3.0, -2.5)
_ASSOCIATIONS = (0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5)
_SHARES = (-3.0, -2.0, -1.5, -1.0, -0.6, -0.3)
_UNSEEN = -7.0
_LISTS = (("prefix", PREFIXES), ("suffix", SUFFIXES), ("letter", LETTER_NAMES))


class BreakFeatures:
    """Frequency stands in for part of speech: the commonest words are the closed classes."""

    def __init__(self, words: NgramModel) -> None:
        self._words = words

    def _frequency(self, word: str) -> float:
        return self._words.frequency(word) if self._words.knows(word) else _UNSEEN

    def of_word(self, word: str, side: str) -> list[str]:
        """`side` is a for the word before the break and b for the word after."""
        band = bisect(_FREQUENCIES, self._frequency(word))
        found = [f"{side}={word}", f"{side}^{word[:2]}", f"{side}${word[-2:]}", f"{side}${word[-1:]}"]
        found += [f"{side}#{min(len(word), 7)}", f"{side}f{band}"]
        found += [side + name for name, members in _LISTS if word in members]
        if is_joiner(word[-1:]):
            found.append(side + "joiner")
        if word.startswith("ال"):
            found.append(side + "article")
        return found

    def of_pair(self, first: str, second: str) -> list[str]:
        a, b = self._frequency(first), self._frequency(second)
        affix = "s" if second in SUFFIXES else "p" if first in PREFIXES else ""
        found = ["echo"] if is_reduplication(first, second) else []
        if affix:
            found.append(f"{affix}stem{bisect(_FREQUENCIES, a if affix == 's' else b)}")
        if a == _UNSEEN or b == _UNSEEN:
            return [*found, f"{affix}unseen"]
        both = self._words.phrase(f"{first} {second}")
        association = bisect(_ASSOCIATIONS, both - a - b)
        found += [f"pmi{association}", f"{affix}:pmi{association}", f"pair{bisect(_FREQUENCIES, both)}"]
        found += [f"next{bisect(_SHARES, both - a)}", f"previous{bisect(_SHARES, both - b)}"]
        if self._words.knows(first + second):
            found.append("solid")
        return found
