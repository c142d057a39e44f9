"""Saying what kind of break each one is."""

from collections.abc import Sequence
from itertools import compress, count

from wordseg_lm.gaps import sides
from wordseg_lm.gaps.costs import FORBIDDEN
from wordseg_lm.gaps.row import Row
from wordseg_lm.labelling import labels
from wordseg_lm.labelling.abbreviations import LETTER_NAMES, abbreviations
from wordseg_lm.labelling.affixes import NUMBER_ENDINGS, affix_label
from wordseg_lm.labelling.labels import BY_RULE, Labels
from wordseg_lm.labelling.pairs import PairLabeller
from wordseg_lm.labelling.reduplication import is_reduplication
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import NUMBER
from wordseg_lm.script.letters import ZWNJ

AND = "و"


class Labeller:
    def __init__(self, model: Model, kind: str, written: bool = False) -> None:
        stored = model.labels
        self._model, self._pairs = model, PairLabeller(model, kind)
        self._typed = kind == "typed"
        self._written = written
        self._people = frozenset(stored["people"])
        self._attached = ("", " ") if kind == "ligatures" else ("",)  # what lies before a number's ending
        seams = stored["seams"] | (stored["unspaced_seams"] if kind == "unspaced" else {})
        self.seams: dict[str, int] = {word: at for word, at in seams.items() if word not in model.own.words}

    def label(
        self, row: Row, line: str, ends: Sequence[int], words: Sequence[str], level: str | None = None
    ) -> Labels:
        """With a `level`, the labels that it writes as it does a word break may be left out."""
        found: Labels = {}
        every = level in (None, "compound", "written")
        for index in self._pairs.candidates(row, line, ends, words, every):
            is_open = index + 1 < len(words) and row.gaps[ends[index]].labelled
            if is_open and (label := self._pairs.label(row, ends, words, index)):
                found[ends[index]] = label
        if every or found:
            if AND in words:
                self._conjuncts(row, ends, words, found)
            if not LETTER_NAMES.isdisjoint(words):
                self._abbreviations(row, ends, words, found)
        if NUMBER in words:
            self._number_endings(row, ends, words, found)
        if not self.seams.keys().isdisjoint(words):
            for index in compress(count(), map(self.seams.__contains__, words)):
                self._seam(row, ends[index - 1] if index else 0, words[index], found)
        if self._typed or self._written:
            self._spaced_affixes(row, ends, words, found)
        return found

    def _spaced_affixes(self, row: Row, ends: Sequence[int], words: Sequence[str], found: Labels) -> None:
        """A space that the search took out of a word was no error, if it parts an affix from its stem."""
        for start, end in zip([0, *ends], ends):
            for index in range(start + 1, end):
                if row.gaps[index].separator == " " and index not in found:
                    first, word = "".join(row.units[start:index]), "".join(row.units[start:end])
                    seam = self.seams.get(word, 0)  # the stem may have a suffix or a second part after it
                    pair = first, word[len(first) : seam if seam > len(first) else None]
                    if (
                        (label := affix_label(*pair))
                        and min(map(len, pair)) > 1
                        and all(word in self._model.words.kenlm for word in pair)
                    ):
                        found[index] = label, self._pairs.seam_probability(pair)

    def _conjuncts(self, row: Row, ends: Sequence[int], words: Sequence[str], found: Labels) -> None:
        for index in range(1, len(words) - 1):
            gaps = ends[index - 1 : index + 1]
            if words[index] == AND and all(row.gaps[end].labelled for end in gaps):
                is_solid = self._typed and not any(
                    row.gaps[end].separator or row.gaps[end].unspaced for end in gaps
                )
                found.update(
                    dict.fromkeys(gaps, (labels.SOLID_CONJUNCT if is_solid else labels.CONJUNCT, BY_RULE))
                )

    def _abbreviations(self, row: Row, ends: Sequence[int], words: Sequence[str], found: Labels) -> None:
        for run, is_initials in abbreviations(words, self._is_name):
            for end in ends[run.start : run.stop - 1]:
                if is_initials and row.gaps[end].separator != ZWNJ:
                    found.pop(end, None)
                elif row.gaps[end].labelled:
                    found[end] = labels.ABBREVIATION, BY_RULE

    def _is_name(self, word: str) -> bool:
        return word in self._people or not self._model.lexicon.has(word)

    def _number_endings(self, row: Row, ends: Sequence[int], words: Sequence[str], found: Labels) -> None:
        for index in compress(count(), map(NUMBER_ENDINGS.__contains__, words[1:])):
            gap = row.gaps[ends[index]]
            if gap.before == sides.NUMBER and gap.separator in self._attached:
                found[ends[index]] = labels.ENDING, 1.0

    def _seam(self, row: Row, index: int, word: str, found: Labels) -> None:
        """Label the break inside a word that the word model takes as one, such as خطر|ناک."""
        at, length = self.seams[word], 0
        while length < at:
            length += len(row.units[index])
            index += 1
        if length == at and row.gaps[index].labelled and row.gaps[index].split < FORBIDDEN:
            first, second = word[:at], word[at:]
            label = labels.REDUPLICATION if is_reduplication(first, second) else affix_label(first, second)
            found[index] = label or labels.SOLID, self._pairs.seam_probability((first, second))
