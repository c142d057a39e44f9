"""Finding the few gaps of typed text that are in doubt, so that the search can pass over the rest."""

from collections.abc import Mapping
from itertools import compress, count
from operator import add

from wordseg_lm.gaps.costs import COSTS, FORBIDDEN
from wordseg_lm.gaps.row import Row
from wordseg_lm.model.lexicon import COMMON
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import BARI_YE, ZWNJ, fold, is_joiner, is_urdu, word_key
from wordseg_lm.script.ligatures import letters

MARGIN = 1.2  # how much context is taken to be able to change a comparison, in log10
_SHORT, _LONG = 6, 12  # letters; a long token is cut at every one
_PRESENTATION_FORMS = "\ufb50"
_FINAL = "ں" + BARI_YE


class Doubts:
    def __init__(self, model: Model, seams: Mapping[str, int]) -> None:
        self._lexicon, self._phrase, self._seams = model.lexicon, model.words.phrase, seams

    def cut(self, word: str) -> list[tuple[str, str]]:
        """A token is cut only where it may be two words."""
        if self._lexicon.entries.get(word):
            cuts = self._known_cuts(word)
            return [("", word[a:b]) for a, b in zip([0, *cuts], [*cuts, len(word)])] if cuts else [("", word)]
        found, key = letters(word), fold(word)
        if ZWNJ not in word and not is_urdu(word_key(word)):
            return [("", word)]
        if ZWNJ in word or len(key) > _LONG or len(key) != len(found) or max(word) >= _PRESENTATION_FORMS:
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

    def _may_split(self, word: str, end: int) -> bool:
        last, costs = word[end - 1], COSTS["typed"]
        cost = costs.split_joiner if is_joiner(last) else costs.split_final if last in _FINAL else costs.split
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
        return cuts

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
