"""Labels the breaks of a line that lie inside a word or compound.

A seam is such a break inside a word that the word model takes as one token.
"""

import re
from bisect import bisect

from wordseg_lm.decoding import sides
from wordseg_lm.decoding.kinds import InputKind
from wordseg_lm.decoding.labelling import labels, roles
from wordseg_lm.decoding.labelling.abbreviations import abbreviations
from wordseg_lm.decoding.labelling.affixes import (
    LATIN_ENDINGS,
    NUMBER_ENDINGS,
    PREFIXES,
    SUFFIXES,
    affix_label,
)
from wordseg_lm.decoding.labelling.blessings import AFTER_ARABIC_AND
from wordseg_lm.decoding.labelling.labels import Label, Labels
from wordseg_lm.decoding.labelling.pairs import PairLabeller
from wordseg_lm.decoding.labelling.reduplication import is_reduplication
from wordseg_lm.decoding.line import Line
from wordseg_lm.memo import Memo
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script.function_words import AND, FUNCTION_WORDS, LETTER_NAMES
from wordseg_lm.script.letters import IZAFAT_DIACRITICS, ZWNJ

_ENDINGS = {sides.NUMBER: NUMBER_ENDINGS, sides.LATIN: LATIN_ENDINGS}
_LABELLED_ALONE = roles.ENDING | roles.HAS_SEAM
_IZAFAT_DIACRITIC = re.compile(f"[{IZAFAT_DIACRITICS}]")


