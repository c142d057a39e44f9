"""Finding the few gaps of typed text that are in doubt, so that the search can pass over the rest."""

from collections.abc import Mapping
from itertools import compress, count
from operator import add

from wordseg_lm.gaps.costs import COSTS, FORBIDDEN
from wordseg_lm.gaps.row import Row
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import BARI_YE, ZWNJ, is_joiner, is_urdu, word_key
from wordseg_lm.script.ligatures import letters

MARGIN = 1.2  # how much context is taken to be able to change a comparison, in log10


class Doubts:
    def __init__(self, model: Model, seams: Mapping[str, int]) -> None:
        self._lexicon, self._phrase, self._seams = model.lexicon, model.words.phrase, seams

    def cut(self, word: str) -> list[tuple[str, str]]:
        """A common word is cut only where it may be two words. Any other is cut into letters."""
        if self._lexicon.has(word):
            if not (cuts := self._cuts(word)):
                return [("", word)]
            return [("", word[start:end]) for start, end in zip([0, *cuts], [*cuts, len(word)])]
        if ZWNJ in word:
            first, *rest = (self.cut(part) if letters(part) else [] for part in word.split(ZWNJ))
            if all(rest) and first:
                return first + [cut for (_, text), *others in rest for cut in [(ZWNJ, text), *others]]
            return letters(word)
        return letters(word) if is_urdu(word_key(word)) else [("", word)]

    def _cuts(self, word: str) -> list[int]:
        get, seam = self._lexicon.entries.get, self._seams.get(word)
        ends = range(1, len(word))
        return [
            n for n in ends if n == seam or (get(word[:n]) and get(word[n:]) and self._may_split(word, n))
        ]

    def _may_split(self, word: str, end: int) -> bool:
        first, second, costs = word[:end], word[end:], COSTS["typed"]
        if not self._lexicon.has(first) or not self._lexicon.has(second):
            return False
        cost = (
            costs.split_joiner if is_joiner(first[-1]) else 0 if first[-1] in "ں" + BARI_YE else costs.split
        )
        return self._phrase(f"{first} {second}") - cost > self._phrase(word) - MARGIN

    def gaps(self, row: Row) -> list[int]:
        """The gaps inside tokens, and the spaces that may lie inside a word."""
        units, gaps, entries = row.units, row.gaps, self._lexicon.entries
        found = [index for index, gap in enumerate(gaps) if gap.join < FORBIDDEN and not gap.separator]
        for index in compress(count(1), map(entries.__contains__, map(add, units, units[1:]))):
            if gaps[index].separator:
                found += self._joins(row, index)
        return sorted(found)

    def _joins(self, row: Row, index: int) -> range:
        """The gaps inside a likely word that starts just before this gap."""
        key = apart = row.units[index - 1]
        cost = -MARGIN
        for end in range(index, len(row.units)):
            cost += row.gaps[end].join
            key, apart = key + row.units[end], f"{apart} {row.units[end]}"
            if cost == FORBIDDEN or (entry := self._lexicon.entries.get(key)) is None:
                break
            if entry and self._lexicon.frequency(key) - cost > self._apart(apart):
                return range(index, end + 1)
        return range(0)

    def _apart(self, words: str) -> float:
        return self._phrase(words) - sum(self._lexicon.readings[word][1] for word in words.split())
