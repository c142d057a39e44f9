"""Saying what kind of break each one is."""

import re
from collections.abc import Sequence
from itertools import compress, count

from wordseg_lm.gaps import sides
from wordseg_lm.gaps.costs import FORBIDDEN
from wordseg_lm.gaps.row import Row
from wordseg_lm.labelling import labels
from wordseg_lm.labelling.abbreviations import LETTER_NAMES, abbreviations
from wordseg_lm.labelling.affixes import NUMBER_ENDINGS, affix_label
from wordseg_lm.labelling.classifier import Classifier, sigmoid
from wordseg_lm.labelling.reduplication import is_reduplication
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import NUMBER
from wordseg_lm.script.letters import ZWNJ

# For each gap that is a break inside a word or compound: its label, and the probability that it is inside.
Labels = dict[int, tuple[str, float]]

AND = "و"
_IZAFAT_MARK = re.compile("[\u0650\u06c2\u06c0]$|[\u06c1\u0647]\u0654$")
_BY_RULE = 0.95
_WRITERS_ZWNJ = 8.0  # in favour of a break that the writer marked as an inner one
_FUNCTION_WORD = -2.8  # log10 frequency; doubling such a word is seldom reduplication


class Labeller:
    def __init__(self, model: Model) -> None:
        stored = model.labels
        self._model = model
        self._classifier = Classifier(model.words, stored["weights"], stored["pairs"])
        self._izafat, self._people = frozenset(stored["izafat"]), frozenset(stored["people"])
        self.bound = {(a, b) for a, b in map(str.split, stored["bound"])} | model.own.bound
        self._certain = self.bound | model.own.compounds
        self.seams: dict[str, int] = {w: at for w, at in stored["seams"].items() if w not in model.own.words}

    def label(self, row: Row, line: str, ends: Sequence[int], words: Sequence[str], spaced: bool) -> Labels:
        """`spaced` says whether the input's spaces are to be believed."""
        found: Labels = {}
        pairs = list(zip(words, words[1:]))
        indexes = set(self._classifier.likely(words))
        if not self._certain.isdisjoint(pairs):
            indexes.update(compress(count(), map(self._certain.__contains__, pairs)))
        if ZWNJ in line or "\u0650" in line or "\u0654" in line or "\u06c2" in line:
            indexes.update(i for i, end in enumerate(ends[:-1]) if self._is_marked(row, end))
        for index in indexes:
            if row.gaps[ends[index]].labelled and (label := self._between(row, ends[index], pairs[index])):
                found[ends[index]] = label
        if AND in words:
            self._conjuncts(row, ends, words, found)
        if not LETTER_NAMES.isdisjoint(words):
            self._abbreviations(row, ends, words, found)
        if NUMBER in words:
            self._number_endings(row, ends, words, found, spaced)
        for index in compress(count(), map(self.seams.__contains__, words)):
            self._seam(row, ends[index - 1] if index else 0, words[index], found)
        return found

    @staticmethod
    def _is_marked(row: Row, end: int) -> bool:
        return ZWNJ in row.gaps[end].separator or _IZAFAT_MARK.search(row.texts[end - 1]) is not None

    def _between(self, row: Row, end: int, pair: tuple[str, str]) -> tuple[str, float] | None:
        first, second = pair
        has_zwnj, has_izafat = row.gaps[end].separator == ZWNJ, _IZAFAT_MARK.search(row.texts[end - 1])
        if pair in self._certain:
            probability = 1.0 if pair in self._model.own.compounds else _BY_RULE
            if pair not in self._model.own.compounds:
                return affix_label(first, second) or labels.SOLID, probability
            return labels.SOLID if has_zwnj else labels.COMPOUND, probability
        logit = self._classifier.logits[pair] + _WRITERS_ZWNJ * has_zwnj
        if is_reduplication(first, second) and max(map(self._model.lexicon.frequency, pair)) < _FUNCTION_WORD:
            return labels.REDUPLICATION, max(_BY_RULE, sigmoid(logit))
        if has_izafat and not has_zwnj and len(first) > 1:
            return labels.IZAFAT, _BY_RULE
        if logit <= 0:
            return None
        label = affix_label(first, second) or (labels.SOLID if has_zwnj else None)
        if label is None and (first in self._izafat or first.endswith("ائے")):
            label = labels.IZAFAT
        return label or labels.COMPOUND, sigmoid(logit)

    def _conjuncts(self, row: Row, ends: Sequence[int], words: Sequence[str], found: Labels) -> None:
        for index in range(1, len(words) - 1):
            gaps = ends[index - 1 : index + 1]
            if words[index] == AND and all(row.gaps[end].labelled for end in gaps):
                found.update(dict.fromkeys(gaps, (labels.CONJUNCT, _BY_RULE)))

    def _abbreviations(self, row: Row, ends: Sequence[int], words: Sequence[str], found: Labels) -> None:
        for run, is_initials in abbreviations(words, self._people):
            for end in ends[run.start : run.stop - 1]:
                if is_initials and row.gaps[end].separator != ZWNJ:
                    found.pop(end, None)
                elif row.gaps[end].labelled:
                    found[end] = labels.ABBREVIATION, _BY_RULE

    @staticmethod
    def _number_endings(
        row: Row, ends: Sequence[int], words: Sequence[str], found: Labels, spaced: bool
    ) -> None:
        for index in compress(count(), map(NUMBER_ENDINGS.__contains__, words[1:])):
            gap = row.gaps[ends[index]]
            if gap.before == sides.NUMBER and gap.separator in (("",) if spaced else ("", " ")):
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
            found[index] = label or labels.SOLID, _BY_RULE
