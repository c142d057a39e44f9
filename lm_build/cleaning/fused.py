"""Finds a corpus's missing spaces: strings that are two or more words run together."""

import math
from collections import Counter
from collections.abc import Collection, Iterator

from lm_build.cleaning.neighbours import Neighbours
from lm_build.corpus.gold import Gold
from wordseg_lm.decoding.labelling.affixes import affix_label
from wordseg_lm.decoding.rewriting import respelling
from wordseg_lm.script.function_words import AND, FUNCTION_WORDS
from wordseg_lm.script.letters import NEVER_FIRST, is_joiner, is_urdu

Parts = tuple[str, ...]

# The first three are log10. The first is the share of spaces omitted, by whether a joiner comes before.
_LOG_OMISSION_RATE = {False: -2.0, True: -3.7}
_LOG_NEW_WORD_RATE = -2.0  # the share of tokens that are words never seen before
_LISTED_BONUS = 1.5  # in favour of a word that a list has; such lists have fused words too
_MIN_PART_COUNT = 5  # a rarer word is not tried as a part of a fused string
_ENOUGH_NEIGHBOURS = 12  # further neighbours add no evidence, as they are not independent
_MIN_FIT = 0.05  # of `Neighbours.fit`, for a string with enough neighbours to be split
# With many neighbours, a real word fits far worse than this. With few, it may fit by chance.
_RESPELT_FIT, _MANY_NEIGHBOURS = 0.1, 200
# Some pairs are fused by habit, but not this many times as often as spaced. The second is for two words of
# which neither is a function word: a string that is mostly written solid is then a word of its own.
_MAX_FUSED_RATIO, _MAX_CONTENT_WORD_RATIO = 4, 2
_ACCEPTED_SHARE = 0.1  # a spelling with this share of the other's count is an accepted one
_MIN_ASSOCIATION = 30  # times commoner together than by chance
_CONJUNCTIONS = (AND, "اور")
_FUNCTION_WORD_SHARE = 0.002  # a word with this share of all tokens is no part of a compound


class _LetterModel:
    """A letter trigram model of the vocabulary, whose score says how much a string looks like one word."""

    def __init__(self, words: Collection[str]) -> None:
        self._trigrams = Counter(gram for word in words for gram in self._trigrams_of(word))
        self._contexts: Counter[str] = Counter()
        for gram, count in self._trigrams.items():
            self._contexts[gram[:2]] += count

    @staticmethod
    def _trigrams_of(word: str) -> Iterator[str]:
        padded = f"  {word} "
        return (padded[index : index + 3] for index in range(len(word) + 1))

    def score(self, word: str) -> float:
        return sum(
            math.log10((self._trigrams[g] + 0.1) / (self._contexts[g[:2]] + 4))
            for g in self._trigrams_of(word)
        )


