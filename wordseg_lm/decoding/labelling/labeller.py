"""Saying what kind of break each one is."""

from wordseg_lm.decoding.gaps import sides
from wordseg_lm.decoding.gaps.costs import FORBIDDEN
from wordseg_lm.decoding.kinds import LIGATURES, InputKind
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.abbreviations import abbreviations
from wordseg_lm.decoding.labelling.affixes import NUMBER_ENDINGS, PREFIXES, SUFFIXES, affix_label
from wordseg_lm.decoding.labelling.pairs import PairLabeller
from wordseg_lm.decoding.labelling.reduplication import is_reduplication
from wordseg_lm.decoding.passage import Passage
from wordseg_lm.model.model import Model
from wordseg_lm.script.function_words import AND, LETTER_NAMES
from wordseg_lm.script.letters import IZAFAT_MARKS, ZWNJ

# What a word may be. Most are none of these, and need no closer look.
_FIRST_PART, _SUFFIX, _CONJUNCTION, _LETTER_NAME, _NUMBER_ENDING, _HAS_SEAM = 1, 2, 4, 8, 16, 32


class Labeller:
    def __init__(self, model: Model, kind: InputKind, written: bool = False) -> None:
        stored = model.labels
        self._lexicon, self._words, self._pairs = (
            model.lexicon,
            model.words,
            PairLabeller(model, kind, written),
        )
        self._spaced, self._keeps_affix_spaces = kind.has_spacing, written and not kind.is_judged
        self.classifier = self._pairs.classifier
        self._attached = ("", " ") if kind.units == LIGATURES else ("",)  # what lies before a number's ending
        seams = stored["seams"] | (
            {} if kind.has_spacing or kind.units == LIGATURES else stored["unspaced_seams"]
        )
        self.seams: dict[str, int] = {word: at for word, at in seams.items() if word not in model.own.words}
        unusual = [pair for pair in model.bound if not affix_label(*pair)]
        self._roles: dict[str, int] = {}
        for role, words in (
            (_FIRST_PART, PREFIXES.union([first for first, _ in (*unusual, *model.own.compounds)])),
            (_HAS_SEAM, self.seams),
            (_SUFFIX, SUFFIXES),
            (_CONJUNCTION, {AND}),
            (_LETTER_NAME, LETTER_NAMES),
            (_NUMBER_ENDING, NUMBER_ENDINGS),
        ):
            for word in words:
                self._roles[word] = self._roles.get(word, 0) | role

    def label(self, passage: Passage, every: bool) -> None:
        """Unless `every` label is wanted, those that level word writes as a word break may be left out."""
        row, words, seen, previous = passage.row, passage.words, 0, 0
        for index in range(len(words)):
            role = self._roles.get(words[index], 0)
            seen |= role
            if index:
                gap = row.gaps[passage.ends[index - 1]]
                if gap.labelled and (
                    previous & _FIRST_PART
                    or role & _SUFFIX
                    or (
                        gap.separator != " "
                        and (ZWNJ in gap.separator or (self._spaced and not gap.separator))
                    )
                    or (every and self._may_be_compound(passage, index - 1))
                ):
                    label = self._pairs.label(passage, index - 1)
                    if label is not None:
                        passage.labels[passage.ends[index - 1]] = label
            previous = role
        if every or passage.labels:
            if seen & _CONJUNCTION:
                self._conjuncts(passage)
            if seen & _LETTER_NAME:
                self._abbreviations(passage)
        if seen & (_NUMBER_ENDING | _HAS_SEAM):
            for index in range(len(words)):
                role = self._roles.get(words[index], 0)
                if role & _NUMBER_ENDING and index:
                    self._number_ending(passage, passage.ends[index - 1])
                if role & _HAS_SEAM:
                    self._seam(passage, passage.ends[index - 1] if index else 0, words[index])
        if self._keeps_affix_spaces and len(words) < len(row.units):
            self._spaced_affixes(passage)

    def _may_be_compound(self, passage: Passage, index: int) -> bool:
        first, second = passage.words[index], passage.words[index + 1]
        text = passage.row.texts[passage.ends[index] - 1]
        return first == second or text[-1] in IZAFAT_MARKS or self._pairs.classifier.is_likely(first, second)

    def _conjuncts(self, passage: Passage) -> None:
        for index in range(1, len(passage.words) - 1):
            if passage.words[index] != AND:
                continue
            before, after = passage.row.gap(passage.ends[index - 1]), passage.row.gap(passage.ends[index])
            if before.labelled and after.labelled:
                label = labels.CONJUNCT, self._pairs.by_rule
                passage.labels[passage.ends[index - 1]] = passage.labels[passage.ends[index]] = label

    def _abbreviations(self, passage: Passage) -> None:
        for run, is_initials in abbreviations(passage.words, self._is_name):
            for end in passage.ends[run.start : run.stop - 1]:
                if is_initials and passage.row.gap(end).separator != ZWNJ:
                    passage.labels.pop(end, None)
                elif passage.row.gap(end).labelled:
                    passage.labels[end] = labels.ABBREVIATION, self._pairs.by_rule

    def _is_name(self, word: str) -> bool:
        return word in self._pairs.people or not self._lexicon.has(word)

    def _number_ending(self, passage: Passage, index: int) -> None:
        gap = passage.row.gap(index)
        if gap.before == sides.NUMBER and gap.separator in self._attached:
            passage.labels[index] = labels.ENDING, 1.0

    def _seam(self, passage: Passage, index: int, word: str) -> None:
        """Label the break inside a word that the word model takes as one, such as خطر|ناک."""
        row, at, length = passage.row, self.seams[word], 0
        while length < at:
            length += len(row.units[index])
            index += 1
        if length == at and row.gap(index).labelled and row.gap(index).split < FORBIDDEN:
            first, second = word[:at], word[at:]
            label = labels.REDUPLICATION if is_reduplication(first, second) else affix_label(first, second)
            passage.labels[index] = label or labels.SOLID, self._pairs.seam_probability(first, second)

    def _spaced_affixes(self, passage: Passage) -> None:
        """A space that the search took out of a word was no error, if it parts an affix from its stem."""
        row, start = passage.row, 0
        for end in passage.ends:
            for index in range(start + 1, end):
                if row.gap(index).separator == " " and index not in passage.labels:
                    first, word = "".join(row.units[start:index]), "".join(row.units[start:end])
                    seam = self.seams.get(word, 0)  # the stem may have a suffix or a second part after it
                    second = word[len(first) : seam if seam > len(first) else len(word)]
                    label = affix_label(first, second) if min(len(first), len(second)) > 1 else None
                    if label and self._words.knows(first) and self._words.knows(second):
                        passage.labels[index] = label, self._pairs.seam_probability(first, second)
            start = end
