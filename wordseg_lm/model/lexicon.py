"""Which strings are words, which begin a word, and what a word outside the word model costs."""

import itertools
from collections.abc import Iterable

from wordseg_lm.memo import Memo
from wordseg_lm.model.entries import ABSENT, COMMON, NOWHERE, PREFIX, RARE, ROOT, is_run_on
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.spelling import Spelling
from wordseg_lm.model.trie import Trie
from wordseg_lm.model.weights import Weights
from wordseg_lm.script.atoms import UNKNOWN
from wordseg_lm.script.letters import ARABIC_HEH

UNKNOWN_SHARE = 2.0  # what <unk> itself is made to cost, whatever the model that is used
_USUAL_LENGTH = 8

_ENDINGS = ("وں", "یں", "ات", "ان", "ین", "ی", "یاں", "یوں", "ز", "س")  # with Persian and English plurals
_VERB_ENDINGS = ("نا", "نے", "نی", "تا", "تے", "تی")
_CAUSATIVE_FORMS = (*_VERB_ENDINGS, "یا", "ئے", "ئی", "ئیں")
_SHORTEST_STEM = 4
_MOST_HEHS = 3


class Meaning:
    """The word that a string stands for, and its cost beyond the word model's score."""

    __slots__ = ("cost", "word")

    def __init__(self, word: str, cost: float) -> None:
        self.word = word
        self.cost = cost


class Lexicon:
    def __init__(
        self, trie: Trie, words: NgramModel, spelling: Spelling, weights: Weights, own: Iterable[str] = ()
    ) -> None:
        self.trie, self._words, self._spelling = trie, words, spelling
        self._costs = {name[5:]: value for name, value in weights.items() if name.startswith("word.")}
        self._unknown = words.phrase(UNKNOWN) + UNKNOWN_SHARE
        self._base, self._rate = self._costs["unknown"], self._costs["spelling"]
        least = -UNKNOWN_SHARE - self._costs["own"]
        self._own = {word for word in own if not self.has(word) or words.phrase(word) < least}
        trie.add(zip(sorted(self._own), itertools.repeat(RARE)))
        self._by_key = Memo(self._meaning)
        self._by_node: list[Meaning | None] = [None] * trie.size()  # filled as the search meets each word

    def has(self, word: str) -> bool:
        """True for a word of the word model."""
        return abs(self.trie.entry(word)) == COMMON

    def lists(self, word: str) -> bool:
        """True for any word of the dictionary."""
        entry = self.trie.entry(word)
        return entry != ABSENT and entry != PREFIX

    def loose_entry(self, key: str) -> int:
        """As the trie's entry, with ه for ہ or ھ. `look_up` then says which word it is."""
        if ARABIC_HEH not in key:
            return self.trie.entry(key)
        found = {self.trie.entry(variant) for variant in heh_variants(key)} - {ABSENT}
        return (RARE if max(found) > 0 else min(found)) if found else ABSENT

    def may_cost_under(self, key: str, limit: float) -> bool:
        """A quick look at a string that is not in the lexicon, from its letters alone."""
        if ARABIC_HEH in key:
            return True
        estimate = self._base + self._rate * self._spelling.letter_cost(key)
        return estimate + self._unknown < limit or self._is_inflected(key)

    def frequency(self, key: str) -> float:
        """The log10 probability of any string, out of context."""
        meaning = self.look_up(key)
        return self._words.frequency(meaning.word) - meaning.cost

    def look_up(self, key: str) -> Meaning:
        return self._by_key[key]

    def at_node(self, node: int) -> Meaning | None:
        """The meaning of the word at a node of the trie, found with no string, if `keep_at` has had it."""
        return self._by_node[node]

    def keep_at(self, node: int, key: str) -> Meaning:
        meaning = self._by_node[node] = self._meaning(key)
        return meaning

    def _is_inflected(self, key: str) -> bool:
        if len(key) > 4 and key[-3] == "ا" and key.endswith(_VERB_ENDINGS):  # a causative
            for ending in _CAUSATIVE_FORMS:
                if self.lists(key[:-2] + ending):
                    return True
        if key.endswith(_ENDINGS):
            for ending in _ENDINGS:
                size = len(key) - len(ending)
                if size >= _SHORTEST_STEM and key.endswith(ending) and self.has(key[:size]):
                    return True
        return False

    def _meaning(self, key: str) -> Meaning:
        if ARABIC_HEH in key:
            variants = heh_variants(key)
            frequencies = [self.frequency(variant) for variant in variants]
            return self.look_up(variants[frequencies.index(max(frequencies))])
        return Meaning(key, self._cost(key, False))

    def quick_cost(self, key: str) -> float:
        """As the cost of `look_up`, with a spelling judged by its letters alone, which is far quicker."""
        return self._cost(key, True)

    def _cost(self, key: str, by_letters: bool) -> float:
        costs = self._costs
        if key in self._own:
            return self._words.phrase(key) + UNKNOWN_SHARE + costs["own"]
        entry = self.trie.entry(key)
        if abs(entry) == COMMON:
            return costs["lone_letter"] if entry < 0 and len(key) == 1 else 0.0
        cost = self._base + self._rate * (
            self._spelling.letter_cost(key) if by_letters else self._spelling.cost(key)
        )
        cost += costs["length"] * max(0, len(key) - _USUAL_LENGTH)
        cost += costs["run_on"] * is_run_on(key, self._words)
        if abs(entry) == RARE:
            cost = min(cost, costs["rare"])
        elif self._is_inflected(key):
            cost = min(cost, costs["inflected"])
        if self._words.knows(key):  # a piece of a broken word, which the word model charges for already
            return max(0.0, cost + UNKNOWN_SHARE + self._words.phrase(key))
        return cost + self._unknown


def heh_variants(key: str) -> list[str]:
    first, *rest = key.split(ARABIC_HEH, _MOST_HEHS)
    choices = itertools.product(*(("ہ" + part, "ھ" + part) for part in rest))
    return ["".join((first, *choice)).replace(ARABIC_HEH, "ہ") for choice in choices]


class LooseTrie(Trie):
    """The trie for one stretch of text that has ه. Its nodes are made as it is walked."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._keys, self._found = [""], [PREFIX]

    def step(self, node: int, text: str) -> int:
        key = self._keys[node] + text if node != ROOT else text
        entry = self._lexicon.loose_entry(key)
        if entry == ABSENT:
            return NOWHERE
        self._keys.append(key)
        self._found.append(entry)
        return len(self._keys) - 1

    def entry_at(self, node: int) -> int:
        return ABSENT if node == NOWHERE else self._found[node]
