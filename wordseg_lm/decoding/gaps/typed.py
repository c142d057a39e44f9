"""Finding the few gaps of typed text that are in doubt, so that the search can pass over the rest."""

import re

from wordseg_lm.decoding.gaps.costs import FORBIDDEN, Costs
from wordseg_lm.decoding.gaps.row import UNSOUGHT, Row
from wordseg_lm.model.entries import ABSENT, COMMON, NOWHERE, PREFIX, RARE, ROOT
from wordseg_lm.model.model import Model
from wordseg_lm.script.function_words import CASE_MARKERS
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH, BARI_YE, ZWNJ, fold, is_joiner, is_urdu, word_key
from wordseg_lm.script.ligatures import letters
from wordseg_lm.script.slips import slips

_SHORT, _LONG = 6, 12  # letters; a long token is cut at every one
_UNCOMMON = -4.3  # log10 frequency
_PRESENTATION_FORMS = "\ufb50"
_PART = re.compile(f"({ZWNJ}*)([^{ZWNJ}]+)")
_FINAL = "ں" + BARI_YE
_JOINERS = "".join(filter(is_joiner, ALPHABET)) + ARABIC_HEH


class Doubts:
    def __init__(self, model: Model, costs: Costs, seams: dict[str, int]) -> None:
        self._lexicon = model.lexicon
        self._trie = model.lexicon.trie
        self._words = model.words
        self._seams = seams
        self._split = costs.split
        self._split_joiner = costs.split_joiner
        self._split_final = costs.split_final
        self._misspelt, self._margin = model.weights["word.misspelt"], model.weights["typed.margin"]

    def cut(self, word: str) -> list[tuple[str, str]]:
        """The units of any run of letters and marks, each with the ZWNJ before it, if any."""
        if ZWNJ in word:
            return [
                (separator if not at else "", text)
                for separator, part in _PART.findall(word)
                for at, (_, text) in enumerate(self.cut(part))
            ]
        if not is_urdu(word_key(word)):
            return [("", word)]
        found, key = letters(word), fold(word)
        if (len(key) > _LONG and key != word) or len(key) != len(found) or max(word) >= _PRESENTATION_FORMS:
            return found
        cuts, texts = self.cuts(key), [text for _, text in found]
        return [("", "".join(texts[a:b])) for a, b in zip([0, *cuts], [*cuts, len(key)])]

    def cuts(self, key: str) -> list[int]:
        """A token is cut only where it may be two words."""
        if self._lexicon.lists(key):
            return self._known_cuts(key)
        return list(range(1, len(key))) if len(key) > _LONG else self._unknown_cuts(key)

    def _known_cuts(self, word: str) -> list[int]:
        seam, cuts, node = self._seams.get(word, 0), [], ROOT
        for end in range(1, len(word)):
            node = self._trie.step(node, word[end - 1])
            if end == seam or (self._trie.entry_at(node) == COMMON and self._may_split(word, end)):
                cuts.append(end)
        return cuts

    def _split_cost(self, last: str) -> float:
        return (
            self._split_joiner if last in _JOINERS else self._split_final if last in _FINAL else self._split
        )

    def _may_split(self, word: str, end: int) -> bool:
        if self._trie.entry(word[end:]) != COMMON:
            return False
        apart = self._words.phrase(f"{word[:end]} {word[end:]}") - self._split_cost(word[end - 1])
        return apart > self._lexicon.frequency(word) - self._margin

    def _unknown_cuts(self, key: str) -> list[int]:
        """Beside a word. A longer token may hold three words, and is cut after each ligature too."""
        cuts = []
        for end in range(1, len(key)):
            before, after = self._lexicon.loose_entry(key[:end]) > 0, self._lexicon.loose_entry(key[end:]) > 0
            if key[end - 1] in _JOINERS:
                is_cut = (before and after) or (len(key) > _SHORT and (before or after))
            else:
                is_cut = before or after or key[end - 1] in _FINAL or len(key) > _SHORT
            if is_cut:
                cuts.append(end)
        return [] if cuts and self._is_misspelt(key, cuts) else cuts

    def _is_misspelt(self, key: str, cuts: list[int]) -> bool:
        """True if a slip in one word explains a token better than a missing space between two."""
        frequency = -FORBIDDEN
        for word in slips(key):
            if self._lexicon.has(word):
                frequency = max(frequency, self._words.frequency(word) - self._misspelt)
        if frequency == -FORBIDDEN:
            return False
        for end in cuts:
            if self._apart([key[:end], key[end:]]) - self._split_cost(key[end - 1]) >= frequency:
                return False
        return True

    def gaps(self, row: Row) -> list[int]:
        """The gaps inside tokens, and the spaces that may lie inside a word, in order."""
        found = []
        for index in range(1, len(row.units)):
            gap = row.gaps[index]
            if gap.join == FORBIDDEN:
                continue
            if not gap.has_space:
                found.append(index)
                continue
            cell = row.cells[index - 1]
            if cell.node == UNSOUGHT:
                cell.node = self._trie.step(ROOT, cell.unit)
            node = cell.node
            if node != NOWHERE and self._trie.step(node, row.units[index]) != NOWHERE:
                found += range(index, self._joined_until(row, index, node))
        found.sort()
        return found

    def _joined_until(self, row: Row, index: int, node: int) -> int:
        """The gap after a likely word that starts with the unit before `index`, whose node is given."""
        cost = -self._margin
        for end in range(index, len(row.units)):
            cost += row.gap(end).join
            node = self._trie.step(node, row.units[end])
            entry = self._trie.entry_at(node)
            if cost == FORBIDDEN or entry == ABSENT:
                break
            if entry == PREFIX:
                continue
            pieces = row.units[index - 1 : end + 1]
            # A list has names that were run together, so it cannot overrule a space between two words.
            if abs(entry) == RARE and self._are_words(pieces):
                continue
            if self._lexicon.frequency("".join(pieces)) - cost > self._apart(pieces):
                return index if self._ends_name(row, index) else end + 1
        return index

    def _ends_name(self, row: Row, index: int) -> bool:
        """Two uncommon words and then a case marker, as in جیک ما نے, are a name and its marker."""
        if index < 2 or row.units[index] not in CASE_MARKERS or not self._words.knows(row.units[index - 1]):
            return False
        return (
            max(self._lexicon.frequency(row.units[index - 2]), self._lexicon.frequency(row.units[index - 1]))
            < _UNCOMMON
        )

    def _are_words(self, pieces: list[str]) -> bool:
        return sum([self._lexicon.lists(piece) for piece in pieces]) == len(pieces)

    def _apart(self, words: list[str]) -> float:
        cost = 0.0
        for word in words:
            cost += self._lexicon.reading(word).cost
        return self._words.phrase(" ".join(words)) - cost
