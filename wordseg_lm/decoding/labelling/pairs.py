"""Labels one break, from the words round it and from how the writer wrote it."""

from wordseg_lm.decoding.kinds import InputKind
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.affix_context import AffixContext
from wordseg_lm.decoding.labelling.affixes import affix_label
from wordseg_lm.decoding.labelling.attestation import Attestation
from wordseg_lm.decoding.labelling.classifier import Classifier, sigmoid
from wordseg_lm.decoding.labelling.labels import Label
from wordseg_lm.decoding.labelling.reduplication import is_reduplication
from wordseg_lm.decoding.line import Line
from wordseg_lm.model.entries import FUNCTION_WORD_THRESHOLD
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.model.supplement import TRANSLITERATED, sources_of
from wordseg_lm.script.function_words import FUNCTION_WORDS
from wordseg_lm.script.letters import FINAL_TWINS, IZAFAT_DIACRITICS, ZWNJ

_FREE_WORD_THRESHOLD = -3.2  # log10 probability; a commoner affix is often a word of its own
_SHORTEST_COMPOUND_PART = 3  # letters
_PLURAL_ENDINGS = ("", "وں", "یں")  # Urdu's own, which a loanword takes too
_FUTURE = frozenset(("گا", "گی", "گے"))


class PairLabeller:
    """Decides whether two adjacent words are parts of one, by the user's lists, rules and classifiers."""

    def __init__(self, model: Model, kind: InputKind, written: bool) -> None:
        stored = model.labels
        self._model = model
        self._lexicon = model.lexicon
        self._words = model.words
        self._weights = model.weights
        self._is_typed, self._has_spacing = kind.is_judged, kind.has_spacing
        self._keeps_compounds = kind.is_judged and written
        self.classifier = Classifier(model.words, stored["weights"], stored["pairs"])
        self.people, self._izafat = frozenset(stored["people"]), frozenset(stored["izafat"])
        self._bound, self._user_bound, self._user_compounds = (
            model.bound,
            model.own.bound,
            model.own.compounds,
        )
        self._attestation = Attestation(model, self.people)
        self.rule_confidence = model.weights["label.by_rule"]
        self._context: AffixContext | None = None  # loaded when an affix is first seen

    def seam_probability(self, first: str, second: str) -> float:
        """Return the calibrated probability that a word of the dictionary has these two parts."""
        slope, intercept = self._weights["seam.confidence_slope"], self._weights["seam.confidence_intercept"]
        return sigmoid(slope * self.classifier.logit(first, second) + intercept)

    def label(self, line: Line, words: list[Word], ends: list[int], index: int, every: bool) -> Label | None:
        """Return the label of the break after `words[index]`, or None if it is a break between words.

        `Labeller.label` explains `every`.
        """
        first, second, end = words[index].text, words[index + 1].text, ends[index]
        gap, pair, affix = line.gaps[end], (first, second), affix_label(first, second)
        if pair in self._user_compounds:
            return labels.SOLID if gap.separator == ZWNJ else labels.COMPOUND, 1.0
        if pair in self._user_bound:
            return affix or labels.SOLID, 1.0
        solid = self._solid_spelling(words, index) if self._has_spacing and not gap.separator else None
        if solid and (solid == labels.ACCEPTED or self._is_typed or _is_as_printed(line, ends, index)):
            return solid, self.rule_confidence
        if self._keeps_compounds and not gap.separator:
            inside = line.gaps[ends[index] - words[index].length + 1 : ends[index + 1]]
            if " " in [inner.separator for inner in inside]:  # the writer's space was only out of place
                return None
            if not affix and pair not in self._bound:
                return self._as_written(first, second)
        is_one_ligature = self._is_typed and not gap.separator and gap.unspaced
        if is_one_ligature and affix == labels.SUFFIX and not self._lexicon.in_dictionary(first):
            return labels.FUSED, self.rule_confidence  # more likely a name, whose shape a ZWNJ would change
        zwnj_odds = self._zwnj_odds(line, ends, index, first, second) if gap.separator == ZWNJ else 0.0
        is_bound = pair in self._bound
        if affix:
            removes_space = self._has_spacing and " " in gap.separator
            if self._context is None:
                self._context = AffixContext(self._words, self.classifier, self._model.affixes, self._weights)
            threshold = self._weights["affix.remove_space"] if removes_space else 0.0
            if threshold and self._is_free_word(second if affix == labels.SUFFIX else first):
                threshold += self._weights["affix.free_word"]
            in_context = self._context.logit(words, index, affix == labels.SUFFIX, threshold - zwnj_odds)
            may_be_bound = in_context is None or in_context > threshold
            if removes_space and not (
                may_be_bound and self._attestation.allows_joining(affix, first, second)
            ):
                return None
            if in_context is not None:
                if in_context + zwnj_odds > threshold:
                    return affix, sigmoid(in_context + zwnj_odds)
                if self._has_spacing and not zwnj_odds:
                    return None
                affix, is_bound = None, False
        if is_bound:
            return affix or labels.SOLID, self.rule_confidence
        if not every and not affix and gap.separator != ZWNJ:
            return None
        if is_reduplication(first, second) and not self._has_function_word(first, second):
            return labels.REDUPLICATION, self.rule_confidence
        if gap.separator != ZWNJ and line.text_of(end - 1, end)[-1] in IZAFAT_DIACRITICS:
            return labels.IZAFAT, self.rule_confidence
        if not zwnj_odds and not self.classifier.is_likely(first, second):
            return None
        logit = self.classifier.logit(first, second) + zwnj_odds
        if logit <= 0:
            return None
        if affix and not (
            self._is_typed and " " in gap.separator and logit < self._weights["label.remove_space"]
        ):
            return affix, sigmoid(logit)
        is_izafat = first in self._izafat or first.endswith("ائے")
        return labels.SOLID if zwnj_odds else labels.IZAFAT if is_izafat else labels.COMPOUND, sigmoid(logit)

    def _as_written(self, first: str, second: str) -> Label | None:
        """Return the label of two words that the writer joined, which stay so only if clearly a compound."""
        if first in FUNCTION_WORDS or second in FUNCTION_WORDS:
            return None
        if self._is_foreign_compound(first, second):
            return labels.SOLID, self.rule_confidence
        if not self.classifier.is_likely(first, second):
            return None
        logit = self.classifier.logit(first, second)
        return (labels.SOLID, sigmoid(logit)) if logit > self._weights["label.solid_compound"] else None

    def _is_foreign_compound(self, first: str, second: str) -> bool:
        """Return whether two words spell one foreign word, such as "supermarket". Writers use both forms."""
        if min(len(first), len(second)) < _SHORTEST_COMPOUND_PART:
            return False
        singulars = (first + second.removesuffix(ending) for ending in _PLURAL_ENDINGS)
        return any(sources_of(self._lexicon.supplement.find(word)) & TRANSLITERATED for word in singulars)

    def _solid_spelling(self, words: list[Word], index: int) -> str | None:
        """Return the label of two words that a writer may have meant to be one, or None."""
        first, second = words[index].text, words[index + 1].text
        if first == "ہو" and second in _FUTURE:
            return labels.ACCEPTED
        if first[-1:] not in FINAL_TWINS:
            return None
        twin = first[:-1] + FINAL_TWINS[first[-1:]]
        # Only the words after it can tell کے خلاف from کی خلاف ورزی.
        rest = " ".join([word.text for word in words[index + 1 : index + 3]])
        if self._lexicon.in_word_model(twin) and self._words.phrase(f"{twin} {rest}") > self._words.phrase(
            f"{first} {rest}"
        ):
            return labels.FUSED
        return None

    def _zwnj_odds(self, line: Line, ends: list[int], index: int, first: str, second: str) -> float:
        """Return the log-odds in favour of an inner break that a ZWNJ in the input gives."""
        # Some keyboards and converters give a ZWNJ for the space bar. After a non-joiner it does nothing.
        before, gap, after = (
            line.gaps[at] for at in (ends[index - 1] if index else 0, *ends[index : index + 2])
        )
        if self._is_typed and (before.separator == ZWNJ or after.separator == ZWNJ):
            return 0.0
        is_space = first in FUNCTION_WORDS or second in FUNCTION_WORDS or not gap.unspaced
        return 0.0 if is_space and not affix_label(first, second) else self._weights["label.writers_zwnj"]

    def _is_free_word(self, affix: str) -> bool:
        """Return whether an affix is also a common word, as پر is. A wrong join then alters the sense."""
        return affix in FUNCTION_WORDS or self._words.log_probability(affix) > _FREE_WORD_THRESHOLD

    def _has_function_word(self, first: str, second: str) -> bool:
        return any(
            self._lexicon.in_word_model(word) and self._words.log_probability(word) > FUNCTION_WORD_THRESHOLD
            for word in (first, second)
        )


def _is_as_printed(line: Line, ends: list[int], index: int) -> bool:
    """Return False if OCR only put a word's space a letter early, or a word beside its end was mended."""
    start, end = ends[index - 1] if index else 0, ends[index]
    return line.gaps[end].may_join and not (end - 1 > start and line.gaps[end - 1].separator)
