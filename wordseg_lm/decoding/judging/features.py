"""What the judge knows of an edit. Training uses the same function.

A model folder's trees refer to these features by their order, so a new one goes at the end, with a new model
format.
"""

from math import log

from wordseg_lm.decoding.judging.screen import Proposal
from wordseg_lm.decoding.judging.slips import Slips
from wordseg_lm.decoding.labelling.classifier import Classifier
from wordseg_lm.model.edges import Edges
from wordseg_lm.model.entries import COMMON, NEVER
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.model.supplement import INFLECTED, LISTED, TRANSLITERATED, log_probability_of, sources_of

_OF_A_WORD = ("frequency", "entry", "length")
_OF_A_SIDE = (
    *(f"{end} {name}" for end in ("first", "last") for name in _OF_A_WORD),
    *("words", "least frequency", "nearest", "letter", "association", "edge", "compound", "seam"),
)
_OF_AN_EDIT = (
    *("gain", "gain alone", "gain from the left", "gain from the right", "gain for each gap", "margin"),
    *("word before", "word after"),
    *(f"{side} {name}" for side in ("old", "new") for name in _OF_A_SIDE),
)
IN_FORMAT_3 = len(_OF_AN_EDIT)
_LOOKS = ("letter cost", "vowels", "Arabic letters", "English letters", "native letters", "rarest length")
_IN_SUPPLEMENT = (
    "transliterated",
    "inflected",
    "listed",
    "unvouched words",
    "all transliterated",
    "foreign spelling",
)
NAMES = (
    *_OF_AN_EDIT,
    *(f"{side} {name}" for side in ("old", "new", "before", "after") for name in _LOOKS),
    *("old fit before", "old fit after", "new fit before", "new fit after"),
    *("old written", "new written", "rarest written", "rate of its kind", "rate", "words seen"),
    *(f"{side} {name}" for side in ("old", "new") for name in _IN_SUPPLEMENT),
)
_NONE = -9.0  # for a feature of the breaks of one word, which has none
_NO_RIVAL = 9.0
_IMAGINED_WORDS, _IMAGINED_SLIPS = 100, 0.2  # a little text says little, so the count starts from these
_SURELY_A_WORD = -4.5  # log10 probability; a rarer token of the corpus may be a slip of its own
_FINAL = "ےں"  # no letter follows these inside a word


class EditFeatures:
    """`seams` has the place where the parts of each solid compound meet."""

    def __init__(self, model: Model, classifier: Classifier, seams: dict[str, int]) -> None:
        self._logit, self._seams, self._score = classifier.logit, seams, model.words.kenlm.score
        self._edges, self._lexicon = Edges(model.edges), model.lexicon
        self._foreign_cost = model.spelling.foreign_cost

    def of(
        self,
        words: list[Word],
        letters: str,
        edit: Proposal,
        rivals: list[Proposal],
        slips: Slips,
        recent: str,
    ) -> list[float]:
        """In the order of NAMES. `slips` and `recent` are of the line and of the text before it.

        The margin is the edit's gain over the best that it would rule out.
        """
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
        rarest = _rarest(edit.new)
        found += _looks(_rarest(old)) + _looks(rarest)
        before = words[edit.first - 1] if edit.first else None
        after = words[edit.last] if edit.last < len(words) else None
        found += _looks(before) + _looks(after)
        for side in (old, edit.new):
            found += [self._association(before, side[0]), self._association(side[-1], after)]
        typed, made = _phrase(old), _phrase(edit.new)
        elsewhere = _NONE if rarest.entry == COMMON else recent.count(rarest.key) - (rarest.key in typed)
        found += [recent.count(typed) - 1, recent.count(made), elsewhere]
        seen = slips.words + _IMAGINED_WORDS
        for count in (slips[edit.slip], slips.missing + slips.stray + slips.displaced):  # but for its own
            found.append(log((max(0, count - edit.is_plain) + _IMAGINED_SLIPS) / seen))
        found.append(log(seen))
        return found + self._in_supplement(old) + self._in_supplement(edit.new)

    def _in_supplement(self, words: list[Word]) -> list[float]:
        """Describe what the supplementary lexicon and the foreign spelling model say of the rarest word."""
        supplement, rarest, unvouched = self._lexicon.supplement, _rarest(words), 0
        all_transliterated = True
        for word in words:
            cell = supplement.find(word.text)
            unvouched += word.frequency < _SURELY_A_WORD and not cell
            all_transliterated &= sources_of(cell) & TRANSLITERATED > 0
        cell = supplement.find(rarest.text)
        sources, foreignness = sources_of(cell), _NONE
        if rarest.letter_cost:
            foreignness = rarest.letter_cost - self._foreign_cost(rarest.key)
        return [
            log_probability_of(cell) if sources & TRANSLITERATED else NEVER,
            sources & INFLECTED,
            sources & LISTED,
            unvouched,
            all_transliterated,
            foreignness,
        ]

    def _association(self, first: Word | None, second: Word | None) -> float:
        if first is None or second is None:
            return _NONE
        both: float = self._score(f"{first.text} {second.text}".encode(), False, False)
        return both - first.score - second.score

    def _of_words(self, words: list[Word]) -> list[float]:
        first, last, rarest = words[0], words[-1], _rarest(words)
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
            association = min(association, self._association(word, following))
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


def _rarest(words: list[Word]) -> Word:
    rarest = words[0]
    for word in words:
        if word.frequency < rarest.frequency:
            rarest = word
    return rarest


def _phrase(words: list[Word]) -> str:
    return " ".join([word.key for word in words])


def _looks(word: Word | None) -> list[float]:
    """Names and loanwords spell their vowels out, and have the retroflex t and d of English.

    They seldom have the letters that Urdu keeps for Arabic words, or those of its own grammar.
    """
    if word is None or word.is_class:
        return [_NONE] * len(_LOOKS)
    vowels = arabic = english = native = 0
    for letter in word.key:
        vowels += letter in "اآویئ"
        arabic += letter in "ثحذصضطظعغق"
        english += letter in "ٹڈژ"
        native += letter in "ھڑےں"
    return [word.letter_cost / (word.length + 1), vowels / word.length, arabic, english, native, word.length]
