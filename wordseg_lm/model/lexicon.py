"""Which strings are words, which begin a word, and what a word outside the word model costs."""

import itertools
from collections.abc import Iterable, Iterator

from wordseg_lm.memo import Memo, is_short
from wordseg_lm.model import folder
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.spelling import Spelling
from wordseg_lm.script.atoms import CLASSES, STOP, UNKNOWN
from wordseg_lm.script.letters import ARABIC_HEH, BARI_YE, YE

# What an entry is: the start of a word, a word of the word model, or a word that is only listed.
PREFIX, COMMON, RARE = 0, 1, 2

# Costs are minus log10 probabilities, on top of the word model's score for <unk> in context.
UNKNOWN_SHARE = 2.0  # what <unk> itself is made to cost, whatever the model that is used
UNKNOWN_COST = 0.0
SPELLING_WEIGHT = 1.0
RARE_COST = 5.0
OWN_COST = 1.0  # a user's own word counts as one word in a thousand
_MOST_HEHS = 3


def prefixes(word: str) -> Iterator[str]:
    """Every start of a word. ے is typed for ی inside words, so a start may end in either."""
    for end in range(1, len(word)):
        yield word[:end]
        if word[end - 1] == YE:
            yield word[: end - 1] + BARI_YE


class Lexicon:
    def __init__(self, path: str, words: NgramModel, own: Iterable[str] = ()) -> None:
        self._words, self._spelling = words, Spelling(path)
        self.entries = dict.fromkeys(folder.read_list(path, folder.PREFIXES), PREFIX)
        self.entries.update(zip(folder.read_list(path, folder.RARE_WORDS), itertools.repeat(RARE)))
        common = [*folder.read_list(path, folder.WORDS), *CLASSES, STOP]
        self.entries.update(zip(common, itertools.repeat(COMMON)))
        self._unknown = words.phrase(UNKNOWN)
        self.own = {
            word for word in own if words.phrase(word) < -UNKNOWN_SHARE - OWN_COST or not self.has(word)
        }
        for word in self.own:
            self.entries.update((start, PREFIX) for start in prefixes(word) if start not in self.entries)
            self.entries[word] = RARE
        self.readings = Memo(self._reading, keep=is_short)
        self.loose_entries = Memo(self._loose_entry, keep=is_short)

    def has(self, word: str) -> bool:
        """True for a word of the word model."""
        return self.entries.get(word) == COMMON

    def frequency(self, key: str) -> float:
        """The log10 probability of any string, out of context."""
        word, cost = self.readings[key]
        return self._words.phrase(word) - cost

    def _variants(self, key: str) -> list[str]:
        """ه stands for ہ or ھ."""
        first, *rest = key.split(ARABIC_HEH, _MOST_HEHS)
        choices = itertools.product(*(("ہ" + part, "ھ" + part) for part in rest))
        return ["".join((first, *choice)).replace(ARABIC_HEH, "ہ") for choice in choices]

    def _loose_entry(self, key: str) -> int | None:
        """As `entries.get`, for text that has ه. The search then asks `readings` which word it is."""
        if ARABIC_HEH not in key:
            return self.entries.get(key)
        found = [self.entries[word] for word in self._variants(key) if word in self.entries]
        return (RARE if any(found) else PREFIX) if found else None

    def _reading(self, key: str) -> tuple[str, float]:
        """The word that a string stands for, and its cost beyond the word model's score."""
        if ARABIC_HEH in key:
            best = max(self._variants(key), key=self.frequency)
            return self.readings[best]
        if key in self.own:
            return key, self._words.phrase(key) + UNKNOWN_SHARE + OWN_COST
        entry = self.entries.get(key)
        if entry == COMMON:
            return key, 0.0
        cost = UNKNOWN_COST + SPELLING_WEIGHT * self._spelling.cost(key)
        return key, (min(cost, RARE_COST) if entry == RARE else cost) + self._unknown + UNKNOWN_SHARE
