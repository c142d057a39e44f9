"""The label of one break, from the two words at it and from how the writer wrote it."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import compress, count
from operator import eq

from wordseg_lm.gaps.row import Row
from wordseg_lm.labelling import labels
from wordseg_lm.labelling.affix_context import AffixContext, Place
from wordseg_lm.labelling.affixes import PREFIXES, SUFFIXES, affix_label
from wordseg_lm.labelling.classifier import Classifier, sigmoid
from wordseg_lm.labelling.labels import BY_RULE, Label
from wordseg_lm.labelling.reduplication import is_reduplication
from wordseg_lm.model.lexicon import FUNCTION_WORD
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import Pair
from wordseg_lm.script.atoms import START, STOP
from wordseg_lm.script.function_words import FUNCTION_WORDS
from wordseg_lm.script.letters import FINAL_TWINS, IZAFAT_MARKS, ZWNJ

_IZAFAT_MARK = re.compile(f"[{IZAFAT_MARKS}]")
_USUAL = 1.0  # the association of a usual pair
_FUTURE = frozenset(("گا", "گی", "گے"))


class PairLabeller:
    def __init__(self, model: Model, kind: str) -> None:
        stored = model.labels
        self._model, self._typed, self._spaced = model, kind == "typed", kind in ("typed", "ocr")
        self._classifier = Classifier(model.words, stored["weights"], stored["pairs"])
        self._weights, self._people = model.weights, frozenset(stored["people"])
        self._izafat = frozenset(stored["izafat"])
        unusual = [pair for pair in model.bound if not affix_label(*pair)]
        self._firsts = PREFIXES.union(first for first, _ in (*unusual, *model.own.compounds))
        self._telling = SUFFIXES | self._firsts

    @cached_property
    def _context(self) -> AffixContext:
        return AffixContext(self._model.words, self._model.affixes, self._weights)

    def seam_probability(self, pair: Pair) -> float:
        """That a word of the dictionary has these two parts."""
        slope, intercept = (self._weights[f"seam.confidence_{name}"] for name in ("slope", "intercept"))
        return sigmoid(slope * self._classifier.logits[pair] + intercept)

    def candidates(
        self, row: Row, line: str, ends: Sequence[int], words: Sequence[str], compounds: bool
    ) -> set[int]:
        """The words whose break with the next needs a closer look. Most need it only as `compounds`."""
        gaps, found = row.gaps, set(self._classifier.likely(words) if compounds else ())
        if not self._telling.isdisjoint(words):
            for index in compress(count(), map(self._telling.__contains__, words)):
                if index and words[index] in SUFFIXES:
                    found.add(index - 1)
                if words[index] in self._firsts:
                    found.add(index)
        if compounds:
            found.update(compress(count(), map(eq, words, words[1:])))
        if compounds and _IZAFAT_MARK.search(line):
            found.update(index for index, end in enumerate(ends) if row.texts[end - 1][-1] in IZAFAT_MARKS)
        if ZWNJ in line:
            found.update(index for index, end in enumerate(ends) if ZWNJ in gaps[end].separator)
        if self._spaced:
            found.update([i for i, end in enumerate(ends) if not gaps[end].separator and gaps[end].labelled])
        return found

    def label(self, row: Row, ends: Sequence[int], words: Sequence[str], index: int) -> Label | None:
        """The break after a word. None stands for one between words."""
        end, pair = ends[index], (words[index], words[index + 1])
        separator, own, affix = row.gaps[end].separator, self._model.own, affix_label(*pair)
        if pair in own.compounds:
            return labels.SOLID if separator == ZWNJ else labels.COMPOUND, 1.0
        if pair in own.bound:
            return affix or labels.SOLID, 1.0
        if self._spaced and not separator and (solid := self._solid_spelling(words, index)):
            return solid, BY_RULE
        writing, is_bound = self._writing(row, ends, words, index), pair in self._model.bound
        if affix:
            before = words[index - 1] if index and words[index - 1] != STOP else START
            place = Place.of(affix, before, *pair, words[index + 2] if index + 2 < len(words) else STOP)
            if self._context.is_ambiguous(place):
                logit = self._context.logit(place, self._classifier.logits[pair]) + writing
                if logit > (
                    self._weights["affix.against_writer"] if self._spaced and " " in separator else 0
                ):
                    return affix, sigmoid(logit)
                if self._spaced and not writing:
                    return None
                affix, is_bound = None, False
        if is_bound:
            return affix or labels.SOLID, BY_RULE
        if is_reduplication(*pair) and not self._has_function_word(pair):
            return labels.REDUPLICATION, BY_RULE
        if separator != ZWNJ and row.texts[end - 1][-1] in IZAFAT_MARKS:
            return labels.IZAFAT, BY_RULE
        if not writing and not self._classifier.is_likely(pair):
            return None
        logit = self._classifier.logits[pair] + writing
        if logit <= 0:
            return None
        if affix and not (self._typed and " " in separator and logit < self._weights["label.against_writer"]):
            return affix, sigmoid(logit)
        is_izafat = pair[0] in self._izafat or pair[0].endswith("ائے")
        return labels.SOLID if writing else labels.IZAFAT if is_izafat else labels.COMPOUND, sigmoid(logit)

    def _solid_spelling(self, words: Sequence[str], index: int) -> str | None:
        """The label of two words that a writer may have meant to be one."""
        first, second = words[index : index + 2]
        if first == "ہو" and second in _FUTURE:
            return labels.ACCEPTED
        if first[-1] not in FINAL_TWINS or not self._model.lexicon.has(
            twin := first[:-1] + FINAL_TWINS[first[-1]]
        ):
            return None
        # Only the words after it can tell کے خلاف from کی خلاف ورزی.
        rest, phrase = " ".join(words[index + 1 : index + 3]), self._model.words.phrase
        return labels.FUSED if phrase(f"{twin} {rest}") > phrase(f"{first} {rest}") else None

    def _writing(self, row: Row, ends: Sequence[int], words: Sequence[str], index: int) -> float:
        """The log-odds in favour of an inner break that the way it was written gives."""
        gap, pair = row.gaps[ends[index]], (words[index], words[index + 1])
        edges = row.gaps[ends[index - 1] if index else 0], row.gaps[ends[index + 1]]
        if gap.separator == ZWNJ:
            # Some keyboards and converters give a ZWNJ for the space bar. After a non-joiner it does nothing.
            in_a_row = self._typed and any(edge.separator == ZWNJ for edge in edges)
            is_space = not FUNCTION_WORDS.isdisjoint(pair) or not gap.unspaced or in_a_row
            return (
                0.0
                if is_space and not (affix_label(*pair) and not in_a_row)
                else self._weights["label.writers_zwnj"]
            )
        # A typist who left out the spaces round the pair too meant nothing by this one.
        if not self._typed or gap.separator or any(edge.labelled and not edge.separator for edge in edges):
            return 0.0
        if self._has_function_word(pair):
            return 0.0
        is_usual = all(map(self._model.lexicon.has, pair)) and self._model.words.association(*pair) > _USUAL
        # A name that goes with the word before it is a word in a longer name.
        if (
            is_usual
            and index
            and pair[0] in self._people
            and self._model.words.association(words[index - 1], pair[0]) > _USUAL
        ):
            return 0.0
        return self._weights["label.written_solid_usual" if is_usual else "label.written_solid"]

    def _has_function_word(self, pair: Pair) -> bool:
        return any(
            self._model.words.phrase(word) > FUNCTION_WORD for word in filter(self._model.lexicon.has, pair)
        )
