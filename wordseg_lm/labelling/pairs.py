"""The label of one break, from the two words at it and from how the writer wrote it."""

import re
from collections.abc import Sequence
from itertools import compress, count
from operator import eq

from wordseg_lm.gaps.row import Row
from wordseg_lm.labelling import labels
from wordseg_lm.labelling.affixes import PREFIXES, SUFFIXES, affix_label
from wordseg_lm.labelling.classifier import Classifier, sigmoid
from wordseg_lm.labelling.labels import BY_RULE, Label
from wordseg_lm.labelling.reduplication import is_reduplication
from wordseg_lm.model.lexicon import FUNCTION_WORD
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import Pair
from wordseg_lm.script.letters import IZAFAT_MARKS, ZWNJ

_IZAFAT_MARK = re.compile(f"[{IZAFAT_MARKS}]")
# Log-odds in favour of an inner break: where the writer typed a ZWNJ, and where a typist left no space
# between two content words. If those are no usual pair, they are probably one name.
_WRITERS_ZWNJ, _WRITTEN_SOLID, _WRITTEN_SOLID_USUAL = 8.0, 4.0, 2.0
_USUAL = 1.0  # the association of a usual pair
_AGAINST_WRITER = 2.0  # the log-odds that it takes to find an affix, and so remove a typist's space


class PairLabeller:
    def __init__(self, model: Model, typed: bool) -> None:
        stored = model.labels
        self._model, self._typed = model, typed
        self._classifier = Classifier(model.words, stored["weights"], stored["pairs"])
        self._izafat = frozenset(stored["izafat"])
        unusual = [pair for pair in model.bound if not affix_label(*pair)]
        self._firsts = PREFIXES.union(first for first, _ in (*unusual, *model.own.compounds))
        self._telling = SUFFIXES | self._firsts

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
        if self._typed:
            found.update([i for i, end in enumerate(ends) if not gaps[end].separator and gaps[end].labelled])
        return found

    def label(self, row: Row, ends: Sequence[int], words: Sequence[str], index: int) -> Label | None:
        """The break after a word. None stands for one between words."""
        end, pair = ends[index], (words[index], words[index + 1])
        separator, own, affix = row.gaps[end].separator, self._model.own, affix_label(*pair)
        if pair in own.compounds:
            return labels.SOLID if separator == ZWNJ else labels.COMPOUND, 1.0
        if pair in self._model.bound:
            return affix or labels.SOLID, 1.0 if pair in own.bound else BY_RULE
        if is_reduplication(*pair) and not self._has_function_word(pair):
            return labels.REDUPLICATION, BY_RULE
        if separator != ZWNJ and row.texts[end - 1][-1] in IZAFAT_MARKS:
            return labels.IZAFAT, BY_RULE
        writing = _WRITERS_ZWNJ if separator == ZWNJ else 0.0
        if self._typed and not separator:
            edges = row.gaps[ends[index - 1] if index else 0], row.gaps[ends[index + 1]]
            # A typist who left out the spaces round the pair too meant nothing by this one.
            writing = self._solidity(pair) if all(gap.separator or not gap.labelled for gap in edges) else 0.0
        if not writing and not self._classifier.is_likely(pair):
            return None
        logit = self._classifier.logits[pair] + writing
        if logit <= 0:
            return None
        if affix and not (self._typed and " " in separator and logit < _AGAINST_WRITER):
            return affix, sigmoid(logit)
        is_izafat = pair[0] in self._izafat or pair[0].endswith("ائے")
        return labels.SOLID if writing else labels.IZAFAT if is_izafat else labels.COMPOUND, sigmoid(logit)

    def _solidity(self, pair: Pair) -> float:
        if self._has_function_word(pair):
            return 0.0
        is_usual = all(map(self._model.lexicon.has, pair)) and self._model.words.association(*pair) > _USUAL
        return _WRITTEN_SOLID_USUAL if is_usual else _WRITTEN_SOLID

    def _has_function_word(self, pair: Pair) -> bool:
        return any(
            self._model.words.phrase(word) > FUNCTION_WORD for word in filter(self._model.lexicon.has, pair)
        )
