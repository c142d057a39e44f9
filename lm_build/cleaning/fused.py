"""Finding the corpus's own missing spaces: strings that are two or more words run together."""

import math
from collections import Counter
from collections.abc import Collection, Iterator

from lm_build.cleaning.neighbours import Neighbours
from lm_build.corpus.gold import Gold
from wordseg_lm.decoding.labelling.affixes import affix_label
from wordseg_lm.decoding.rewriting import respelling
from wordseg_lm.script.function_words import AND
from wordseg_lm.script.letters import NEVER_FIRST, is_joiner, is_urdu

Parts = tuple[str, ...]

# The first three are log10.
_OMISSION = {False: -2.0, True: -3.7}  # the share of spaces left out, after a non-joiner and after a joiner
_NEW_WORD = -2.0  # the share of tokens that are words never seen before
_LISTED = 1.5  # in favour of a word that a list has; such lists have fused words too
_LEAST_PART = 5  # occurrences
_ENOUGH_NEIGHBOURS = 12  # more say no more, as they are not independent
_LEAST_FIT = 0.05
# With many neighbours, a real word fits far worse than this. With few, it may fit by chance.
_RESPELT_FIT, _MANY_NEIGHBOURS = 0.1, 200
_HABIT = 4  # some pairs are fused by habit, but not this many times more often than they are apart
_ACCEPTED = 0.1  # a spelling with this share of the other's count is an accepted one
_ASSOCIATED = 30  # times commoner together than by chance
_CONJUNCTIONS = (AND, "اور")
_FUNCTION_WORD = 0.002  # the share of the corpus


class _Letters:
    """A letter trigram model of the vocabulary: how much a string looks like one word."""

    def __init__(self, words: Collection[str]) -> None:
        self._trigrams = Counter(gram for word in words for gram in self._grams(word))
        self._contexts: Counter[str] = Counter()
        for gram, count in self._trigrams.items():
            self._contexts[gram[:2]] += count

    @staticmethod
    def _grams(word: str) -> Iterator[str]:
        padded = f"  {word} "
        return (padded[index : index + 3] for index in range(len(word) + 1))

    def score(self, word: str) -> float:
        return sum(
            math.log10((self._trigrams[g] + 0.1) / (self._contexts[g[:2]] + 4)) for g in self._grams(word)
        )


class FusedWords:
    def __init__(self, corpus: Neighbours, gold: Gold, listed: Collection[str]) -> None:
        self._corpus, self._gold, self._listed = corpus, gold, listed
        self._words = sorted(filter(is_urdu, corpus.counts), key=len)
        self._letters = _Letters(self._words)
        self._parts = {
            word: count
            for word in self._words
            if (count := corpus.counts[word]) >= _LEAST_PART
            and word[0] not in NEVER_FIRST
            and (len(word) > 1 or word in "وآ")
        }
        bound = {part for pair in gold.inner for part in pair}
        self._independent = {word for word, count in gold.parts.items() if count >= 10 and word not in bound}
        self._independent.update(
            w for w, count in self._parts.items() if count >= _FUNCTION_WORD * corpus.size
        )

    def find(self) -> tuple[dict[str, Parts], dict[str, int]]:
        """The strings to split, and where the seam lies in each compound that is often written solid.

        Short strings go first, so that the rest of a longer one is already split.
        """
        splits: dict[str, Parts] = {}
        seams: dict[str, int] = {}
        for word in self._words:
            parts = max(self._readings(word, splits), key=self._expected, default=None)
            if parts is None or self._odds(word, parts) <= 0:
                continue
            count, apart = self._corpus.counts[word], 10 ** self._apart(parts)
            if not self._is_compound(parts) or count < max(2, _ACCEPTED * apart):
                if count <= _HABIT * max(1, apart):
                    splits[word] = parts
            elif apart >= count * (1 if is_joiner(parts[0][-1]) else _ACCEPTED):
                seams[word] = len(parts[0])
        return splits, seams

    def joined_compounds(self, splits: dict[str, Parts]) -> dict[str, int]:
        """Those of the split strings that ligature input cannot split, such as صورتحال, with their seams."""
        return {
            word: len(parts[0])
            for word, parts in splits.items()
            if self._corpus.counts[word] > 1 and is_joiner(parts[0][-1]) and self._is_compound(parts)
        }

    def _readings(self, word: str, splits: dict[str, Parts]) -> Iterator[Parts]:
        for end in range(1, len(word)):
            first, rest = word[:end], word[end:]
            if all(part in self._parts or part in splits for part in (first, rest)):
                yield (*splits.get(first, [first]), *splits.get(rest, [rest]))
            if rest[0] == AND and first in self._parts and rest[1:] in self._parts:
                yield first, AND, rest[1:]

    def _is_compound(self, parts: Parts) -> bool:
        """True for two parts that belong together, unlike a verb and its auxiliary."""
        if (
            len(parts) > 2
            or AND in parts
            or self._gold.outer[parts[0], parts[1]] > self._gold.inner[parts[0], parts[1]]
        ):
            return False
        if affix_label(*parts) and parts[0] not in self._independent:
            return True
        corpus = self._corpus
        chance = corpus.counts[parts[0]] * corpus.counts[parts[1]] / corpus.size
        associated = corpus.together(*parts) + corpus.counts["".join(parts)] > _ASSOCIATED * chance
        return associated and self._independent.isdisjoint(parts)

    def respellings(self) -> dict[str, Parts]:
        """The words that are two with a letter changed, such as کیلیے."""
        found: dict[str, Parts] = {}
        for word in self._words:
            pairs = [pair for pair in respelling.readings(word) if self._corpus.together(*pair) > 1]
            if pairs and self._corpus.counts[word] > 1:
                best = max(pairs, key=self._expected)
                fit, neighbours = self._corpus.fit(word, best)
                fits = fit > (-_RESPELT_FIT if neighbours > _MANY_NEIGHBOURS else _RESPELT_FIT)
                if fits and self._corpus.together(*best) > self._corpus.counts[word]:
                    found[word] = best
        return found

    def _apart(self, parts: Parts) -> float:
        """log10 of how often the corpus has these words in a row. X و Y is a fixed phrase, not a chain."""
        if parts[1:-1] == (AND,):
            return min(self._corpus.expected(parts[:2]), self._corpus.expected(parts[1:]))
        return self._corpus.expected(parts)

    def _expected(self, parts: Parts) -> float:
        """log10 of how often it should have them run together."""
        return self._apart(parts) + sum(_OMISSION[is_joiner(part[-1])] for part in parts[:-1])

    def _odds(self, word: str, parts: Parts) -> float:
        """The log10 odds that a string is these words and not one of its own."""
        corpus, count = self._corpus, self._corpus.counts[word]
        in_gold = min(self._gold.apart(*pair) for pair in zip(parts, parts[1:]))
        if self._gold.parts[word] > in_gold:
            return -math.inf
        as_word = math.log10(corpus.size) + _NEW_WORD + self._letters.score(word)
        as_word += _LISTED * (word in self._listed)
        prior = self._expected(parts) - min(as_word, 0.0) - max(0.0, math.log10(count) - self._apart(parts))
        if prior < -5:
            return prior
        if parts[0] in _CONJUNCTIONS and len(word) > 3 and 2 * count < corpus.together(*parts[:2]):
            return 1.0  # any word can come before these, so the neighbours cannot tell
        fit, neighbours = corpus.fit(word, parts)
        if neighbours >= _ENOUGH_NEIGHBOURS and fit < _LEAST_FIT:
            return -math.inf
        return prior + fit * min(neighbours, _ENOUGH_NEIGHBOURS) / 2
