"""What the judge knows of an edit. Training uses the same function.

A model folder's trees refer to these features by their order, so a change here needs a new model format.
"""

from wordseg_lm.decoding.judging.proposals import Edit
from wordseg_lm.decoding.judging.words import NEVER, Word, Words, ending, letters_of
from wordseg_lm.decoding.labelling.classifier import Classifier
from wordseg_lm.model.edges import SIDE
from wordseg_lm.model.model import Model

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


class Features:
    def __init__(self, model: Model, words: Words, classifier: Classifier) -> None:
        self._classifier = classifier
        self._ngrams, self._edges, self._words = model.words, model.edges, words

    def of(self, line: list[Word], edit: Edit, rivals: list[Edit]) -> list[float]:
        """In the order of NAMES. The margin is the edit's gain over the best that it would rule out."""
        margin = _NO_RIVAL
        for rival in rivals:
            if rival is not edit and rival.first < edit.last and edit.first < rival.last:
                margin = min(margin, edit.gain - rival.gain)
        right, gaps = edit.gain - edit.alone - edit.left, len(edit.added) + len(edit.removed)
        found = [edit.gain, edit.alone, edit.left, right, edit.gain / gaps, margin]
        for index in (edit.first - 1, edit.last):
            word = line[index] if 0 <= index < len(line) else None
            found.append(0.0 if word is None or word.key[0] == "<" else word.frequency)
        before = letters_of(line[max(0, edit.first - SIDE) : edit.first])
        after = letters_of(line[edit.last : edit.last + SIDE])
        old = line[edit.first : edit.last]
        self._describe(found, old, edit.new, before, after)
        self._describe(found, edit.new, old, before, after)
        return found

    def _describe(
        self, found: list[float], words: list[Word], others: list[Word], before: str, after: str
    ) -> None:
        """Add the features of the old words or of the new ones. Of several breaks, the weakest counts."""
        for word in (words[0], words[-1]):
            found += [word.frequency, word.entry, len(word.key)]
        rarest = words[0]
        for word in words:
            if word.frequency < rarest.frequency:
                rarest = word
        found += [len(words), rarest.frequency, self._words.nearest(rarest) if len(words) < 3 else NEVER]
        if len(words) == 1:
            found += [_NONE, _NONE, _NONE, _NONE, _NONE]
            return
        letters, place = before + letters_of(words) + after, len(before)
        letter = association = edge = -_NONE
        for index in range(len(words) - 1):
            word, following = words[index], words[index + 1]
            place += len(word.key)
            letter = min(letter, ending(word.key[-1:]))
            association = min(association, self._ngrams.association(word.text, following.text))
            edge = min(edge, self._edges.odds_at(letters, place))
        word, following, whole = words[0], words[1], others[0]
        is_seam = len(others) == 1 and whole.seam == len(word.key)
        is_pair = len(words) == 2 and len(others) == 1
        found += [
            letter,
            association,
            edge,
            self._classifier.logit(word.text, following.text) if is_pair else _NONE,
            is_seam,
        ]
