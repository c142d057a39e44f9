"""Saying what kind of break each one is."""

import re
from collections.abc import Sequence
from itertools import compress, count

from wordseg_lm.gaps import sides
from wordseg_lm.gaps.costs import FORBIDDEN
from wordseg_lm.gaps.row import Row
from wordseg_lm.labelling import labels
from wordseg_lm.labelling.abbreviations import LETTER_NAMES, abbreviations
from wordseg_lm.labelling.affixes import NUMBER_ENDINGS, PREFIXES, SUFFIXES, affix_label
from wordseg_lm.labelling.classifier import Classifier, sigmoid
from wordseg_lm.labelling.reduplication import is_reduplication
from wordseg_lm.model.lexicon import FUNCTION_WORD
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import NUMBER
from wordseg_lm.script.letters import ZWNJ

# For each gap that is a break inside a word or compound: its label, and the probability that it is inside.
Labels = dict[int, tuple[str, float]]

AND = "و"
_IZAFAT_MARK = re.compile("[\u0650\u06c2\u06c0]$|[\u06c1\u0647]\u0654$")
_BY_RULE, _SEAM = 0.95, 0.85  # how often those are right, roughly
# These three are log-odds.
_AGAINST_WRITER = 2.0  # what it takes to call a break an affix's, which removes the writer's space
_WRITERS_ZWNJ = 8.0  # in favour of a break that the writer marked as an inner one
_WRITTEN_SOLID = 3.5  # and of one between two content words that the writer did not space


class Labeller:
    def __init__(self, model: Model, kind: str) -> None:
        stored = model.labels
        self._model, self._kind, self._typed = model, kind, kind == "typed"
        self._classifier = Classifier(model.words, stored["weights"], stored["pairs"])
        self._izafat, self._people = frozenset(stored["izafat"]), frozenset(stored["people"])
        self.bound = {(a, b) for a, b in map(str.split, stored["bound"])} | model.own.bound
        unusual = [pair for pair in self.bound if not affix_label(*pair)]
        self._firsts = PREFIXES.union(first for first, _ in (*unusual, *model.own.compounds))
        self._telling = SUFFIXES | self._firsts
        seams = stored["seams"] | (stored["unspaced_seams"] if kind == "unspaced" else {})
        self.seams: dict[str, int] = {word: at for word, at in seams.items() if word not in model.own.words}

    def label(
        self, row: Row, line: str, ends: Sequence[int], words: Sequence[str], level: str | None = None
    ) -> Labels:
        """With a `level`, the labels that it writes as it does a word break may be left out."""
        found: Labels = {}
        every = level in (None, "compound")
        if every or level == "word":
            for index in self._candidates(row, line, ends, words, every):
                if index + 1 < len(words) and row.gaps[ends[index]].labelled:
                    pair = words[index], words[index + 1]
                    if label := self._between(row, ends[index], pair):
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
        return found

    def _candidates(
        self, row: Row, line: str, ends: Sequence[int], words: Sequence[str], every: bool
    ) -> set[int]:
        """The words whose break with the next needs a closer look."""
        found = set(self._classifier.likely(words)) if every else set()
        if not self._telling.isdisjoint(words):
            for index in compress(count(), map(self._telling.__contains__, words)):
                if index and words[index] in SUFFIXES:
                    found.add(index - 1)
                if words[index] in self._firsts:
                    found.add(index)
        if ZWNJ in line or (every and any(mark in line for mark in "\u0650\u0654\u06c2\u06c0")):
            found.update(index for index, end in enumerate(ends) if self._is_marked(row, end))
        if self._typed:
            gaps = row.gaps
            found.update([i for i, end in enumerate(ends) if not gaps[end].separator and gaps[end].labelled])
        return found

    @staticmethod
    def _is_marked(row: Row, end: int) -> bool:
        return ZWNJ in row.gaps[end].separator or _IZAFAT_MARK.search(row.texts[end - 1]) is not None

    def _between(self, row: Row, end: int, pair: tuple[str, str]) -> tuple[str, float] | None:
        first, second = pair
        separator, own = row.gaps[end].separator, self._model.own
        if pair in own.compounds:
            return labels.SOLID if separator == ZWNJ else labels.COMPOUND, 1.0
        if pair in self.bound:
            return affix_label(first, second) or labels.SOLID, 1.0 if pair in own.bound else _BY_RULE
        if is_reduplication(first, second) and not self._has_function_word(pair):
            return labels.REDUPLICATION, _BY_RULE
        if separator != ZWNJ and _IZAFAT_MARK.search(row.texts[end - 1]):
            return labels.IZAFAT, _BY_RULE
        is_solid = separator == ZWNJ or (self._typed and not separator and not self._has_function_word(pair))
        if not is_solid and not self._classifier.is_likely(pair):
            return None
        logit = self._classifier.logits[pair] + is_solid * (_WRITERS_ZWNJ if separator else _WRITTEN_SOLID)
        if logit <= 0:
            return None
        is_doubtful = self._typed and separator.strip(ZWNJ) and logit < _AGAINST_WRITER
        label = (None if is_doubtful else affix_label(first, second)) or (labels.SOLID if is_solid else None)
        if label is None and (first in self._izafat or first.endswith("ائے")):
            label = labels.IZAFAT
        return label or labels.COMPOUND, sigmoid(logit)

    def _has_function_word(self, pair: tuple[str, str]) -> bool:
        return any(
            self._model.lexicon.has(word) and self._model.words.phrase(word) > FUNCTION_WORD for word in pair
        )

    def _conjuncts(self, row: Row, ends: Sequence[int], words: Sequence[str], found: Labels) -> None:
        for index in range(1, len(words) - 1):
            gaps = ends[index - 1 : index + 1]
            if words[index] == AND and all(row.gaps[end].labelled for end in gaps):
                found.update(dict.fromkeys(gaps, (labels.CONJUNCT, _BY_RULE)))

    def _abbreviations(self, row: Row, ends: Sequence[int], words: Sequence[str], found: Labels) -> None:
        for run, is_initials in abbreviations(words, self._is_name):
            for end in ends[run.start : run.stop - 1]:
                if is_initials and row.gaps[end].separator != ZWNJ:
                    found.pop(end, None)
                elif row.gaps[end].labelled:
                    found[end] = labels.ABBREVIATION, _BY_RULE

    def _is_name(self, word: str) -> bool:
        return word in self._people or not self._model.lexicon.has(word)

    def _number_endings(self, row: Row, ends: Sequence[int], words: Sequence[str], found: Labels) -> None:
        for index in compress(count(), map(NUMBER_ENDINGS.__contains__, words[1:])):
            gap = row.gaps[ends[index]]
            if gap.before == sides.NUMBER and gap.separator in (
                ("", " ") if self._kind == "ligatures" else ("",)
            ):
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
            found[index] = label or labels.SOLID, _SEAM
