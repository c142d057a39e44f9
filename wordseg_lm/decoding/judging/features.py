# cython: boundscheck=False
"""Computes the features from which the judge classifies an edit. Training uses the same code.

A model folder's trees refer to these features by their order, so a new one goes at the end, with a new model
format.
"""

from math import log

from wordseg_lm.decoding.judging.screen import Proposal
from wordseg_lm.decoding.judging.slips import Slips
from wordseg_lm.decoding.labelling.classifier import Classifier
from wordseg_lm.model.edges import Edges
from wordseg_lm.model.entries import COMMON, LOG_PROBABILITY_FLOOR
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.model.supplement import INFLECTED, LISTED, TRANSLITERATED, log_probability_of, sources_of

_OF_A_WORD = ("log probability", "entry", "length")
_OF_A_SIDE = (
    *(f"{end} {name}" for end in ("first", "last") for name in _OF_A_WORD),
    *("words", "lowest log probability", "neighbour score"),
    *("last letter", "PMI", "boundary odds", "compound odds", "at seam"),
)
_OF_AN_EDIT = (
    *(
        "gain",
        "gain out of context",
        "gain from the left",
        "gain from the right",
        "gain for each gap",
        "margin",
    ),
    *("word before", "word after"),
    *(f"{side} {name}" for side in ("old", "new") for name in _OF_A_SIDE),
)
IN_FORMAT_3 = len(_OF_AN_EDIT)
_OF_A_SPELLING = (
    "letter cost",
    "vowels",
    "Arabic letters",
    "English letters",
    "native letters",
    "rarest length",
)
_IN_SUPPLEMENT = (
    "transliterated",
    "inflected",
    "listed",
    "unvouched words",
    "all transliterated",
    "foreign spelling",
)
_BY_CLUSTERS = ("cluster PMI inside", "cluster PMI before", "cluster PMI after", "cluster PMI")
NAMES = (
    *_OF_AN_EDIT,
    *(f"{side} {name}" for side in ("old", "new", "before", "after") for name in _OF_A_SPELLING),
    *("old PMI before", "old PMI after", "new PMI before", "new PMI after"),
    *("old written", "new written", "rarest written", "rate of its kind", "rate", "words seen"),
    *(f"{side} {name}" for side in ("old", "new") for name in _IN_SUPPLEMENT),
    *(f"{side} {name}" for side in ("old", "new") for name in _BY_CLUSTERS),
    *("gain in cluster PMI", "gain by clusters", "gain by both models"),
)
_NOT_APPLICABLE = -9.0  # the value of a feature that does not apply, as to the breaks of a single word
_NO_RIVAL = 9.0  # the margin of an edit that overlaps no other
_PSEUDO_WORDS, _PSEUDO_SLIPS = 100, 0.2  # pseudo-counts, which smooth the rate of slips in a short text
_SURELY_A_WORD = -4.5  # log10 probability; a rarer token of the corpus may be a slip of its own
_FINAL_LETTERS = "ےں"  # no letter follows these inside a word