class FusedWords:
    """Decides from the corpus's own counts whether each of its strings is one word or several.

    `listed` has the words of the user's lists.
    """

    def __init__(self, corpus: Neighbours, gold: Gold, listed: Collection[str]) -> None:
        self._corpus, self._gold, self._listed = corpus, gold, listed
        self._words = sorted(filter(is_urdu, corpus.counts), key=len)
        self._letter_model = _LetterModel(self._words)
        self._possible_parts = {
            word: count
            for word in self._words
            if (count := corpus.counts[word]) >= _MIN_PART_COUNT
            and word[0] not in NEVER_FIRST
            and (len(word) > 1 or word in "وآ")
        }
        bound = {part for pair in gold.inner for part in pair}
        self._independent = {word for word, count in gold.parts.items() if count >= 10 and word not in bound}
        self._independent.update(
            w for w, count in self._possible_parts.items() if count >= _FUNCTION_WORD_SHARE * corpus.size
        )

    def find(self) -> tuple[dict[str, Parts], dict[str, int]]:
        """Return the strings to split, and the offset of the seam in each compound often written solid.

        Short strings go first, so that the rest of a longer one is already split.
        """
        splits: dict[str, Parts] = {}
        seams: dict[str, int] = {}
        for word in self._words:
            parts = max(self._possible_splits(word, splits), key=self._log_count_fused, default=None)
            if parts is None or self._log_odds_fused(word, parts) <= 0:
                continue
            count, spaced_count = self._corpus.counts[word], 10 ** self._log_count_spaced(parts)
            if not self._is_compound(parts) or count < max(2, _ACCEPTED_SHARE * spaced_count):
                has_function_word = not FUNCTION_WORDS.isdisjoint(parts)
                ratio = _MAX_FUSED_RATIO if has_function_word else _MAX_CONTENT_WORD_RATIO
                if count <= ratio * max(1, spaced_count):
                    splits[word] = parts
            elif spaced_count >= count * (1 if is_joiner(parts[0][-1]) else _ACCEPTED_SHARE):
                seams[word] = len(parts[0])
        return splits, seams

    def joined_compounds(self, splits: dict[str, Parts]) -> dict[str, int]:
        """Return the seams of the split compounds whose parts join into one ligature, as in صورتحال.

        Input that is cut into ligatures has no gap there, so they must stay in the dictionary.
        """
        return {
            word: len(parts[0])
            for word, parts in splits.items()
            if self._corpus.counts[word] > 1 and is_joiner(parts[0][-1]) and self._is_compound(parts)
        }

    def _possible_splits(self, word: str, splits: dict[str, Parts]) -> Iterator[Parts]:
        """Yield each way to cut a string into frequent words, or into strings that are already split."""
        for end in range(1, len(word)):
            first, rest = word[:end], word[end:]
            if all(part in self._possible_parts or part in splits for part in (first, rest)):
                yield (*splits.get(first, [first]), *splits.get(rest, [rest]))
            if rest[0] == AND and first in self._possible_parts and rest[1:] in self._possible_parts:
                yield first, AND, rest[1:]

    def _is_compound(self, parts: Parts) -> bool:
        """Return whether the parts are two that belong together, unlike a verb and its auxiliary."""
        if (
            len(parts) > 2
            or AND in parts
            or self._gold.outer[parts[0], parts[1]] > self._gold.inner[parts[0], parts[1]]
        ):
            return False
        if affix_label(*parts) and parts[0] not in self._independent:
            return True
        corpus = self._corpus
        chance_count = corpus.counts[parts[0]] * corpus.counts[parts[1]] / corpus.size
        associated = (
            corpus.bigram_count(*parts) + corpus.counts["".join(parts)] > _MIN_ASSOCIATION * chance_count
        )
        return associated and self._independent.isdisjoint(parts)

    def respellings(self) -> dict[str, Parts]:
        """Return the strings that are two words fused with a change of letter, such as کیلیے."""
        respelt: dict[str, Parts] = {}
        for word in self._words:
            pairs = [pair for pair in respelling.readings(word) if self._corpus.bigram_count(*pair) > 1]
            if pairs and self._corpus.counts[word] > 1:
                best = max(pairs, key=self._log_count_fused)
                fit, neighbours = self._corpus.fit(word, best)
                fits = fit > (-_RESPELT_FIT if neighbours > _MANY_NEIGHBOURS else _RESPELT_FIT)
                if fits and self._corpus.bigram_count(*best) > self._corpus.counts[word]:
                    respelt[word] = best
        return respelt

    def _log_count_spaced(self, parts: Parts) -> float:
        """Estimate the log10 count of these words in a row. X و Y is a fixed phrase, not a chain."""
        if parts[1:-1] == (AND,):
            return min(self._corpus.expected(parts[:2]), self._corpus.expected(parts[1:]))
        return self._corpus.expected(parts)

    def _log_count_fused(self, parts: Parts) -> float:
        """Estimate the log10 count that they would have run together, at the usual rate of omission."""
        return self._log_count_spaced(parts) + sum(
            _LOG_OMISSION_RATE[is_joiner(part[-1])] for part in parts[:-1]
        )

    def _log_odds_fused(self, word: str, parts: Parts) -> float:
        """Return the log10 odds that a string is these words run together, and not a word of its own."""
        corpus, count = self._corpus, self._corpus.counts[word]
        in_gold = min(self._gold.apart(*pair) for pair in zip(parts, parts[1:]))
        if self._gold.parts[word] > in_gold:
            return -math.inf
        as_word = math.log10(corpus.size) + _LOG_NEW_WORD_RATE + self._letter_model.score(word)
        as_word += _LISTED_BONUS * (word in self._listed)
        prior = (
            self._log_count_fused(parts)
            - min(as_word, 0.0)
            - max(0.0, math.log10(count) - self._log_count_spaced(parts))
        )
        if prior < -5:
            return prior
        if parts[0] in _CONJUNCTIONS and len(word) > 3 and 2 * count < corpus.bigram_count(*parts[:2]):
            return 1.0  # any word can come before these, so the neighbours cannot tell
        fit, neighbours = corpus.fit(word, parts)
        if neighbours >= _ENOUGH_NEIGHBOURS and fit < _MIN_FIT:
            return -math.inf
        return prior + fit * min(neighbours, _ENOUGH_NEIGHBOURS) / 2
