"""Finding the few gaps of typed text that are in doubt, so that the search can pass over the rest."""

import re
from collections.abc import Mapping
from itertools import compress, count
from operator import add

from wordseg_lm.gaps.costs import FORBIDDEN, Costs
from wordseg_lm.gaps.row import Row
from wordseg_lm.model.lexicon import COMMON, RARE
from wordseg_lm.model.model import Model
from wordseg_lm.script.function_words import CASE_MARKERS
from wordseg_lm.script.letters import BARI_YE, ZWNJ, fold, is_joiner, is_urdu, word_key
from wordseg_lm.script.ligatures import letters
from wordseg_lm.script.slips import slips

MARGIN = 1.2  # how much context is taken to be able to change a comparison, in log10
_SHORT, _LONG = 6, 12  # letters; a long token is cut at every one
_UNCOMMON = -4.3  # log10 frequency
_PRESENTATION_FORMS = "\ufb50"
_PART = re.compile(f"({ZWNJ}*)([^{ZWNJ}]+)")
_FINAL = "ں" + BARI_YE


class Doubts:
    def __init__(self, model: Model, costs: Costs, seams: Mapping[str, int]) -> None:
        self._vocabulary = model.words.kenlm
        self._costs, self._misspelt = costs, model.weights["word.misspelt"]
        self._lexicon, self._phrase, self._seams = model.lexicon, model.words.phrase, seams

    def cut(self, word: str) -> list[tuple[str, str]]:
        """A token is cut only where it may be two words."""
        if self._lexicon.entries.get(word):
            cuts = self._known_cuts(word)
            return [("", word[a:b]) for a, b in zip([0, *cuts], [*cuts, len(word)])] if cuts else [("", word)]
        found, key = letters(word), fold(word)
        if ZWNJ in word:
            return [
                (separator if not at else "", text)
                for separator, part in _PART.findall(word)
                for at, (_, text) in enumerate(self.cut(part))
            ]
        if not is_urdu(word_key(word)):
            return [("", word)]
        if len(key) > _LONG or len(key) != len(found) or max(word) >= _PRESENTATION_FORMS:
            return found
        cuts = self._known_cuts(key) if self._lexicon.entries.get(key) else self._unknown_cuts(key)
        texts = [text for _, text in found]
        return [("", "".join(texts[a:b])) for a, b in zip([0, *cuts], [*cuts, len(key)])]

    def _known_cuts(self, word: str) -> list[int]:
        get, seam, cuts = self._lexicon.entries.get, self._seams.get(word), []
        for end in range(1, len(word)):
            if end == seam or (get(word[:end]) == COMMON == get(word[end:]) and self._may_split(word, end)):
                cuts.append(end)
        return cuts

    def _split_cost(self, last: str) -> float:
        costs = self._costs
        return costs.split_joiner if is_joiner(last) else costs.split_final if last in _FINAL else costs.split

    def _may_split(self, word: str, end: int) -> bool:
        cost = self._split_cost(word[end - 1])
        return self._phrase(f"{word[:end]} {word[end:]}") - cost > self._lexicon.frequency(word) - MARGIN

    def _unknown_cuts(self, key: str) -> list[int]:
        """Beside a word. A longer token may hold three words, and is cut after each ligature too."""
        look_up, cuts = self._lexicon.look_up_for(key), []
        for end in range(1, len(key)):
            before, after = (look_up(key[:end]) or 0) > 0, (look_up(key[end:]) or 0) > 0
            if is_joiner(key[end - 1]):
                is_cut = (before and after) or (len(key) > _SHORT and (before or after))
            else:
                is_cut = before or after or key[end - 1] in _FINAL or len(key) > _SHORT
            if is_cut:
                cuts.append(end)
        return [] if cuts and self._is_misspelt(key, cuts) else cuts

    def _is_misspelt(self, key: str, cuts: list[int]) -> bool:
        """True if a slip in one word explains a token better than a missing space between two."""
        meant = [word for word in slips(key) if self._lexicon.has(word)]
        if not meant:
            return False
        frequency = max(map(self._phrase, meant)) - self._misspelt
        return all(
            self._apart(f"{key[:end]} {key[end:]}") - self._split_cost(key[end - 1]) < frequency
            for end in cuts
        )

    def gaps(self, row: Row) -> list[int]:
        """The gaps inside tokens, and the spaces that may lie inside a word."""
        units, gaps, entries = row.units, row.gaps, self._lexicon.entries
        found = [index for index, gap in enumerate(gaps) if gap.join < FORBIDDEN and " " not in gap.separator]
        for index in compress(count(1), map(entries.__contains__, map(add, units, units[1:]))):
            if " " in gaps[index].separator:
                found += self._joins(row, index)
        return sorted(found)

    def _joins(self, row: Row, index: int) -> range:
        """The gaps inside a likely word that starts just before this gap."""
        key = apart = row.units[index - 1]
        if self._ends_name(row, index):
            return range(0)
        cost = -MARGIN
        for end in range(index, len(row.units)):
            cost += row.gaps[end].join
            key, apart = key + row.units[end], f"{apart} {row.units[end]}"
            if cost == FORBIDDEN or (entry := self._lexicon.entries.get(key)) is None:
                break
            # A list has names that were run together, so it cannot overrule a space between two words.
            if abs(entry) == RARE and all(map(self._lexicon.entries.get, apart.split())):
                continue
            if entry and self._lexicon.frequency(key) - cost > self._apart(apart):
                return range(index, end + 1)
        return range(0)

    def _ends_name(self, row: Row, index: int) -> bool:
        """Two uncommon words and then a case marker, as in جیک ما نے, are a name and its marker."""
        names = row.units[max(0, index - 2) : index]
        return (
            row.units[index] in CASE_MARKERS
            and len(names) == 2
            and names[1] in self._vocabulary
            and all(self._lexicon.frequency(word) < _UNCOMMON for word in names)
        )

    def _apart(self, words: str) -> float:
        return self._phrase(words) - sum(self._lexicon.readings[word][1] for word in words.split())
