"""What the judge knows of an edit. Training uses the same function.

A model folder's trees refer to these features by their order, so a change here needs a new model format.
"""

from operator import attrgetter

from wordseg_lm.decoding.judging.screen import Edit
from wordseg_lm.decoding.labelling.classifier import Classifier
from wordseg_lm.model.entries import NEVER
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import OPEN_ENDED

_OF_A_WORD = ("frequency", "entry", "length")
_OF_A_SIDE = (
    *(f"{end} {name}" for end in ("first", "last") for name in _OF_A_WORD),
    *("words", "least frequency", "nearest", "letter", "association", "edge", "compound", "seam"),
)
NAMES = (
    *("gain", "gain alone", "gain from the left", "gain from the right", "gain for each gap", "margin"),
    *("word before", "word after"),
    *(f"{side} {name}" for side in ("old", "new") for name in _OF_A_SIDE),
)
_NONE = -9.0  # for a feature of the breaks of one word, which has none
_NO_RIVAL = 9.0
_frequency = attrgetter("frequency")
_NO_BREAKS = (_NONE,) * 5
# How surely a letter ends a word: 0 if it joins the next, 1 if not, and 2 if none follows it inside a word.
_FINALITY = dict.fromkeys(OPEN_ENDED, 1) | {"ے": 2, "ں": 2}


class EditFeatures:
    """`seams` has the place where the parts of each solid compound meet."""

    def __init__(self, model: Model, classifier: Classifier, seams: dict[str, int]) -> None:
        self._classifier, self._seams = classifier, seams
        self._ngrams, self._edges, self._lexicon = model.words, model.edges, model.lexicon

    def of(self, words: list[Word], letters: str, edit: Edit, rivals: list[Edit]) -> list[float]:
        """In the order of NAMES. The margin is the edit's gain over the best that it would rule out."""
        first, last, gain, margin = edit.first, edit.last, edit.gain, _NO_RIVAL
        for rival in rivals:
            if rival is not edit and rival.first < last and first < rival.last:
                margin = min(margin, gain - rival.gain)
        old, new, gaps = words[first:last], edit.new, len(edit.added) + len(edit.removed)
        return [
            *(gain, edit.alone, edit.left, gain - edit.alone - edit.left, gain / gaps, margin),
            words[first - 1].frequency if first and not words[first - 1].is_class else 0.0,
            words[last].frequency if last < len(words) and not words[last].is_class else 0.0,
            *self._of_words(old),
            *(self._of_breaks(old, new, letters, edit.removed) if edit.removed else _NO_BREAKS),
            *self._of_words(new),
            *(self._of_breaks(new, old, letters, edit.added) if edit.added else _NO_BREAKS),
        ]

    def _of_words(self, words: list[Word]) -> tuple[float, ...]:
        first, last = words[0], words[-1]
        rarest = min(words, key=_frequency)
        return (
            *(first.frequency, first.entry, first.length, last.frequency, last.entry, last.length),
            *(len(words), rarest.frequency, self._lexicon.nearest(rarest) if len(words) < 3 else NEVER),
        )

    def _of_breaks(
        self, words: list[Word], others: list[Word], letters: str, gaps: list[int]
    ) -> tuple[float, ...]:
        """Of several breaks, the weakest counts."""
        letter = association = edge = -_NONE
        for word, following, gap in zip(words, words[1:], gaps):
            letter = min(letter, _FINALITY.get(word.key[-1], 0))
            both = self._ngrams.phrase(f"{word.text} {following.text}")
            association = min(association, both - word.score - following.score)
            edge = min(edge, self._edges.odds_at(letters, gap))
        is_whole = len(others) == 1
        compound = (
            self._classifier.logit(words[0].text, words[1].text) if is_whole and len(words) == 2 else _NONE
        )
        return (
            letter,
            association,
            edge,
            compound,
            is_whole and self._seams.get(others[0].text) == words[0].length,
        )