class Labeller:
    """Labels breaks by rules and classifiers. Its methods take a line, its words, and the gap after each.

    `written` is for the level of that name, at which a writer's own spelling of a compound stays.
    """

    def __init__(self, model: Model, kind: InputKind, written: bool = False) -> None:
        self._lexicon, self._ngrams = model.lexicon, model.words
        self._pairs = PairLabeller(model, kind, written)
        self._keeps_affix_spaces = written and not kind.is_judged
        self._keeps_compounds = written and kind.is_judged
        self.classifier = self._pairs.classifier
        self._attached = ("", " ") if kind.in_ligatures else ("",)  # what lies before a number's ending
        seams = model.labels["seams"]
        if not kind.has_spacing and not kind.in_ligatures:
            seams = seams | model.labels["unspaced_seams"]
        self.seams: dict[str, int] = {word: at for word, at in seams.items() if word not in model.own.words}
        self._seam_labels = Memo(self._seam_label)
        pairs = {pair for pair in model.bound if not affix_label(*pair)}.union(model.own.compounds)
        members = {
            roles.PREFIX: PREFIXES,
            roles.FUNCTION_WORD: FUNCTION_WORDS,
            roles.FIRST_PART: [first for first, _ in pairs],
            roles.HAS_SEAM: self.seams,
            roles.SUFFIX: SUFFIXES,
            roles.CONJUNCTION: [AND],
            roles.LETTER_NAME: LETTER_NAMES,
            roles.ENDING: NUMBER_ENDINGS | LATIN_ENDINGS,
        }
        self._roles = roles.Roles(members, pairs, kind.has_spacing, model.lexicon.trie.size())

    def label(self, line: Line, words: list[Word], ends: list[int], every: bool) -> Labels:
        """Return the label of each break inside a word or compound.

        Unless `every` label is wanted, those that level word writes as a space may be left out.
        """
        labelled: Labels = {}
        candidates, roles_seen = self._roles.scan(line, words, ends)
        if not (candidates or every or roles_seen & _LABELLED_ALONE or self._keeps_affix_spaces):
            return labelled
        if every:
            others = [
                index for index in self._may_be_compounds(line, words, ends) if line.gaps[ends[index]].in_word
            ]
            candidates = sorted({*candidates, *others})
        for index in candidates:
            if label := self._pairs.label(line, words, ends, index, every):
                labelled[ends[index]] = label
        is_grouped = every or bool(labelled)
        if roles_seen & roles.CONJUNCTION and (is_grouped or (self._keeps_compounds and candidates)):
            labelled |= self._conjuncts(line, words, ends)
        if roles_seen & roles.LETTER_NAME and is_grouped:
            self._abbreviations(labelled, line, words, ends)
        if roles_seen & roles.ENDING:
            labelled |= self.endings(line, words, ends)
        if roles_seen & roles.HAS_SEAM:
            labelled |= self._seams(line, words, ends)
        if self._keeps_affix_spaces:
            labelled = self._spaced_affixes(line, ends) | labelled
        return labelled

    def _may_be_compounds(self, line: Line, words: list[Word], ends: list[int]) -> list[int]:
        """Return the index of each word that may make a compound with the next."""
        indexes = roles.may_be_compounds(words, self.classifier)
        if _IZAFAT_DIACRITIC.search(line.text):
            indexes += [
                index
                for index, end in enumerate(ends[:-1])
                if line.text_of(end - 1, end)[-1] in IZAFAT_DIACRITICS
            ]
        return indexes

    def _conjuncts(self, line: Line, words: list[Word], ends: list[int]) -> Labels:
        """Label the breaks round و (and). A compound typed solid, that looks the same spaced, is no slip."""
        labelled: Labels = {}
        for index in self._roles.having(roles.CONJUNCTION, words[:-1]):
            before, after = line.gaps[ends[index - 1]], line.gaps[ends[index]]
            if index and before.in_word and after.in_word:
                is_solid = not (before.separator or before.unspaced or after.separator)
                label = labels.SOLID if is_solid and self._keeps_compounds else labels.CONJUNCT
                labelled[ends[index - 1]] = labelled[ends[index]] = label, self._pairs.rule_confidence
            is_attached = after.in_word and not after.separator and self._keeps_compounds
            if is_attached and words[index + 1].text in AFTER_ARABIC_AND:
                labelled[ends[index]] = labels.ACCEPTED, self._pairs.rule_confidence
        return labelled

    def _abbreviations(self, labelled: Labels, line: Line, words: list[Word], ends: list[int]) -> None:
        """Add the labels of the breaks inside abbreviations, and take out any between a person's initials."""
        for run, is_initials in abbreviations([word.text for word in words], self._is_name):
            for end in ends[run.start : run.stop - 1]:
                if is_initials and line.gaps[end].separator != ZWNJ:
                    labelled.pop(end, None)
                elif line.gaps[end].in_word:
                    labelled[end] = labels.ABBREVIATION, self._pairs.rule_confidence

    def _is_name(self, word: str) -> bool:
        return word in self._pairs.people or not self._lexicon.in_word_model(word)

    def endings(self, line: Line, words: list[Word], ends: list[int]) -> Labels:
        """Label the break between a number or a Latin word and its Urdu ending."""
        labelled: Labels = {}
        for index in self._roles.having(roles.ENDING, words):
            start = ends[index - 1] if index else 0
            gap = line.gaps[start]
            if words[index].text in _ENDINGS.get(gap.before, ()) and gap.separator in self._attached:
                labelled[start] = labels.ENDING, 1.0
        return labelled

    def _seams(self, line: Line, words: list[Word], ends: list[int]) -> Labels:
        """Label the break inside each word that the word model takes as one, such as خطر|ناک."""
        labelled: Labels = {}
        for index in self._roles.having(roles.HAS_SEAM, words):
            word = words[index].text
            seam = ends[index] - len(word) + self.seams[word]
            if line.gaps[seam].in_word and line.gaps[seam].may_break:
                labelled[seam] = self._seam_labels[word]
        return labelled

    def _seam_label(self, word: str) -> Label:
        first, second = word[: self.seams[word]], word[self.seams[word] :]
        label = labels.REDUPLICATION if is_reduplication(first, second) else affix_label(first, second)
        return label or labels.SOLID, self._pairs.seam_probability(first, second)

    def _spaced_affixes(self, line: Line, ends: list[int]) -> Labels:
        """Label each space that the search took out between a stem and an affix, since that was no error."""
        labelled: Labels = {}
        boundaries = [0, *ends]
        for gap in set(line.ends).difference(ends):
            index = bisect(boundaries, gap)
            if index < len(boundaries) and line.gaps[gap].separator == " ":
                first = line.letters[boundaries[index - 1] : gap]
                word = line.letters[boundaries[index - 1] : boundaries[index]]
                seam = self.seams.get(word, 0)  # the stem may have a suffix or a second part after it
                second = word[len(first) : seam if seam > len(first) else len(word)]
                label = affix_label(first, second) if min(len(first), len(second)) > 1 else None
                if label and self._ngrams.knows(first) and self._ngrams.knows(second):
                    labelled[gap] = label, self._pairs.seam_probability(first, second)
        return labelled