class EditFeatures:
    """Describes edits. `seams` has, for each compound that is written solid, where its parts meet."""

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
        """Return the features of an edit, in the order of NAMES.

        `rivals` are all the edits of the line, and the margin is this one's gain over the best that it
        overlaps. `slips` are counted in `recent`, which is the line and the text before it.
        """
        margin, gaps = _NO_RIVAL, len(edit.added) + len(edit.removed)
        for rival in rivals:
            if rival is not edit and rival.first < edit.last and edit.first < rival.last:
                margin = min(margin, edit.gain - rival.gain)
        features = [
            edit.gain,
            edit.gain_out_of_context,
            edit.gain_from_left,
            edit.gain - edit.gain_out_of_context - edit.gain_from_left,
            edit.gain / gaps,
            margin,
        ]
        for index in (edit.first - 1, edit.last):
            word = words[index] if 0 <= index < len(words) else None
            features.append(0.0 if word is None or word.is_class else word.log_probability)
        old = words[edit.first : edit.last]
        features += self._of_words(old) + self._of_breaks(old, edit.new, letters, edit.removed)
        features += self._of_words(edit.new) + self._of_breaks(edit.new, old, letters, edit.added)
        rarest = _rarest(edit.new)
        features += _spelling_features(_rarest(old)) + _spelling_features(rarest)
        before = words[edit.first - 1] if edit.first else None
        after = words[edit.last] if edit.last < len(words) else None
        features += _spelling_features(before) + _spelling_features(after)
        for side in (old, edit.new):
            features += [self._pmi(before, side[0]), self._pmi(side[-1], after)]
        typed, proposed = _phrase(old), _phrase(edit.new)
        elsewhere = (
            _NOT_APPLICABLE if rarest.entry == COMMON else recent.count(rarest.key) - (rarest.key in typed)
        )
        features += [recent.count(typed) - 1, recent.count(proposed), elsewhere]
        words_seen = slips.words + _PSEUDO_WORDS
        # The edit's own slip is left out.
        for count in (slips[edit.slip_kind], slips.missing + slips.stray + slips.displaced):
            features.append(log((max(0, count - edit.is_obvious) + _PSEUDO_SLIPS) / words_seen))
        features.append(log(words_seen))
        features += self._in_supplement(old) + self._in_supplement(edit.new)
        return features + self._by_clusters(edit, before, old, after)

    def _by_clusters(
        self, edit: Proposal, before: Word | None, old: list[Word], after: Word | None
    ) -> list[float]:
        """Describe an edit under a bigram model of word clusters, which knows some grammar."""
        old_pmis, new_pmis = (
            self._cluster_pmis(before, old, after),
            self._cluster_pmis(before, edit.new, after),
        )
        gain = gain_in_pmi = new_pmis[3] - old_pmis[3]
        for word in edit.new:
            gain += word.log_probability
        for word in old:
            gain -= word.log_probability
        return [*old_pmis, *new_pmis, gain_in_pmi, gain, gain + edit.gain]

    def _cluster_pmis(self, before: Word | None, words: list[Word], after: Word | None) -> list[float]:
        """Return the PMI of clusters among some words, with the word before, with that after, and in all."""
        inside = 0.0
        for index in range(1, len(words)):
            inside += self._lexicon.cluster_pmi(words[index - 1], words[index])
        left = 0.0 if before is None else self._lexicon.cluster_pmi(before, words[0])
        right = 0.0 if after is None else self._lexicon.cluster_pmi(words[len(words) - 1], after)
        return [inside, left, right, inside + left + right]

    def _in_supplement(self, words: list[Word]) -> list[float]:
        """Describe what the supplementary lexicon and the foreign spelling model say of the rarest word."""
        supplement, rarest, unvouched = self._lexicon.supplement, _rarest(words), 0
        all_transliterated = True
        for word in words:
            cell = supplement.find(word.text)
            unvouched += word.log_probability < _SURELY_A_WORD and not cell
            all_transliterated &= sources_of(cell) & TRANSLITERATED > 0
        cell = supplement.find(rarest.text)
        sources, foreignness = sources_of(cell), _NOT_APPLICABLE
        if rarest.letter_cost:
            foreignness = rarest.letter_cost - self._foreign_cost(rarest.key)
        return [
            log_probability_of(cell) if sources & TRANSLITERATED else LOG_PROBABILITY_FLOOR,
            sources & INFLECTED,
            sources & LISTED,
            unvouched,
            all_transliterated,
            foreignness,
        ]

    def _pmi(self, first: Word | None, second: Word | None) -> float:
        """Return the pointwise mutual information of two adjacent words, in log10."""
        if first is None or second is None:
            return _NOT_APPLICABLE
        both: float = self._score(f"{first.text} {second.text}".encode(), False, False)
        return both - first.score - second.score

    def _of_words(self, words: list[Word]) -> list[float]:
        """Describe the old or the new words of an edit: the first, the last and the rarest."""
        first, last, rarest = words[0], words[-1], _rarest(words)
        of_ends = [
            first.log_probability,
            first.entry,
            first.length,
            last.log_probability,
            last.entry,
            last.length,
        ]
        return [
            *of_ends,
            len(words),
            rarest.log_probability,
            self._lexicon.neighbour_score(rarest) if len(words) < 3 else LOG_PROBABILITY_FLOOR,
        ]

    def _of_breaks(self, words: list[Word], others: list[Word], letters: str, gaps: list[int]) -> list[float]:
        """Describe the breaks at `gaps`, between `words`. Of several, the weakest counts.

        `others` are the same letters on the other side of the edit.
        """
        if not gaps:
            return [_NOT_APPLICABLE] * 5
        last_letter = pmi = boundary_odds = -_NOT_APPLICABLE
        for index in range(len(gaps)):
            word, following = words[index], words[index + 1]
            last_letter = min(
                last_letter, 2 if word.key[-1] in _FINAL_LETTERS else 1 if word.is_open_ended else 0
            )
            pmi = min(pmi, self._pmi(word, following))
            boundary_odds = min(boundary_odds, self._edges.odds_at(letters, gaps[index]))
        word, following, whole = words[0], words[1], others[0]
        compound = (
            self._logit(word.text, following.text) if len(others) == 1 == len(gaps) else _NOT_APPLICABLE
        )
        return [
            last_letter,
            pmi,
            boundary_odds,
            compound,
            len(others) == 1 and self._seams.get(whole.text) == word.length,
        ]


def _rarest(words: list[Word]) -> Word:
    rarest = words[0]
    for word in words:
        if word.log_probability < rarest.log_probability:
            rarest = word
    return rarest


def _phrase(words: list[Word]) -> str:
    return " ".join([word.key for word in words])


def _spelling_features(word: Word | None) -> list[float]:
    """Describe how much a word is spelt like a name or a loanword.

    Those spell their vowels out, and have the retroflex t and d of English. They seldom have the letters that
    Urdu keeps for Arabic words, or those of its own grammar.
    """
    if word is None or word.is_class:
        return [_NOT_APPLICABLE] * len(_OF_A_SPELLING)
    vowels = arabic = english = native = 0
    for letter in word.key:
        vowels += letter in "اآویئ"
        arabic += letter in "ثحذصضطظعغق"
        english += letter in "ٹڈژ"
        native += letter in "ھڑےں"
    return [word.letter_cost / (word.length + 1), vowels / word.length, arabic, english, native, word.length]
