"""What the judge knows of an edit. Training uses the same function.

A model folder's trees refer to these features by their order, so a change here needs a new model format.
"""

from array import array

from wordseg_lm.decoding.judging.screen import Edit
from wordseg_lm.decoding.labelling.classifier import Classifier
from wordseg_lm.model.entries import NEVER
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.model.trees import LEAF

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
_FINAL = "ےں"  # no letter follows these inside a word


class EditFeatures:
    """`seams` has the place where the parts of each solid compound meet."""

    def __init__(self, model: Model, classifier: Classifier, seams: dict[str, int]) -> None:
        self._logit, self._seams, self._score = classifier.logit, seams, model.words.kenlm.score
        self._edges, self._lexicon = model.edges, model.lexicon
        self._links, self._values, self._roots = model.trees.links, model.trees.values, model.trees.roots

    def of(self, words: list[Word], letters: str, edit: Edit, rivals: list[Edit]) -> list[float]:
        """In the order of NAMES. The margin is the edit's gain over the best that it would rule out."""
        margin, gaps = _NO_RIVAL, len(edit.added) + len(edit.removed)
        for rival in rivals:
            if rival is not edit and rival.first < edit.last and edit.first < rival.last:
                margin = min(margin, edit.gain - rival.gain)
        found = [
            edit.gain,
            edit.alone,
            edit.left,
            edit.gain - edit.alone - edit.left,
            edit.gain / gaps,
            margin,
        ]
        for index in (edit.first - 1, edit.last):
            word = words[index] if 0 <= index < len(words) else None
            found.append(0.0 if word is None or word.is_class else word.frequency)
        old = words[edit.first : edit.last]
        found += self._of_words(old) + self._of_breaks(old, edit.new, letters, edit.removed)
        found += self._of_words(edit.new) + self._of_breaks(edit.new, old, letters, edit.added)
        return found

    def _of_words(self, words: list[Word]) -> list[float]:
        first, last, rarest = words[0], words[-1], words[0]
        for word in words:
            if word.frequency < rarest.frequency:
                rarest = word
        found = [first.frequency, first.entry, first.length, last.frequency, last.entry, last.length]
        return [
            *found,
            len(words),
            rarest.frequency,
            self._lexicon.nearest(rarest) if len(words) < 3 else NEVER,
        ]

    def _of_breaks(self, words: list[Word], others: list[Word], letters: str, gaps: list[int]) -> list[float]:
        """Of several breaks, the weakest counts."""
        if not gaps:
            return [_NONE] * 5
        letter = association = edge = -_NONE
        for index in range(len(gaps)):
            word, following = words[index], words[index + 1]
            letter = min(letter, 2 if word.key[-1] in _FINAL else 1 if word.is_open_ended else 0)
            both = self._score(f"{word.text} {following.text}".encode(), False, False)
            association = min(association, both - word.score - following.score)
            edge = min(edge, self._edges.odds_at(letters, gaps[index]))
        word, following, whole = words[0], words[1], others[0]
        compound = self._logit(word.text, following.text) if len(others) == 1 == len(gaps) else _NONE
        return [
            letter,
            association,
            edge,
            compound,
            len(others) == 1 and self._seams.get(whole.text) == word.length,
        ]

    def log_odds(self, features: list[float]) -> float:
        """The trees' answer. Each takes a step in turn, so that the processor need not wait for a record."""
        numbers = array("f", features)  # in the precision that they were fitted in
        places, count, total = self._roots[:], len(self._roots), 0.0
        while count:
            waiting = 0
            for index in range(count):
                at = places[index]
                if self._links[at] == LEAF:
                    total += self._values[at + 3]
                else:
                    places[waiting] = (
                        4 * self._links[at + 1 + (numbers[self._links[at]] > self._values[at + 3])]
                    )
                    waiting += 1
            count = waiting
        return total
